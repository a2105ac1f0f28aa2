using System.CommandLine;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using MatchingService.Tables.Import;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.CommandLine;

/// <summary>One run of solve, verify, compare or import.</summary>
internal sealed class FileJob : IDisposable
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(2);

    private readonly ParseResult given;
    private readonly Switches switches;
    private readonly Terminal terminal;
    private readonly ServiceProvider services;
    private readonly MatchingPipeline pipeline;
    private readonly InputFiles input;
    private readonly Timer progress;

    public FileJob(ParseResult given, Switches switches, Terminal terminal)
    {
        (this.given, this.switches, this.terminal) = (given, switches, terminal);
        var limits = new ConfigurationBuilder().AddEnvironmentVariables().Build().ReadSettings<Limits>(Limits.Section);

        // Nobody is waiting on a connection, so it takes as much as a run does.
        limits.MaxListEntries = Math.Max(limits.MaxListEntries, limits.MaxRunListEntries);
        services = new ServiceCollection()
            .AddSingleton(Options.Create(limits))
            .AddMetrics()
            .AddSingleton<ServiceMetrics>()
            .AddPipeline()
            .BuildServiceProvider();
        pipeline = services.GetRequiredService<MatchingPipeline>();
        var budget = limits.ForImport(services.GetRequiredService<MemoryLease>(), CancellationToken.None);
        input = new InputFiles(given, switches, terminal, services.GetRequiredService<RequestBody>(), budget);
        progress = new Timer(
            _ => terminal.Tell($"{pipeline.Progress.Stage}: about {(int)(100 * pipeline.Progress.Share)}% done"),
            null,
            BetweenReports,
            BetweenReports
        );
    }

    public Task<int> SolveAsync()
    {
        var output = Output(OutputFile.ForAllocations);
        pipeline.Amend = AmendToSolve;
        var result = pipeline.Solve(new RequestJson(input.ReadRequest()), Purpose.Run, CancellationToken.None);
        return ReportAsync(result, output, promised: []);
    }

    public Task<int> VerifyAsync()
    {
        var output = Output(OutputFile.ForAllocations);
        IEnumerable<string> promised = [];
        pipeline.Amend = request =>
        {
            input.AddAllocation(request);
            Amend(request);
            var (mechanism, setting, rules) = (request.Mechanism, request.Instance.Setting, request.Instance.RulesUsed);
            mechanism?.CheckTakes(setting, rules, request.Faults);
            promised = mechanism?.GuaranteesUnder(setting, rules).Select(property => property.Name) ?? [];
        };
        var result = pipeline.Verify(new RequestJson(input.ReadRequest()), CancellationToken.None);
        return ReportAsync(result, output, promised);
    }

    public async Task<int> CompareAsync()
    {
        var output = Output(OutputFile.JsonOnly);
        pipeline.Amend = AmendToSolve;
        var comparison = pipeline.Compare(new RequestJson(input.ReadRequest()), CancellationToken.None);
        terminal.Tell(Summaries.Of(comparison.Warnings));
        await WriteAsync(output, comparison);
        return Print(comparison, Summaries.Of(comparison), output);
    }

    public async Task<int> ImportAsync()
    {
        var output = Output(OutputFile.JsonOnly);
        var imported = input.Import();
        await WriteAsync(output, imported.Instance);
        return Print(imported, Summaries.Of(imported), output);
    }

    public void Dispose()
    {
        progress.Dispose();
        services.Dispose();
    }

    private OutputFile? Output(string[] formats) =>
        given.GetValue(switches.Output) is { } path
            ? new OutputFile(path, formats, input.Paths) { Delimiter = given.GetValue(switches.Semicolons) ? ';' : ',' }
            : null;

    private void AmendToSolve(RequestDraft request)
    {
        if (given.GetValue(switches.Files[Form.Allocation]) is not null)
        {
            throw BadInput.At("--allocation", "This command makes its own allocation. To have one judged, use verify.");
        }

        if (request.Allocation is not null)
        {
            terminal.Tell("Warning: The files hold an allocation, which was not used. To have it judged, use verify.");
            request.Allocation = null;
        }

        Amend(request);
    }

    private void Amend(RequestDraft request)
    {
        request.Instance.LotterySeed = given.GetValue(switches.Seed) ?? request.Instance.LotterySeed;
        request.MechanismName = given.GetValue(switches.Mechanism) ?? request.MechanismName;
        request.Compare = given.GetValue(switches.With) is [_, ..] names ? [.. names] : request.Compare;
        request.Explain.AddRange(given.GetValue(switches.Explain) ?? []);
    }

    private async Task<int> ReportAsync(MatchingResult result, OutputFile? output, IEnumerable<string> promised)
    {
        var verdicts = result.Certificate.Properties;
        var asked = given.GetValue(switches.Require) ?? [];
        if (Array.Find(asked, name => !verdicts.ContainsKey(name)) is { } absent)
        {
            throw BadInput.At("--require", $"'{absent}' is not judged for this request. Choose from {Wording.List(verdicts.Keys)}.");
        }

        terminal.Tell(Summaries.Of(result.Warnings));
        await WriteAsync(output, result);
        var required = (asked.Length > 0 ? asked : promised).Where(verdicts.ContainsKey).ToHashSet();
        var printed = Print(result, Summaries.Of(result, required), output);
        return required.All(name => verdicts[name].Holds == true) ? printed : Terminal.PropertyFailed;
    }

    private async Task WriteAsync(OutputFile? output, object value) =>
        terminal.Tell((output is null ? [] : await output.WriteAsync(value)).Select(warning => $"Warning: {warning}"));

    private int Print(object answer, IEnumerable<string> summary, OutputFile? output) =>
        given.GetValue(switches.Json)
            ? terminal.PrintJson(answer)
            : terminal.Print(output is null ? summary : summary.Append($"Written to {output.Path}"));
}
