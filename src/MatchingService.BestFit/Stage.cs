using Google.OrTools.Sat;

namespace MatchingService.BestFit;

/// <summary>
/// Some aims in a row, as the digits of one number. Solved together they are far quicker than one after another, so a
/// stage takes as many as the solver's arithmetic can hold.
/// </summary>
internal sealed class Stage
{
    private const double LargestObjective = 1L << 46;

    private readonly List<(LinearExpr Value, long Least, long Most)> digits = [];

    /// <param name="first">The index of its first aim.</param>
    /// <param name="measured">That aim and all after it.</param>
    public Stage(int first, IEnumerable<(LinearExpr Value, long Least, long Most)> measured)
    {
        (First, var size) = (first, 1.0);
        digits.AddRange(measured.TakeWhile((digit, k) => (size *= digit.Most - digit.Least + 1) <= LargestObjective || k == 0));
    }

    public int First { get; }

    public int End => First + digits.Count;

    public IEnumerable<LinearExpr> Values => digits.Select(digit => digit.Value);

    public LinearExpr Objective => LinearExpr.WeightedSum(Values, digits.Select((_, k) => WeightOf(k)));

    /// <summary>What the objective was shown not to exceed, if anything.</summary>
    public long? Bound { get; set; }

    /// <summary>The most that one of its aims can be, if those before it are as in this score. For a model in which everyone is free.</summary>
    public long BoundOf(int aim, long[] score)
    {
        var own = aim - First;
        var left = Bound - digits.Select((digit, k) => k == own ? 0 : WeightOf(k) * (k < own ? score[First + k] : digit.Least)).Sum();
        return left is null ? long.MaxValue : (long)Math.Floor((decimal)left / WeightOf(own));
    }

    private long WeightOf(int digit) => digits.Skip(digit + 1).Aggregate(1L, (weight, later) => weight * (later.Most - later.Least + 1));
}
