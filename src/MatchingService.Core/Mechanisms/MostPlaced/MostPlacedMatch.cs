using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.MostPlaced;

/// <summary>The allocation with the best score. When a team closes, it is worked out again.</summary>
internal sealed class MostPlacedMatch : IOngoingMatch
{
    private readonly Func<int[]> solve;
    private int[] teamOf = [];
    private Dictionary<int, int> sizes = [];

    public MostPlacedMatch(Instance instance, Terms terms, SolveWatch watch)
    {
        solve = () => new CheapestFlow(instance, terms).Solve(watch);
        Close([]);
    }

    public int SizeOf(int team) => sizes.GetValueOrDefault(team);

    // The terms already give the closed teams no seats.
    public void Close(IEnumerable<int> teams) => sizes = (teamOf = solve()).CountBy(team => team).ToDictionary();

    public int[] Finish() => teamOf;
}
