using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances.Places;

/// <summary>What makes a draft's places, times and subjects valid.</summary>
internal sealed class PlaceChecks(InstanceDraft draft, FaultList faults)
{
    private const string Range = "Give a number from 1 to 50.";

    private readonly SideDraft teams = draft.Teams;
    private readonly SideDraft people = draft.Participants;

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        var checks = new PlaceChecks(draft, faults);
        checks.CheckTeams();
        checks.CheckPeople();
        if (draft.RulesUsed.HasFlag(RuleKinds.Places))
        {
            checks.RefuseRulesForOnePlace();
        }
    }

    private void CheckTeams()
    {
        var (times, hasQuotas) = (new HashSet<string>(), draft.Setting == Setting.Quota);
        foreach (var (row, team) in teams.With<Team>())
        {
            if (team.Subject is "" || (team.Subject is { } subject && teams.Declares(subject)))
            {
                var fault = team.Subject is ""
                    ? "an empty subject"
                    : $"the subject {Wording.Quote(team.Subject)}, which is a team's id, so that a list could mean either";
                faults.Report(teams, row, Field.Subject, $"has {fault}. Give it another name, or leave it out.");
            }

            foreach (var (k, time) in (team.Times ?? []).Index().Where(time => time.Item is not null))
            {
                if (time is "")
                {
                    faults.Report(teams, row, $"times[{k}]", "has an empty time. Name it, or remove it.");
                }
                else if (times.Add(time) && times.Count == PlaceBook.MostTimes + 1)
                {
                    faults.Report(
                        teams,
                        row,
                        $"times[{k}]",
                        $"brings the request to more than {PlaceBook.MostTimes} times. Join those that always go together."
                    );
                }
            }

            // Where any rule is used, the lack of quotas has been reported.
            if (!hasQuotas && draft.RulesUsed == RuleKinds.None && (team.Subject ?? (object?)team.Times) is not null)
            {
                hasQuotas = true;
                faults.Report(teams, row, Field.Quota, "has a subject or times, which need quotas. Give every team one, or remove them.");
            }
        }
    }

    private void CheckPeople()
    {
        if (draft.Options.Places is < 1 or > Field.MostPlaces)
        {
            faults.Add("options.places", $"Everyone is to have {Wording.Count(draft.Options.Places.Value, "place")}. {Range}");
        }

        foreach (var (row, person) in people.With<Participant>())
        {
            if (person.Places is < 1 or > Field.MostPlaces)
            {
                faults.Report(
                    people,
                    row,
                    Field.Places,
                    $"is to have {Wording.Count(person.Places.Value, "place")}. {Range} To give her none, leave her out."
                );
            }
            else if (person.PinnedPlaces is not null && FaultInPins(person, draft.PlacesOf(people.Parties[row])) is { } fault)
            {
                faults.Report(people, row, Field.Pinned, fault);
            }
        }
    }

    private string? FaultInPins(Participant person, int places)
    {
        if (person.Pinned is not null)
        {
            return "has both \"pinned\" and \"pinnedPlaces\". Keep one of the two.";
        }

        if (person.Pins.Count > Math.Clamp(places, 1, Field.MostPlaces))
        {
            return $"is pinned to {Wording.Count(person.Pins.Count, "team")}, but has {Wording.Count(places, "place")}. Raise her \"places\", or release some.";
        }

        string[] pins = [.. person.Pins.OfType<string>().Where(teams.Declares)];
        return pins.SelectMany((later, k) => pins.Take(k).Select(earlier => ClashOf(earlier, later))).FirstOrDefault(clash => clash is not null);
    }

    private string? ClashOf(string earlier, string later)
    {
        var (one, other) = (teams.Find(earlier)!.Value.Fields as Team, teams.Find(later)!.Value.Fields as Team);
        var shared =
            one?.Subject is { } subject && subject == other?.Subject
                ? $"are both sections of {Wording.Quote(subject)}"
                : (one?.Times ?? [])
                    .Intersect(other?.Times ?? [])
                    .OfType<string>()
                    .Select(time => $"share the time {Wording.Quote(time)}")
                    .FirstOrDefault();
        return earlier == later ? $"is pinned to {Wording.Quote(later)} twice. Keep one."
            : shared is null ? null
            : $"is pinned to {Wording.Quote(earlier)} and {Wording.Quote(later)}, which {shared}. Release one of the two.";
    }

    private void RefuseRulesForOnePlace()
    {
        const RuleKinds ForOnePlace = RuleKinds.Current | RuleKinds.TakesEmptySeat | RuleKinds.Reserves;
        foreach (
            var (side, field) in draft.Sides.SelectMany(
                side => side.PlainFields.Where(own => (own.Declared.Rule & ForOnePlace & side.RulesUsed) != 0),
                ValueTuple.Create
            )
        )
        {
            var fix = field.Declared.Rule switch
            {
                RuleKinds.Current => "Pin the place that she keeps",
                RuleKinds.TakesEmptySeat => "Give her \"acceptsUnlisted\"",
                _ => "Make the reserved seats a section of their own, which lists only those whom they are for",
            };
            foreach (var (row, _) in side.With<object>().Where(party => Field.IsInForce(field.In(party.Fields))))
            {
                faults.Report(side, row, field.Key, $"has \"{field.Key}\", which cannot be combined with several places. {fix}, and remove it.");
            }
        }

        if (draft.Links.Count + draft.KeptLinks.Count > 0)
        {
            faults.Add(
                draft.Links.Count > 0 ? Field.Linked : Field.KeptLinks,
                "Linked people cannot be combined with several places. Give each a list of her own."
            );
        }
    }
}
