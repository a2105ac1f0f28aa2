using System.Diagnostics;
using System.Diagnostics.Metrics;
using MatchingService.Api.Capacity;

namespace MatchingService.Api.Telemetry;

/// <summary>The service's own instruments. Their tags are fixed words, never anything from a request.</summary>
internal sealed class ServiceMetrics
{
    public const string Name = "MatchingService";

    public static readonly ActivitySource Tracer = new(Name);

    private readonly Histogram<double> stageSeconds;
    private readonly Counter<long> computations;

    public ServiceMetrics(IMeterFactory meters, SolveGate gate, MemoryBudget memory)
    {
        var meter = meters.Create(Name);
        stageSeconds = meter.CreateHistogram(
            "matching.stage.duration",
            "s",
            "Time spent reading, solving, certifying and writing",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600] }
        );
        computations = meter.CreateCounter<long>("matching.computations", description: "Requests that compute, and runs, by outcome");
        meter.CreateObservableGauge("matching.solves.active", () => gate.Active, description: "Requests being computed");
        meter.CreateObservableGauge("matching.solves.waiting", () => gate.Waiting, description: "Requests waiting for their turn");
        meter.CreateObservableGauge("matching.memory.reserved", () => memory.InUse, "By", "Memory reserved by requests and runs");
        meter.CreateObservableGauge("matching.runs.queued", () => QueuedRuns, description: "Runs waiting for a worker, on all nodes together");
        meter.CreateObservableGauge("matching.runs.running", () => RunningRuns, description: "Runs being solved, on all nodes together");
    }

    public int QueuedRuns { get; set; }

    public int RunningRuns { get; set; }

    public void RecordStage(string stage, TimeSpan elapsed) =>
        stageSeconds.Record(elapsed.TotalSeconds, new KeyValuePair<string, object?>("stage", stage));

    public void RecordComputation(string kind, string outcome) => computations.Add(1, new("kind", kind), new("outcome", outcome));
}
