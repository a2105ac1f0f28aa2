using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.Links;

/// <summary>
/// Deferred acceptance with linked people. As in Roth and Peranson's method, the singles are placed and then each link
/// that blocks is moved. Where that goes round in circles, only some are moved, and not always to their best. Then it
/// starts again, from each combination of choices if there are few, and last with other ways of breaking ties. It is
/// bounded by steps, and keeps the allocation in which the fewest links block.
/// </summary>
internal sealed class LinkSearch(Instance instance, SolveWatch watch)
{
    private const int OrderlySweeps = 12;
    private const int FirstSweeps = 400;
    private const int LaterSweeps = 24;
    private const int MostCombinations = 256;
    private const int Restarts = 64;

    private readonly LinkedPeople[] links = instance.Rules!.LinksInOrder;
    private readonly Terms terms = Terms.Of(instance);
    private readonly long allSteps = 2_000_000 + (8 * instance.EntryCount);
    private readonly Dice dice = new();
    private long steps;
    private (int Blocking, int[] TeamOf) best = (int.MaxValue, []);

    private bool IsOver => best.Blocking == 0 || steps >= allSteps;

    public static int[] Solve(Instance instance, SolveWatch watch) => new LinkSearch(instance, watch).Run();

    private int[] Run()
    {
        Attempt(tieBreak: 0, start: null, FirstSweeps);
        var combinations = links.Aggregate(1L, (product, link) => Math.Min(MostCombinations + 1, product * (link.Choices.Length + 1)));
        var starts = combinations <= MostCombinations ? (int)combinations : Restarts;
        for (var attempt = 0; attempt < starts + (8 * Restarts) && !IsOver; attempt++)
        {
            var isInTurn = combinations <= MostCombinations && attempt < starts;
            Attempt(
                attempt < starts ? 0 : attempt,
                isInTurn ? Combination(attempt) : Array.ConvertAll(links, link => dice.Roll(link.Choices.Length + 1)),
                LaterSweeps
            );
        }

        return best.TeamOf;
    }

    private int[] Combination(int number) => Array.ConvertAll(links, link =>
        {
            (number, var choice) = Math.DivRem(number, link.Choices.Length + 1);
            return choice;
        });

    /// <param name="tieBreak">As <see cref="TeamSeats"/> takes it.</param>
    /// <param name="start">For each link, the choice that it tries first; null for its best.</param>
    /// <param name="sweeps">How often to move the links that block.</param>
    private void Attempt(int tieBreak, int[]? start, int sweeps)
    {
        var market = new LinkedMarket(instance, terms, links, new TeamSeats(instance, tieBreak), watch);
        market.PlaceSingles();
        foreach (var (index, link) in links.Index())
        {
            market.Move(link, start?[index] ?? 0);
        }

        market.Seats.Steps += instance.EntryCount;
        for (var sweep = 0; sweep < sweeps && Sweep(market, isOrderly: start is null && sweep < OrderlySweeps); sweep++)
        {
            watch.Report(0.3 + (0.7 * steps / allSteps));
        }
    }

    /// <summary>False when there is no more to do in this market.</summary>
    private bool Sweep(LinkedMarket market, bool isOrderly)
    {
        // A link also moves for a tie that the order gives it, but only what it wins outright counts as blocking.
        var restless = Array.FindAll(links, link => market.BetterChoice(link, losingTies: false) >= 0);
        var blocking = restless.Count(link => market.BetterChoice(link, losingTies: true) >= 0);
        (steps, market.Seats.Steps) = (steps + market.Seats.Steps, 0);
        if ((blocking < best.Blocking || (blocking == best.Blocking && isOrderly)) && !market.WrongsASingle())
        {
            best = (blocking, [.. market.TeamOf]);
        }

        if (restless.Length == 0 || steps >= allSteps || (!isOrderly && IsOver))
        {
            return false;
        }

        foreach (var link in isOrderly ? restless : restless.OrderBy(_ => dice.Roll(int.MaxValue)).Take(1 + dice.Roll(restless.Length)))
        {
            if (market.BetterChoice(link, losingTies: false) is var better and >= 0)
            {
                market.Move(link, isOrderly || dice.Roll(3) > 0 ? better : better + dice.Roll(link.Choices.Length + 1 - better));
            }
        }

        return true;
    }
}
