using System.Text.Json;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Results;
using Microsoft.Extensions.Options;

namespace MatchingService.Benchmarks;

/// <summary>The stages of one request, each timed alone in this process by BenchmarkDotNet.</summary>
public class Stages
{
    private static readonly Limits Limits = new() { MaxListEntries = 1_000_000_000 };
    private static readonly RequestValidator Validator = new();

    // BenchmarkDotNet makes its own object for each stage, so the input is handed over here.
    private static Input current = null!;

    private readonly Input input = current;

    [Benchmark(Baseline = true)]
    public void Parse() => JsonDocument.Parse(input.Json).Dispose();

    /// <summary>From bytes to a validated instance.</summary>
    [Benchmark]
    public object Read() => ReadInstance(input.Json);

    [Benchmark]
    public object Solve() => input.Mechanism.Allocate(input.Allocation.Instance, new SolveWatch(default));

    /// <summary>Every property and both hashes, and also the warnings and the response's rows.</summary>
    [Benchmark]
    public object Certify() =>
        SideBySide.Run(
            input.Allocation.Instance.EntryCount,
            () => ResultBuilder.Build(input.Allocation, input.Mechanism, [], default),
            // The instance would answer with the hash that it has kept.
            () => CanonicalForm.HashOf(input.Allocation.Instance)
        );

    [Benchmark]
    public void Write() => JsonSerializer.Serialize(Stream.Null, input.Result, ApiJson.Options);

    internal static StageTimes Measure(byte[] json, int repeats)
    {
        var (instance, mechanism) = ReadInstance(json);
        var allocation = mechanism.Allocate(instance, new SolveWatch(default));
        current = new Input(json, mechanism, allocation, ResultBuilder.Build(allocation, mechanism, [], default));
        var job = Job
            .Default.WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(repeats / 2)
            .WithIterationCount(repeats)
            .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(30), logOutput: false));
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .WithOptions(ConfigOptions.DisableLogFile);
        var best = BenchmarkRunner
            .Run<Stages>(config)
            .Reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Min / 1e6);
        current = null!;
        return new StageTimes(
            best[nameof(Parse)],
            best[nameof(Read)],
            best[nameof(Solve)],
            best[nameof(Certify)],
            best[nameof(Write)],
            allocation.Instance.EntryCount
        );
    }

    internal static (Instance Instance, Mechanism Mechanism) ReadInstance(byte[] json)
    {
        using var budget = new MemoryBudget(Options.Create(Limits));
        using var lease = new MemoryLease(budget);
        var draft = RequestDraft.Read(json, Purpose.Matching, new SizeGuard(Limits, lease, isRun: false, default));
        var verdict = Validator.Validate(draft);
        return verdict.IsValid ? (Instance.FromChecked(draft.Instance), draft.Mechanism!) : throw new InvalidDataException(verdict.ToString());
    }

    private sealed record Input(byte[] Json, Mechanism Mechanism, IAllocation Allocation, MatchingResult Result);
}

/// <summary>The best time of each stage, in milliseconds.</summary>
internal sealed record StageTimes(double Parse, double Read, double Solve, double Certify, double Write, long Entries);
