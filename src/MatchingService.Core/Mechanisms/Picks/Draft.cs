using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.Picks;

/// <summary>
/// Gives several places in picks, so that everyone gets a first before anyone gets a second. Each pick is an ordinary
/// match, which <see cref="PickMarket"/> sets up. While an optional team ends up short, the emptiest closes and the draft
/// starts again.
/// </summary>
internal sealed class Draft(Instance instance, Func<Instance, SolveWatch, Allocation> match, SolveWatch watch)
{
    private readonly int[] wanted = instance.Places!.Wanted;
    private readonly Dictionary<int, int> sizeWhenClosed = [];

    public Timetables Run()
    {
        int[] mayClose = [.. instance.Rules!.TeamsThatMayClose()];
        while (true)
        {
            var (teamsOf, sizes) = RunPicks();
            if (Minimums.FindEmptiest(mayClose, team => sizes[team], instance.Rules.Minimums) is not { } emptiest)
            {
                return new Timetables(instance, teamsOf, sizeWhenClosed);
            }

            sizeWhenClosed[emptiest] = sizes[emptiest];
        }
    }

    private (List<int>[] TeamsOf, int[] Sizes) RunPicks()
    {
        List<int>[] teamsOf = [.. Enumerable.Range(0, wanted.Length).Select(person => new List<int>([.. instance.Rules!.HeldBy(person)]))];
        var sizes = new int[instance.Teams.Count];
        Array.ForEach(teamsOf, own => own.ForEach(team => sizes[team]++));

        // Once nobody has as many places as there have been picks, the next pick would be the last one again.
        for (int pick = 1, picks = wanted.Max(); pick <= picks && Array.Exists(teamsOf, own => own.Count >= pick - 1); pick++)
        {
            var due = Enumerable.Range(0, wanted.Length).Where(person => teamsOf[person].Count < Math.Min(pick, wanted[person]));
            int[] inOrder = [.. pick % 2 == 1 ? due : due.Reverse()];
            if (inOrder is [])
            {
                continue;
            }

            watch.StartPart((pick - 1.0) / picks, 1.0 / picks);
            var market = new PickMarket(instance, inOrder, teamsOf, sizes).Without(sizeWhenClosed.Keys);
            foreach (var (index, team) in match(market, watch).TeamOf.Index().Where(own => own.Item != Allocation.Unplaced))
            {
                teamsOf[inOrder[market.Participants.RowOf[index]]].Add(team);
                sizes[team]++;
            }
        }

        return (teamsOf, sizes);
    }
}
