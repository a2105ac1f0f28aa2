namespace MatchingService.Core.Instances.Rules;

internal static class RuleCost
{
    private const int EntriesPerPass = 4;
    private const int EntriesPerPlace = 4;
    private const int BytesPerEntry = 40;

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

        var reserves = draft.Teams.With<Team>().Select(team => team.Fields.Reserves?.Count ?? 0).DefaultIfEmpty().ToArray();
        var (mostReserves, areAdditional, pairs) = (reserves.Max(), draft.Options.Reserves == ReservePolicy.Additional, listEntries / 2);
        var inPasses = draft.Participants.Parties.Sum(person =>
            (long)PassesAtATeam((person.Fields as Participant)?.Tags?.Count ?? 0, mostReserves, areAdditional)
            * (person.IsOpen(Setting.Quota) ? draft.Teams.Count : person.List.Count)
        );
        var supervisedSeats = draft.Caps.Count == 0 ? 0 : Math.Min(pairs, draft.Teams.Parties.Sum(team => (long)(team.Quota ?? 0)));
        return Math.Min(inPasses, pairs * PassesAtATeam(mostReserves, mostReserves, areAdditional))
            + (2 * supervisedSeats)
            + (draft.RulesUsed.HasFlag(RuleKinds.Places) ? OfPicks(draft, listEntries) : 0)
            + (EntriesPerPass * 2L * (draft.Teams.Count + reserves.Sum()));
    }

    /// <summary>The most that could seat her: one for each of her tags that it reserves for, and one or two for the open seats.</summary>
    public static int PassesAtATeam(int tags, int mostReserves, bool areAdditional) => Math.Min(tags, mostReserves) + (areAdditional ? 2 : 1);

    /// <summary>With ties or links, solving and certifying each take about this much again. Otherwise they add little to the instance.</summary>
    public static long BytesPerStage(Instance instance) =>
        instance.Rules is { } rules && (instance.ParticipantLists.HasTies || rules.Links.Length > 0) ? BytesPerEntry * instance.EntryCount : 0;

    /// <summary>One pick's instance at a time, and a row of the result for each place that could be filled.</summary>
    private static long OfPicks(InstanceDraft draft, long listEntries)
    {
        var places = draft.Participants.Parties.Sum(person => (long)Math.Clamp(draft.PlacesOf(person), 1, Field.MostPlaces));
        return listEntries + (EntriesPerPlace * Math.Min(places, listEntries));
    }
}
