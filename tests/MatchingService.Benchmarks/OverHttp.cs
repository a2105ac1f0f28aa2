using System.Diagnostics;
using System.Security.Cryptography;
using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>Measures the real service, started afresh as its own process, over loopback.</summary>
internal static class OverHttp
{
    private const string Route = "api/v1/matchings";

    // Lets one process finish tidying up before the next is timed.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Each gets a process of its own. They take turns, so that a slow spell of the machine falls on all alike.</summary>
    public static async Task<WholeRequest[]> MeasureAsync(Contender[] contenders, int repeats)
    {
        var services = new List<ServiceProcess>();
        try
        {
            foreach (var contender in contenders)
            {
                services.Add(await StartAsync(contender.Program));
            }

            var times = Array.ConvertAll(contenders, _ => new List<double>());
            for (var repeat = 0; repeat <= repeats; repeat++)
            {
                foreach (var (index, service) in services.Index())
                {
                    times[index].AddRange(await TimeAsync(service, contenders[index]));
                }
            }

            return await Task.WhenAll(services.Select((service, index) => SumUpAsync(service, contenders[index].Json, times[index])));
        }
        finally
        {
            services.ForEach(service => service.Dispose());
        }
    }

    /// <summary>Small requests from 32 connections for 30 seconds. True when none failed.</summary>
    public static async Task<bool> LoadAsync()
    {
        const int Connections = 32,
            Seconds = 30,
            Samples = 6;
        var json = new SyntheticMarket(200, 10, 5, 2, 4, 1.0).ToJson();
        using var service = await StartAsync(ServiceProcess.ThisBuild);
        using var client = service.CreateClient();
        service.KeepsOutput = false;
        var clock = Stopwatch.StartNew();
        var senders = Enumerable
            .Range(0, Connections)
            .Select(async _ =>
            {
                var own = new List<double?>();
                while (clock.Elapsed.TotalSeconds < Seconds)
                {
                    own.Add(await PostAsync(client, json));
                }

                return own;
            })
            .ToArray();

        var memory = new List<long>();
        while (memory.Count < Samples)
        {
            await Task.Delay(TimeSpan.FromSeconds(Seconds / Samples));
            service.Process.Refresh();
            memory.Add(service.Process.WorkingSet64 / 1_000_000);
        }

        var all = (await Task.WhenAll(senders)).SelectMany(own => own).ToArray();
        var times = all.OfType<double>().Order().ToArray();
        Console.WriteLine(
            $"200 x 10, {Connections} connections, {Seconds} s: {times.Length / Seconds} requests/s, median {times[times.Length / 2]:0.0} ms, "
                + $"p99 {times[times.Length * 99L / 100]:0.0} ms, {all.Length - times.Length} errors; MB every {Seconds / Samples} s: {string.Join(' ', memory)}"
        );
        return all.Length == times.Length;
    }

    private static async Task<List<double>> TimeAsync(ServiceProcess service, Contender contender)
    {
        using var client = service.CreateClient();
        var times = new List<double>();
        while (times.Count < contender.RequestsPerTurn)
        {
            times.Add(
                await PostAsync(client, contender.Json) ?? throw new HttpRequestException($"The service refused the request:\n{service.Output}")
            );
            await Task.Delay(Pause);
        }

        return times;
    }

    private static async Task<WholeRequest> SumUpAsync(ServiceProcess service, byte[] json, List<double> times)
    {
        service.Process.Refresh();
        var peak = service.Process.PeakWorkingSet64;
        using var client = service.CreateClient();
        using var response = await client.PostAsync(Route, new ByteArrayContent(json));
        return new WholeRequest(times[0], times.Min(), peak, Convert.ToHexString(SHA256.HashData(await response.Content.ReadAsStreamAsync())));
    }

    private static async Task<ServiceProcess> StartAsync(FileInfo program)
    {
        var service = await ServiceProcess.StartAsync(program, "Limits:MaxListEntries=1000000000");

        // The service warms itself up; nobody sends a match within seconds of starting it.
        await Task.Delay(TimeSpan.FromSeconds(4));
        return service;
    }

    /// <summary>Milliseconds from the first byte sent to the last received; null unless the answer is 200.</summary>
    private static async Task<double?> PostAsync(HttpClient client, byte[] json)
    {
        var start = Stopwatch.GetTimestamp();
        using var request = new HttpRequestMessage(HttpMethod.Post, Route) { Content = new ByteArrayContent(json) };
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        await response.Content.CopyToAsync(Stream.Null);
        return response.IsSuccessStatusCode ? Stopwatch.GetElapsedTime(start).TotalMilliseconds : null;
    }
}

/// <summary>A build of the service, and the request to time on it.</summary>
internal sealed record Contender(FileInfo Program, byte[] Json, int RequestsPerTurn = 1);

/// <summary>Milliseconds for a new process's first request and for its best, its peak resident bytes over all of them, and its answer's hash.</summary>
internal sealed record WholeRequest(double First, double Best, long PeakBytes, string AnswerSha256);
