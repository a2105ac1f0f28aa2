using System.Diagnostics;
using FluentValidation;
using MatchingService.Api.Capacity;
using MatchingService.Api.Requests;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Results;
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
    private volatile SolveWatch? watch;

    /// <summary>The stages so far, as a Server-Timing header.</summary>
    public string ServerTiming => string.Join(", ", timings);

    /// <summary>The stage and a rough share of all the work. Any thread may read it.</summary>
    public (string Stage, double Share) Progress =>
        stage switch
        {
            Reading => (Reading, 0.05),
            Solving => (Solving, 0.3 + (0.5 * (watch?.Progress ?? 0))),
            _ => (Certifying, 0.8),
        };

    /// <summary>Tests put a faulty solver here, to see that its result is withheld.</summary>
    public Func<Mechanism, Mechanism> ChooseSolver { private get; set; } = mechanism => mechanism;

    /// <summary>The command line puts its options into the request here, before that is validated.</summary>
    public Action<RequestDraft>? Amend { private get; set; }

    public RequestDraft Validate(ArraySegment<byte> json, Purpose purpose, CancellationToken cancellation)
    {
        var request = RequestReader.Read(json, purpose, new SizeGuard(limits.Value, lease, cancellation));
        Amend?.Invoke(request);
        var verdict = validator.Validate(request);
        return verdict.IsValid
            ? request
            : throw new InvalidInputException(
                [.. verdict.Errors.Select(error => new InputFault(error.PropertyName, error.ErrorMessage))],
                request.Faults.Total
            );
    }

    public MatchingResult Solve(RequestJson json, Purpose purpose, CancellationToken cancellation)
    {
        var request = Read(json, purpose, cancellation);
        var allocation = Time(Solving, () => Matcher.Run(request.Instance, ChooseSolver(request.Mechanism), watch = new SolveWatch(cancellation)));
        CollectAfterStage(request.Instance, json);
        return Time(Certifying, () => ResultBuilder.Build(allocation, request.Mechanism, request.Explain, cancellation));
    }

    public MatchingResult Verify(RequestJson json, CancellationToken cancellation)
    {
        var request = Read(json, Purpose.Verification, cancellation);
        var allocation = Time(Solving, () => Allocation.FromIds(request.Instance, request.Allocation!));
        return Time(Certifying, () => ResultBuilder.Build(allocation, mechanism: null, request.Explain, cancellation));
    }

    public Comparison Compare(RequestJson json, CancellationToken cancellation)
    {
        var request = Read(json, Purpose.Comparison, cancellation);
        var runs = Time(Solving, () => Matcher.RunAll(request.Instance, request.Compare, new SolveWatch(cancellation)));
        CollectAfterStage(request.Instance, json);
        return Time(Certifying, () => ComparisonBuilder.Build(runs, cancellation));
    }

    public ValidRequest Read(RequestJson json, Purpose purpose, CancellationToken cancellation)
    {
        var request = Time(Reading, () => ValidRequest.Of(Validate(json.Take(), purpose, cancellation)));
        CollectAfterStage(request.Instance, json);
        return request;
    }

    private void CollectAfterStage(Instance instance, RequestJson json)
    {
        // Under rules with ties or links, the next stage takes about this much again. Otherwise it adds little to the instance.
        const int BytesPerEntry = 40;
        var takesMuch = instance.Rules is { } rules && (instance.ParticipantLists.HasTies || rules.Links.Length > 0);
        HeapKeeper.CollectAfterStage(lease.Held, json.Length, toCome: takesMuch ? BytesPerEntry * instance.EntryCount : 0);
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

/// <summary>A request that has passed validation.</summary>
internal sealed record ValidRequest(
    Instance Instance,
    Mechanism Mechanism,
    string[] Explain,
    Dictionary<string, string?>? Allocation,
    List<Mechanism>? Compare
)
{
    /// <summary>Keeps nothing of the draft, so that its lists can be collected before the solver needs room.</summary>
    public static ValidRequest Of(RequestDraft draft) =>
        new(
            Instance.FromChecked(draft.Instance),
            draft.Mechanism!,
            [.. draft.Explain.OfType<string>()],
            draft.Allocation,
            draft.Compare?.ConvertAll(name => Mechanism.Find(name!)!)
        );
}
