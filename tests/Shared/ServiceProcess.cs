using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Testing;

/// <summary>The real service as a child process, on a free loopback port.</summary>
internal sealed partial class ServiceProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly ConcurrentQueue<string> lines = new();
    private readonly TaskCompletionSource<Uri> address = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DirectoryInfo ownFolder = Directory.CreateTempSubdirectory("matching-service-");

    /// <summary>Settings are "Key=Value" as in the environment; "Storage:Directory" is an empty folder unless given.</summary>
    public ServiceProcess(params string[] settings)
        : this(ThisBuild, settings) { }

    private ServiceProcess(FileInfo program, string[] settings)
    {
        var start = new ProcessStartInfo("dotnet", [program.FullName]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (
            var setting in (string[])
                ["ASPNETCORE_URLS=http://127.0.0.1:0", "ASPNETCORE_ENVIRONMENT=Production", $"Storage:Directory={ownFolder}", .. settings]
        )
        {
            var parts = setting.Split('=', 2);
            start.Environment[parts[0].Replace(":", "__", StringComparison.Ordinal)] = parts[1];
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += Record;
        Process.ErrorDataReceived += Record;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public static FileInfo ThisBuild { get; } = ProgramIn(AppContext.BaseDirectory);

    public Process Process { get; }

    public Uri Address => address.Task.Result;

    public string Output => string.Join('\n', lines);

    /// <summary>A load test turns this off, or the log would fill its own memory.</summary>
    public bool KeepsOutput { get; set; } = true;

    public static FileInfo ProgramIn(string folder) => new(Path.Combine(folder, "MatchingService.Api.dll"));

    public static Task<ServiceProcess> StartAsync(params string[] settings) => StartAsync(ThisBuild, settings);

    public static async Task<ServiceProcess> StartAsync(FileInfo program, params string[] settings)
    {
        var service = new ServiceProcess(program, settings);
        if (await Task.WhenAny(service.address.Task, service.Process.WaitForExitAsync(), Task.Delay(Patience)) != service.address.Task)
        {
            service.Dispose();
            throw new InvalidOperationException($"The service did not start:\n{service.Output}");
        }

        return service;
    }

    // By default a client that expects "100 Continue" sends its body after one second, which a busy machine can take.
    public HttpClient CreateClient() =>
        new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) })
        {
            BaseAddress = Address,
            Timeout = TimeSpan.FromMinutes(10),
        };

    /// <summary>As kill -9 does.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public async Task<int> TerminateAsync()
    {
        using var signal = Process.Start("sh", ["-c", "kill -TERM " + Process.Id.ToString(CultureInfo.InvariantCulture)]);
        return await ExitCodeAsync();
    }

    public async Task<int> ExitCodeAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return Process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
        ownFolder.Delete(recursive: true);
    }

    [GeneratedRegex(@"Listening on (http://[\d.]+:\d+)")]
    private static partial Regex Announcement();

    private void Record(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null && KeepsOutput)
        {
            lines.Enqueue(line.Data);
            if (Announcement().Match(line.Data) is { Success: true } match)
            {
                address.TrySetResult(new Uri(match.Groups[1].Value));
            }
        }
    }
}
