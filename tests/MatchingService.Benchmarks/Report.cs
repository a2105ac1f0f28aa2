using System.Diagnostics;
using System.Text.Json;
using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>Measures workloads, prints a Markdown row for each, and notes every target that is missed.</summary>
internal sealed class Report
{
    private const long LargeRequestBytes = 50_000_000;

    private readonly Dictionary<string, (StageTimes Stages, WholeRequest Whole)> measured = [];

    public List<string> Misses { get; } = [];

    public async Task AddAsync(Workload workload)
    {
        if (measured.ContainsKey(workload.Name))
        {
            return;
        }

        if (measured.Count == 0)
        {
            // The runtime optimizes a method only after many calls, and slows it with counters on the way.
            // A B that was timed then would be twice too long, and flatter every ratio.
            foreach (var widestTie in (int[])[1, 4, 1, 4])
            {
                Stages.Measure(new SyntheticMarket(3_000, 60, 12, widestTie, 5, 1.0).ToJson(), repeats: 50);
            }

            Console.WriteLine("| Request | MB | B, ms | Read | Solve | Certify | Write | Whole | First, ms | Peak MB |");
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        }

        var json = workload.Generate();
        var repeats = json.Length > LargeRequestBytes ? 3 : 12;
        var stages = Stages.Measure(json, repeats);
        var whole = await OverHttp.MeasureAsync(json, repeats);

        // On a shared machine B itself can be caught in a slow spell, which would flatter every ratio. So it is timed again.
        stages = stages with { Parse = Enumerable.Range(0, repeats).Select(_ => TimeParse(json)).Append(stages.Parse).Min() };
        measured[workload.Name] = (stages, whole);

        string Cell(double milliseconds) => $"{milliseconds:0} ({milliseconds / stages.Parse:0.0} B)";
        Console.WriteLine(
            $"| {workload.Name} | {json.Length / 1e6:0.0} | {stages.Parse:0.0} | {Cell(stages.Read)} | {Cell(stages.Solve)} | {Cell(stages.Certify)} "
                + $"| {Cell(stages.Write)} | {Cell(whole.Best)} | {whole.First:0} | {whole.PeakBytes / 1e6:0} |"
        );
        CheckTargets(workload, json.Length);
    }

    /// <summary>The figures that compare one row with another.</summary>
    public void PrintRatios()
    {
        foreach (var (name, (stages, whole)) in measured)
        {
            if (name.Split("-x10") is [var family, ""])
            {
                var growth = whole.Best / measured[family].Whole.Best;
                Console.WriteLine(
                    $"{name}: {growth:0.0} times the whole request, {stages.Solve / measured[family].Stages.Solve:0.0} times the solve"
                );
                Expect(name, "growth of the whole request", growth, 20);
            }
            else if (Array.Find(Workloads.Variants, variant => variant.Name == name)?.Yardstick is var (plain, most))
            {
                var ratio = whole.Best / measured[plain].Whole.Best;
                Console.WriteLine($"{name}: {ratio:0.00} times {plain}");
                Expect(name, $"the multiple of {plain}", ratio, most);
            }
            else if (Workloads.HardShapes.Any(shape => shape.Name == name))
            {
                var cost = whole.Best / measured["residency"].Stages.Parse / (stages.Entries / 1e6);
                Console.WriteLine($"{name}: {stages.Entries / 1e6:0.00} million entries, {cost:0.0} B a million");
                Expect(name, "B a million entries", cost, 30);
            }
        }
    }

    private static double TimeParse(byte[] json)
    {
        var start = Stopwatch.GetTimestamp();
        JsonDocument.Parse(json).Dispose();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private void CheckTargets(Workload workload, int bytes)
    {
        var (stages, whole) = measured[workload.Name];
        if (workload.Name.EndsWith("-x10", StringComparison.Ordinal) || workload.Yardstick is not null)
        {
            Expect(workload.Name, "peak MB", whole.PeakBytes / 1e6, 200 + (8 * bytes / 1e6));
        }
        else if (workload.SolveTarget is { } solveTarget)
        {
            Expect(workload.Name, "solve in B", stages.Solve / stages.Parse, solveTarget);
            Expect(workload.Name, "certify in B", stages.Certify / stages.Parse, 3);
            Expect(workload.Name, "whole request in B", whole.Best / stages.Parse, 15);
        }
    }

    public void Expect(string workload, string what, double value, double most)
    {
        if (value > most)
        {
            Misses.Add($"MISSED {workload}: {what} is {value:0.0#}, target {most:0.##}");
        }
    }
}
