using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Results;

namespace MatchingService.Core;

/// <summary>A valid request, computed a stage at a time so that a host can time and watch each. It keeps nothing of the draft, whose room the solver needs.</summary>
internal sealed class StagedMatch(RequestDraft request)
{
    private readonly Purpose purpose = request.Purpose;
    private readonly Dictionary<string, string[]>? places = request.Allocation;
    private readonly IReadOnlyList<string> explain = request.Options.Explain ?? [];
    private readonly Mechanism[]? compared = request.Options.Compare?.Select(name => Mechanism.Find(name)!).ToArray();
    private (Mechanism Mechanism, IAllocation Allocation)[] runs = [];
    private volatile SolveWatch? watch;

    public Instance Instance { get; } = Instance.FromChecked(request.Instance);

    public Mechanism Mechanism { get; set; } = request.Mechanism!;

    /// <summary>A rough share of the solving. Any thread may read it.</summary>
    public double Progress => watch?.Progress ?? 0;

    /// <summary>What solving, and then certifying, is known to add to the instance's memory.</summary>
    public long BytesPerStage => RuleCost.BytesPerStage(Instance);

    /// <param name="reserve">Is asked for more memory than the request's size shows. It throws to refuse.</param>
    /// <param name="cancellation">Stops it.</param>
    public void Solve(Action<long> reserve, CancellationToken cancellation)
    {
        watch = new SolveWatch(cancellation) { Reserve = reserve };
        runs = purpose switch
        {
            Purpose.Verification => [(Mechanism, GivenPlaces.In(Instance, places!))],
            Purpose.Comparison => Matcher.Run(Instance, Mechanism.ToCompare(Instance, compared), watch),
            _ => Matcher.Run(Instance, [Mechanism], watch),
        };
    }

    public MatchingResult Certify(CancellationToken cancellation) =>
        ResultBuilder.Build(runs[0].Allocation, purpose == Purpose.Verification ? null : runs[0].Mechanism, explain, cancellation);

    public Comparison CertifyComparison(CancellationToken cancellation) => ComparisonBuilder.Build(runs, cancellation);

    /// <summary>In place of solving: with the result that the request gave.</summary>
    public Round Reopen(MatchingResult result, CancellationToken cancellation) => new(Instance, result, cancellation);
}
