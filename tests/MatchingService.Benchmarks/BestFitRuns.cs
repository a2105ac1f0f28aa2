using System.Diagnostics;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>Times best-fit at its usual effort. Each request goes once to a new process, so loading the solver counts.</summary>
internal static class BestFitRuns
{
    private const string Name = "best-fit";

    public static async Task RunAsync(Report report)
    {
        (string Name, byte[] Json, double MostSeconds, bool MustBeProved)[] runs =
        [
            ("career-day", TimetableFamily.CareerDay.ToJson(Name), 5, true),
            ("seminars", Seminars(), 5, true),
            ("camp", TimetableFamily.Camp.ToJson(Name), 30, true),
            ("courses", TimetableFamily.Courses(1).ToJson(Name), 60, false),
        ];
        Console.WriteLine("| Request | Seconds | Peak MB | Outcome |\n|---|--:|--:|---|");
        foreach (var (name, json, mostSeconds, mustBeProved) in runs)
        {
            using var service = await ServiceProcess.StartAsync(ServiceProcess.ThisBuild);
            using var client = service.CreateClient();
            await Task.Delay(TimeSpan.FromSeconds(4));
            var clock = Stopwatch.StartNew();
            using var response = await client.PostAsync("api/v1/matchings", new ByteArrayContent(json));
            var seconds = clock.Elapsed.TotalSeconds;
            using var result = JsonDocument.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync());
            var optimality = result.RootElement.GetProperty("optimality");
            service.Process.Refresh();
            Console.WriteLine($"| {name} | {seconds:0.0} | {service.Process.PeakWorkingSet64 / 1e6:0} | {optimality.GetProperty("message")} |");
            report.Expect(name, "the whole request, in seconds,", seconds, mostSeconds);
            report.Misses.AddRange(mustBeProved && !optimality.GetProperty("proved").GetBoolean() ? [$"MISSED {name}: it was not proved"] : []);
        }
    }

    /// <summary>Each team has 4 to 7 members, or closes.</summary>
    private static byte[] Seminars()
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, 200).Select(team => Math.Pow(team + 2, -0.7))];
        var request = new MatchRequest(
            [.. weights.Select((_, team) => new Team($"t{team}", 7) { Minimum = 4, Optional = true })],
            [
                .. Enumerable
                    .Range(0, 1_000)
                    .Select(person => new Participant(
                        $"p{person}",
                        [.. TimetableFamily.Draw(random, weights, 5).Select(team => new[] { $"t{team}" })]
                    )),
            ]
        )
        {
            Options = new() { Mechanism = Name },
        };
        return System.Text.Encoding.UTF8.GetBytes(request.ToJson());
    }
}
