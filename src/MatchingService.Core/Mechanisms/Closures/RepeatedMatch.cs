namespace MatchingService.Core.Mechanisms.Closures;

/// <summary>A match that cannot go on when a team closes, and is worked out again.</summary>
/// <param name="solve">Gives the allocation under the terms as they stand, in which closed teams have no seats.</param>
internal sealed class RepeatedMatch(Func<int[]> solve) : IOngoingMatch
{
    private int[] teamOf = solve();
    private Dictionary<int, int>? sizes;

    public int SizeOf(int team) => (sizes ??= teamOf.CountBy(place => place).ToDictionary()).GetValueOrDefault(team);

    public void Close(IEnumerable<int> teams) => (teamOf, sizes) = (solve(), null);

    public int[] Finish() => teamOf;
}
