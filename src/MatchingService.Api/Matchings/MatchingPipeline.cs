using System.Diagnostics;
using FluentValidation;
using MatchingService.Api.Capacity;
using MatchingService.Api.Requests;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Matchings;

/// <summary>
/// The matching service: takes one request through reading, solving and certifying, and times each stage.
/// Call it through <see cref="SolveGate"/>.
/// </summary>
internal sealed class MatchingPipeline(IValidator<RequestDraft> validator, IOptions<Limits> limits, MemoryLease lease, ServiceMetrics metrics)
{
    public const string Reading = "read";
    public const string Solving = "solve";
    public const string Certifying = "certify";

    private readonly List<string> timings = [];
    private volatile string stage = Reading;
    private volatile StagedMatch? solving;
    private long bodyBytes;

    /// <summary>The stages so far, as a Server-Timing header.</summary>
    public string ServerTiming => string.Join(", ", timings);

    /// <summary>The stage and a rough share of all the work. Any thread may read it.</summary>
    public (string Stage, double Share) Progress =>
        stage switch
        {
            Reading => (Reading, 0.05),
            Solving => (Solving, 0.3 + (0.5 * (solving?.Progress ?? 0))),
            _ => (Certifying, 0.8),
        };

    /// <summary>Tests put a faulty solver here, to see that its result is withheld.</summary>
    public Func<Mechanism, Mechanism> ChooseSolver { private get; set; } = mechanism => mechanism;

    /// <summary>The command line puts its options into the request here, before that is validated.</summary>
    public Action<RequestDraft>? Amend { private get; set; }

    public RequestDraft Validate(ArraySegment<byte> json, Purpose purpose, CancellationToken cancellation)
    {
        var request = RequestDraft.Read(json, purpose, new SizeGuard(limits.Value, lease, isRun: purpose == Purpose.Run, cancellation));
        Amend?.Invoke(request);
        var verdict = validator.Validate(request);
        return verdict.IsValid
            ? request
            : throw BadInput.With([.. verdict.Errors.Select(error => new InputFault(error.PropertyName, error.ErrorMessage))], request.Faults.Total);
    }

    public MatchingResult Solve(RequestJson json, Purpose purpose, CancellationToken cancellation) =>
        Solve(Read(json, purpose, cancellation), cancellation);

    public MatchingResult Solve(StagedMatch match, CancellationToken cancellation) => Compute(match, match.Certify, cancellation);

    public MatchingResult Verify(RequestJson json, CancellationToken cancellation) => Solve(json, Purpose.Verification, cancellation);

    public Comparison Compare(RequestJson json, CancellationToken cancellation)
    {
        var match = Read(json, Purpose.Comparison, cancellation);
        return Compute(match, match.CertifyComparison, cancellation);
    }

    public StagedMatch Read(RequestJson json, Purpose purpose, CancellationToken cancellation)
    {
        var match = Time(Reading, () => new StagedMatch(Validate(json.Take(), purpose, cancellation)));
        HeapKeeper.CollectAfterStage(lease.Held, bodyBytes = json.Length, match.BytesPerStage);
        return match;
    }

    private T Compute<T>(StagedMatch match, Func<CancellationToken, T> certify, CancellationToken cancellation)
    {
        (solving, match.Mechanism) = (match, ChooseSolver(match.Mechanism));
        Time(Solving, () =>
        {
            match.Solve(lease.Grow, cancellation);
            return solving = null;
        });
        HeapKeeper.CollectAfterStage(lease.Held, bodyBytes, match.BytesPerStage);
        return Time(Certifying, () => certify(cancellation));
    }

    private T Time<T>(string name, Func<T> work)
    {
        stage = name;
        using var span = ServiceMetrics.Tracer.StartActivity(name);
        var start = Stopwatch.GetTimestamp();
        var result = work();
        var elapsed = Stopwatch.GetElapsedTime(start);
        metrics.RecordStage(name, elapsed);
        timings.Add(FormattableString.Invariant($"{name};dur={elapsed.TotalMilliseconds:0.0}"));
        return result;
    }
}
