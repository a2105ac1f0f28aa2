using System.CommandLine;
using System.Text;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using MatchingService.Tables.Import;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.CommandLine;

/// <summary>One run of a command that works on files.</summary>
internal sealed class FileJob : IDisposable
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(2);

    private readonly ParseResult given;
    private readonly Switches switches;
    private readonly ServiceProvider services;
    private readonly Timer progress;

    public FileJob(ParseResult given, Switches switches, Terminal terminal)
    {
        (this.given, this.switches, Terminal) = (given, switches, terminal);
        var limits = new ConfigurationBuilder().AddEnvironmentVariables().Build().ReadSettings<Limits>(Limits.Section);

        // Nobody is waiting on a connection, so it takes as much as a run does.
        limits.MaxListEntries = Math.Max(limits.MaxListEntries, limits.MaxRunListEntries);
        services = new ServiceCollection()
            .AddSingleton(Options.Create(limits))
            .AddMetrics()
            .AddSingleton<ServiceMetrics>()
            .AddPipeline()
            .BuildServiceProvider();
        Pipeline = services.GetRequiredService<MatchingPipeline>();
        var lease = services.GetRequiredService<MemoryLease>();
        Input = new InputFiles(given, switches, terminal, services.GetRequiredService<RequestBody>(), limits, lease);
        progress = new Timer(
            _ => Terminal.Tell(Input.Interview.IsWaiting ? [] : [$"{Pipeline.Progress.Stage}: about {(int)(100 * Pipeline.Progress.Share)}% done"]),
            null,
            BetweenReports,
            BetweenReports
        );
    }

    public Terminal Terminal { get; }

    public MatchingPipeline Pipeline { get; }

    public InputFiles Input { get; }

    public Task<int> SolveAsync()
    {
        var output = Output(OutputFile.ForAllocations);
        _ = Task.Run(() => RehearseAsync(output));
        Pipeline.Amend = AmendToSolve;
        var result = Pipeline.Solve(new RequestJson(Input.ReadRequest()), Purpose.Run, CancellationToken.None);
        return ReportAsync(result, output, promised: []);
    }

    public Task<int> VerifyAsync()
    {
        var output = Output(OutputFile.ForAllocations);
        Pipeline.Amend = request =>
        {
            Input.AddAllocation(request);
            Amend(request);
            request.MustSuitMechanism = true;
        };
        var match = Pipeline.Read(new RequestJson(Input.ReadRequest()), Purpose.Verification, CancellationToken.None);
        return ReportAsync(Pipeline.Solve(match, CancellationToken.None), output, match.Mechanism.GuaranteesFor(match.Instance));
    }

    public async Task<int> CompareAsync()
    {
        var output = Output(OutputFile.JsonOnly);
        Pipeline.Amend = AmendToSolve;
        var comparison = Pipeline.Compare(new RequestJson(Input.ReadRequest()), CancellationToken.None);
        Terminal.Tell(Summaries.Of(comparison.Warnings));
        await WriteAsync(output, comparison);
        return Print(comparison, Summaries.Of(comparison), output);
    }

    public async Task<int> ImportAsync()
    {
        var output = Output(OutputFile.JsonOnly);
        var imported = Input.Import();
        await WriteAsync(output, imported.Instance);
        return Print(imported, Summaries.Of(imported), output);
    }

    public T? Given<T>(Func<Switches, Option<T>> option) => given.GetValue(option(switches));

    public void Dispose()
    {
        progress.Dispose();
        services.Dispose();
    }

    public OutputFile? Output(string[] formats) =>
        given.GetValue(switches.Output) is { } path
            ? new OutputFile(path, formats, Input.Paths) { Delimiter = given.GetValue(switches.Semicolons) ? ';' : ',' }
            : null;

    /// <summary>Most of a short command's time goes to compiling. Another core does that for the later steps, while the files are read.</summary>
    private static async Task RehearseAsync(OutputFile? output)
    {
        var request = MatchRequest.FromJson(Encoding.UTF8.GetString(Samples.Read("quotas")));
        var result = request.Solve();
        await (output?.WriteAsync(result, Stream.Null) ?? Task.CompletedTask);
    }

    private void AmendToSolve(RequestDraft request)
    {
        if (given.GetValue(switches.Files[Form.Allocation]) is not null)
        {
            throw BadInput.At("--allocation", "This command makes its own allocation. To have one judged, use verify.");
        }

        if (request.Allocation is not null)
        {
            Terminal.Tell("Warning: The files hold an allocation, which was not used. To have it judged, use verify.");
            request.Allocation = null;
        }

        Amend(request);
    }

    private void Amend(RequestDraft request) =>
        request.Options = request.Options with
        {
            LotterySeed = given.GetValue(switches.Seed) ?? request.Options.LotterySeed,
            Mechanism = given.GetValue(switches.Mechanism) ?? request.Options.Mechanism,
            Goal = given.GetValue(switches.Goal) is { } goal ? Switches.Goals[goal] : request.Options.Goal,
            Effort = given.GetValue(switches.Effort) ?? request.Options.Effort,
            Compare = given.GetValue(switches.With) is [_, ..] names ? names : request.Options.Compare,
            Explain = [.. request.Options.Explain ?? [], .. given.GetValue(switches.Explain) ?? []],
        };

    private async Task<int> ReportAsync(MatchingResult result, OutputFile? output, IEnumerable<string> promised)
    {
        var verdicts = result.Certificate.Properties;
        var asked = given.GetValue(switches.Require) ?? [];
        if (Array.Find(asked, name => !verdicts.ContainsKey(name)) is { } absent)
        {
            throw BadInput.At("--require", $"'{absent}' is not judged for this request. Choose from {Wording.List(verdicts.Keys)}.");
        }

        Terminal.Tell(Summaries.Of(result.Warnings));
        await WriteAsync(output, result);
        var required = (asked.Length > 0 ? asked : promised).Where(verdicts.ContainsKey).ToHashSet();
        var printed = Print(result, Summaries.Of(result, required), output);
        return required.All(name => verdicts[name].Holds == true) ? printed : Terminal.PropertyFailed;
    }

    public async Task WriteAsync(OutputFile? output, object value) =>
        Terminal.Tell((output is null ? [] : await output.WriteAsync(value)).Select(warning => $"Warning: {warning}"));

    public int Print(object answer, IEnumerable<string> summary, OutputFile? output) =>
        given.GetValue(switches.Json)
            ? Terminal.PrintJson(answer)
            : Terminal.Print(output is null ? summary : summary.Append($"Written to {output.Path}"));
}
