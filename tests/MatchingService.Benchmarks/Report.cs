using System.Diagnostics;
using System.Text.Json;
using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>Measures workloads, prints a Markdown row for each, and notes every target that is missed.</summary>
/// <param name="otherBuild">The program to compare with, if any.</param>
internal sealed class Report(FileInfo? otherBuild)
{
    private const long LargeRequestBytes = 50_000_000;
    private const double ShareOfLaterRelease = 1.05;

    private readonly Workload[] families = Workloads.Families(1);
    private readonly Dictionary<string, StageTimes> stagesOf = [];

    public List<string> Misses { get; } = [];

    public async Task AddAsync(Workload workload)
    {
        if (stagesOf.Count == 0)
        {
            Begin();
        }

        var json = workload.Generate();
        var isLarge = json.Length > LargeRequestBytes;
        var stages = stagesOf[workload.Name] = TimeStages(json);
        var family = Array.Find([.. families, .. Workloads.HardRules], family => family.Name == workload.Yardstick?.Family);
        var rival =
            family is not null ? new Contender(ServiceProcess.ThisBuild, family.Generate(), RequestsPerTurn: isLarge ? 4 : 1)
            : otherBuild is not null && workload.ShareOfOtherBuild is not null ? new Contender(otherBuild, json)
            : null;
        var wholes = await OverHttp.MeasureAsync([new(ServiceProcess.ThisBuild, json), .. rival is null ? [] : new[] { rival }], isLarge ? 4 : 20);
        var whole = wholes[0];
        var compared =
            family is not null ? CompareWithFamily(workload, family, whole, wholes[1])
            : rival is not null ? CompareWithOtherBuild(workload, whole, wholes[1])
            : Workloads.HardShapes.Contains(workload) ? CostPerEntry(workload, whole)
            : "";

        string Cell(double milliseconds) => $"{milliseconds:0} ({milliseconds / stages.Parse:0.0} B)";
        Console.WriteLine(
            $"| {workload.Name} | {json.Length / 1e6:0.0} | {stages.Parse:0.0} | {Cell(stages.Read)} | {Cell(stages.Solve)} | {Cell(stages.Certify)} "
                + $"| {Cell(stages.Write)} | {Cell(whole.Best)} | {whole.First:0} | {whole.PeakBytes / 1e6:0} | {compared} |"
        );
        CheckOwnTargets(workload, json.Length, whole);
    }

    public void Expect(string workload, string what, double value, double most)
    {
        if (value > most)
        {
            Misses.Add($"MISSED {workload}: {what} is {value:0.0#}, target {most:0.##}");
        }
    }

    private static void Begin()
    {
        // The runtime optimizes a method only after many calls, and slows it with counters on the way.
        // A B that was timed then would be twice too long, and flatter every ratio.
        foreach (var widestTie in (int[])[1, 4, 1, 4])
        {
            Stages.Measure(new SyntheticMarket(3_000, 60, 12, widestTie, 5, 1.0).ToJson(), repeats: 50);
        }

        Console.WriteLine("| Request | MB | B, ms | Read | Solve | Certify | Write | Whole | First, ms | Peak MB | Compared |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|");
    }

    private static StageTimes TimeStages(byte[] json)
    {
        var repeats = json.Length > LargeRequestBytes ? 3 : 12;
        var stages = Stages.Measure(json, repeats);

        // On a shared machine B itself can be caught in a slow spell, which would flatter every ratio. So it is timed again.
        return stages with
        {
            Parse = Enumerable.Range(0, repeats).Select(_ => TimeParse(json)).Append(stages.Parse).Min(),
        };
    }

    private static double TimeParse(byte[] json)
    {
        var start = Stopwatch.GetTimestamp();
        JsonDocument.Parse(json).Dispose();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private StageTimes StagesOf(Workload family) =>
        stagesOf.GetValueOrDefault(family.Name) ?? (stagesOf[family.Name] = TimeStages(family.Generate()));

    private string CompareWithFamily(Workload workload, Workload family, WholeRequest own, WholeRequest ofFamily)
    {
        var (_, most, mostSolving) = workload.Yardstick!.Value;
        var times = own.Best / ofFamily.Best;
        Expect(workload.Name, $"the whole request, in multiples of {family.Name},", times, most);
        if (mostSolving is null)
        {
            return $"{times:0.00} times {family.Name}";
        }

        var timesSolving = stagesOf[workload.Name].Solve / StagesOf(family).Solve;
        Expect(workload.Name, $"solving, in multiples of {family.Name},", timesSolving, mostSolving.Value);
        return $"{times:0.0} times {family.Name}, solving {timesSolving:0.0} times";
    }

    private string CompareWithOtherBuild(Workload workload, WholeRequest own, WholeRequest other)
    {
        var share = own.Best / other.Best;
        var isFirstRelease = FileVersionInfo.GetVersionInfo(otherBuild!.FullName) is { FileMajorPart: 1, FileMinorPart: 0 };
        Expect(workload.Name, "the share of the other build's time", share, isFirstRelease ? workload.ShareOfOtherBuild!.Value : ShareOfLaterRelease);
        Misses.AddRange(own.AnswerSha256 == other.AnswerSha256 ? [] : [$"MISSED {workload.Name}: the two builds' answers differ"]);
        return $"{share:0.00} of the other build's {other.Best:0} ms ({other.PeakBytes / 1e6:0} MB)";
    }

    private string CostPerEntry(Workload shape, WholeRequest whole)
    {
        var cost = whole.Best / StagesOf(families[0]).Parse / (stagesOf[shape.Name].Entries / 1e6);
        Expect(shape.Name, "B a million entries", cost, 30);
        return $"{cost:0.0} of {families[0].Name}'s B a million entries";
    }

    private void CheckOwnTargets(Workload workload, int bytes, WholeRequest whole)
    {
        var stages = stagesOf[workload.Name];
        if (workload.Yardstick is not null || workload.ShareOfOtherBuild is not null)
        {
            Expect(workload.Name, "peak MB", whole.PeakBytes / 1e6, 200 + (8 * bytes / 1e6));
        }

        Expect(workload.Name, "the whole request, in seconds,", whole.Best / 1e3, workload.MostSeconds ?? double.MaxValue);
        if (workload.SolveTarget is { } solveTarget)
        {
            Expect(workload.Name, "solve in B", stages.Solve / stages.Parse, solveTarget);
            Expect(workload.Name, "certify in B", stages.Certify / stages.Parse, 3);
            Expect(workload.Name, "whole request in B", whole.Best / stages.Parse, 15);
        }
    }
}
