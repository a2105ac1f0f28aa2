using System.Diagnostics;
using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>Times whole commands, each in a new process. Only a published build is compiled ahead of time, so it takes one.</summary>
internal static class ColdStart
{
    private const int Repeats = 9;
    private const double ShareOfOtherBuild = 0.6;

    public static void Run(FileInfo published, FileInfo? otherBuild, Report report)
    {
        var folder = Directory.CreateTempSubdirectory("matching-cold-");
        string In(string name) => Path.Combine(folder.FullName, name);
        static string Sheet(string name) => Repository.PathOf($"samples/spreadsheets/{name}");
        File.WriteAllBytes(In("residency.json"), Workloads.Families(1).Single(family => family.Name == "residency").Generate());
        (string Name, string[] Arguments)[] commands =
        [
            ("spreadsheets", ["solve", "--participants", Sheet("google-forms.csv"), "--teams", Sheet("teams.csv"), "--output", In("result.xlsx")]),
            ("residency", ["solve", In("residency.json"), "--output", In("result.json")]),
        ];
        foreach (var (name, arguments) in commands)
        {
            var turns = Enumerable
                .Range(0, Repeats)
                .Select(_ => (Own: Time(published, arguments), Other: otherBuild is null ? 0 : Time(otherBuild, arguments)))
                .ToList();
            var (own, other) = (turns.Min(turn => turn.Own), turns.Min(turn => turn.Other));
            Console.WriteLine(
                $"{name} at the command line: {own:0} ms" + (otherBuild is null ? "" : $", {own / other:0.00} of the other build's {other:0} ms")
            );
            report.Expect(
                $"{name} at the command line",
                "the share of the other build's time",
                otherBuild is null ? 0 : own / other,
                ShareOfOtherBuild
            );
        }

        folder.Delete(recursive: true);
    }

    private static double Time(FileInfo program, string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var command = Process.Start(
            new ProcessStartInfo("dotnet", [program.FullName, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var complaints = command.StandardError.ReadToEnd();
        command.WaitForExit();
        return command.ExitCode == 0 ? clock.Elapsed.TotalMilliseconds : throw new InvalidOperationException(complaints);
    }
}
