namespace MatchingService.Core.Instances;

/// <summary>An allocation by ids, in the one form that the core takes: each person's teams, in the order of her picks.</summary>
internal static class GivenPlaces
{
    public static Dictionary<string, string[]> Of(IReadOnlyDictionary<string, string?> allocation) =>
        allocation.ToDictionary(own => own.Key, own => own.Value is null ? [] : new[] { own.Value });

    /// <summary>A library user's null has not been reported, so it becomes an empty id, which is a fault.</summary>
    public static Dictionary<string, string[]> Of(IReadOnlyDictionary<string, IReadOnlyList<string>> timetables) =>
        timetables.ToDictionary(own => own.Key, own => (own.Value ?? []).Select(team => team ?? "").ToArray());

    public static IAllocation In(Instance instance, Dictionary<string, string[]> places) =>
        IAllocation.FromIds(instance, places.SelectMany(own => own.Value, (own, team) => (own.Key, team)));
}
