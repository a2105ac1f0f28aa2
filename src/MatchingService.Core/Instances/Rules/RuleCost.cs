namespace MatchingService.Core.Instances.Rules;

internal static class RuleCost
{
    private const int EntriesPerPass = 4;

    /// <summary>
    /// What the rules add to the memory that solving takes, in list entries; an upper estimate. Each pair is listed again
    /// for every pass that could seat her, and a supervised team's seats are listed too.
    /// </summary>
    public static long InEntries(InstanceDraft draft, long listEntries)
    {
        if (draft.RulesUsed == RuleKinds.None)
        {
            return 0;
        }

        var reserves = draft.Teams.WithRules().Select(team => team.Rules.Reserves.Count).DefaultIfEmpty().ToArray();
        var mostReserves = reserves.Max();
        var pairs = listEntries / 2;
        var inReserves = draft.Participants.Parties.Sum(person =>
            (long)Math.Min(person.Rules?.Tags.Count ?? 0, mostReserves) * (person.IsOpen(Setting.Quota) ? draft.Teams.Count : person.List.Count)
        );
        var supervisedSeats = draft.Caps.Count == 0 ? 0 : Math.Min(pairs, draft.Teams.Parties.Sum(team => (long)(team.Quota ?? 0)));
        return (pairs * (draft.ReservePolicy == ReservePolicy.Additional ? 2 : 1))
            + Math.Min(inReserves, pairs * mostReserves)
            + (2 * supervisedSeats)
            + (EntriesPerPass * 2L * (draft.Teams.Count + reserves.Sum()));
    }
}
