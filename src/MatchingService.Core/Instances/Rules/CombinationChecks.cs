namespace MatchingService.Core.Instances.Rules;

/// <summary>The ways of combining rules that only best-fit takes. One may be a slip, so it is a fault unless the request is for best-fit.</summary>
internal static class CombinationChecks
{
    private const string OrBestFit = $" Or choose the mechanism '{Mechanism.BestFitName}', which takes that.";

    public static bool FindAny(InstanceDraft draft) => Find(draft).Any();

    /// <summary>A ranking that a cap would overrule is left out: to choose best-fit for that would overrule it too.</summary>
    public static string? NameAnyThatIsMeant(InstanceDraft draft) =>
        Find(draft)
            .Where(found => found.Field != "preferences")
            .Select(found => $"{found.Side.Describe(found.Row)} {found.Sentence.Split(". ")[^2]}")
            .FirstOrDefault();

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        foreach (var (side, row, field, sentence) in draft.IsForBestFit ? [] : Find(draft))
        {
            faults.Report(side, row, field, sentence + OrBestFit);
        }
    }

    private static IEnumerable<(SideDraft Side, int Row, string Field, string Sentence)> Find(InstanceDraft draft) =>
        draft.SingleRules.HasFlag(RuleKinds.Places) ? InCaps(draft).Concat(WithSeveralPlaces(draft)) : InCaps(draft);

    private static IEnumerable<(SideDraft, int, string, string)> InCaps(InstanceDraft draft)
    {
        var (caps, teams, capOfTeam) = (draft.Caps, draft.Teams, new Dictionary<int, int>());
        foreach (var (cap, rules) in caps.With<Cap>())
        {
            foreach (var (k, id) in (rules.Teams ?? []).Index().Where(team => team.Item is not null && teams.Declares(team.Item)))
            {
                var (row, team) = (teams.RowOf(id), teams.Find(id)!.Value);
                if (!capOfTeam.TryAdd(row, cap))
                {
                    if (capOfTeam[row] != cap)
                    {
                        yield return (
                            caps,
                            cap,
                            $"teams[{k}]",
                            $"lists {teams.Describe(row)}, which is already in {caps.Describe(capOfTeam[row])}. A team is in at most one cap: remove one."
                        );
                    }

                    continue;
                }

                if (team.Fields is Team { Minimum: > 0, Optional: false })
                {
                    yield return (
                        teams,
                        row,
                        "minimum",
                        $"is in {caps.Describe(cap)}, which could keep it from its minimum. Make it optional, or take it out of the cap."
                    );
                }

                if (rules.Sharing == CapSharing.ByRanking && team.TierCount + (team.AcceptsUnlisted ? 1 : 0) > 1)
                {
                    yield return (
                        teams,
                        row,
                        "preferences",
                        $"is in {caps.Describe(cap)}, whose own ranking decides who stays, so the team's list may only say who is eligible. "
                            + "Write it as one tie, as in [[\"ana\", \"ben\"]], or give the cap \"sharing\": \"by-turns\"."
                    );
                }
            }
        }
    }

    private static IEnumerable<(SideDraft, int, string, string)> WithSeveralPlaces(InstanceDraft draft)
    {
        foreach (var (row, _) in draft.Teams.With<Team>().Where(team => team.Fields is { Minimum: > 0, Optional: false }))
        {
            yield return (
                draft.Teams,
                row,
                "minimum",
                "must reach its minimum, which the draft of several places cannot promise. Make it optional, or remove the minimum."
            );
        }

        foreach (
            var (row, person) in draft
                .Participants.With<Participant>()
                .Where(person => person.Fields is { Declined: [_, ..] } or { DeclinedUnlisted: true })
        )
        {
            var field = person.DeclinedUnlisted ? Field.DeclinedUnlisted : Field.Declined;
            yield return (
                draft.Participants,
                row,
                field,
                $"has \"{field}\", which the draft of several places does not take. Take those teams off her list, and remove it."
            );
        }
    }
}
