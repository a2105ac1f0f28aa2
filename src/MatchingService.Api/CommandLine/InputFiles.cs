using System.CommandLine;
using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Requests;
using MatchingService.Api.Runs;
using MatchingService.Core;
using MatchingService.Tables.Import;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Api.CommandLine;

/// <summary>Makes a JSON request of the files that a command names.</summary>
internal sealed class InputFiles
{
    private const string StandardInput = "-";

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Terminal terminal;
    private readonly RequestBody body;
    private readonly Limits limits;
    private readonly MemoryLease lease;
    private readonly List<(string Field, string Path)> sheets;
    private readonly List<KeyValuePair<string, string>> hints;
    private readonly KeyValuePair<string, string>[] mechanism;
    private readonly string? requestPath;
    private readonly string? resultPath;
    private readonly string? storedResultPath;
    private readonly string? revisionPath;
    private readonly string? repliesPath;
    private readonly OutputFile? savedMapping;
    private byte[]? piped;

    public InputFiles(ParseResult given, Switches switches, Terminal terminal, RequestBody body, Limits limits, MemoryLease lease)
    {
        (this.terminal, this.body, this.limits, this.lease) = (terminal, body, limits, lease);
        sheets =
        [
            .. switches
                .Files.Select(file => (Field: file.Key, Path: given.GetValue(file.Value)!))
                .Prepend((Field: Form.Workbook, Path: given.GetValue(switches.Source)!))
                .Where(file => file.Path is not null),
        ];
        hints = [.. switches.Hints.Select(hint => KeyValuePair.Create(hint.Key, given.GetValue(hint.Value)!)).Where(hint => hint.Value is not null)];
        hints.AddRange(given.GetValue(switches.UseRules) ? [new(Form.UseRules, "true")] : []);
        hints.AddRange(given.GetValue(switches.Strict) ? [new(Form.Strict, "true")] : []);
        mechanism = given.GetValue(switches.Mechanism) is { } name ? [new(Form.Mechanism, name)] : [];
        (storedResultPath, revisionPath, repliesPath) = (
            given.GetValue(switches.Result),
            given.GetValue(switches.Revision),
            given.GetValue(switches.Replies)
        );
        var named = sheets.Select(file => file.Path).Concat([storedResultPath, revisionPath, repliesPath]).OfType<string>().ToList();
        if (named.Count(path => path == StandardInput) > 1)
        {
            throw BadInput.At(BadInput.Root, $"Only one file can come from standard input. Give '{StandardInput}' once.");
        }

        Interview = new Interview(terminal with { CanAsk = terminal.CanAsk && !given.GetValue(switches.Json) && !named.Contains(StandardInput) });
        string[] read = [.. named.Select(path => path == StandardInput ? "/dev/stdin" : path)];
        requestPath = TakeJson(Form.Workbook, isPiped: given.GetValue(switches.Source) == StandardInput);
        resultPath = TakeJson(Form.Allocation, isPiped: sheets.Contains((Form.Allocation, StandardInput)) && LooksLikeJson(Read(StandardInput)));
        savedMapping = given.GetValue(switches.SaveMapping) is { } path ? new OutputFile(path, OutputFile.JsonOnly, read) : null;
        Paths = savedMapping is null ? read : [.. read, savedMapping.Path];
    }

    /// <summary>All that it reads or writes.</summary>
    public IReadOnlyList<string> Paths { get; }

    public Interview Interview { get; }

    public ArraySegment<byte> ReadRequest()
    {
        if (requestPath is null)
        {
            var imported = Import();
            terminal.Tell(imported.Files.Select(Summaries.Of));
            return JsonSerializer.SerializeToUtf8Bytes(imported.Instance, ApiJson.Options);
        }

        var fields = sheets.ConvertAll(file => file.Field);
        var needless = fields.Contains(Form.Allocation)
            ? fields.Except([Form.Allocation, Form.Mapping])
            : fields.Concat(hints.Where(hint => !IsForReplies(hint)).Select(hint => hint.Key));
        return needless.FirstOrDefault() is { } field
            ? throw BadInput.At(
                Switches.NameFor(field),
                $"This is for spreadsheets, and {Wording.Quote(requestPath)} is a whole request. Give one or the other."
            )
            : ReadJson(requestPath);
    }

    public ArraySegment<byte> ReadRevision() => revisionPath is null ? "{}"u8.ToArray() : ReadJson(revisionPath);

    /// <summary>Null when no file of them is named.</summary>
    public RepliesImport? ReadReplies(Round round) =>
        repliesPath is null
            ? null
            : RepliesReader.Read(Upload((RepliesReader.FormField, repliesPath)), hints.Where(IsForReplies), round, NewBudget());

    public MatchingResult ReadStoredResult()
    {
        var file = Read(storedResultPath!);
        try
        {
            var bytes = body.AsUtf8(file);
            var result = StoredResultReader.ReadWhatIsKnown(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
            return result.Assignments.Contains(null) || result.Teams.Contains(null) ? throw new JsonException() : result;
        }
        catch (Exception error) when (error is JsonException or InvalidInputException)
        {
            throw BadInput.At(
                "--result",
                $"{Wording.Quote(storedResultPath!)} is not a result in JSON. To write one, give solve --output result.json"
            );
        }
    }

    public ImportResult Import()
    {
        if (requestPath is not null || sheets.Count == 0)
        {
            throw BadInput.At(
                BadInput.Root,
                requestPath is null
                    ? "No file is named. Give a JSON request or a workbook, or --participants FILE."
                    : $"{Wording.Quote(requestPath)} is JSON already, and needs no import."
            );
        }

        var imported = Answering(Importer.Import);
        terminal.Tell(Summaries.Of(imported.Doubts));
        Note(imported.Mapping, imported.Warnings);
        return imported;
    }

    /// <summary>For an allocation that did not come with the request. A result brings its seed and mechanism along.</summary>
    public void AddAllocation(RequestDraft request)
    {
        if (resultPath is not null)
        {
            var result = ReadResult(resultPath);
            var rows = result.Assignments.ToLookup(row => row.Participant);
            request.Allocation = rows.ToDictionary(
                hers => hers.Key,
                hers => hers.OrderBy(row => row.Pick).Select(row => row.Team).OfType<string>().ToArray()
            );
            foreach (var twice in rows.Where(hers => hers.DistinctBy(row => row.Pick).Count() < hers.Count()))
            {
                request.Faults.Add("--allocation", $"Participant {Wording.Quote(twice.Key)} is in the result twice. Keep one.");
            }

            var own = request.Options;
            request.Options = own with { LotterySeed = own.LotterySeed ?? result.LotterySeed, Mechanism = own.Mechanism ?? result.Mechanism };
        }
        else if (requestPath is not null && sheets.Count > 0 && request.Faults.Total == 0)
        {
            var imported = Answering((uploads, fields, budget) => Importer.ImportAllocation(uploads, request, fields, budget));
            Note(imported.Mapping, imported.Warnings);
            request.Allocation = imported.Places;
        }
        else if (request.Allocation is null && request.Faults.Total == 0)
        {
            throw BadInput.At("--allocation", "There is no allocation to judge. Name its file here.");
        }
    }

    private static bool LooksLikeJson(byte[] bytes) => bytes.AsSpan().TrimStart("\uFEFF \t\r\n"u8).StartsWith("{"u8);

    private ImportBudget NewBudget() => limits.ForImport(lease, CancellationToken.None);

    private bool IsForReplies(KeyValuePair<string, string> hint) => repliesPath is not null && hint.Key == RepliesReader.EncodingField;

    private Upload Upload((string Field, string Path) file) =>
        new(file.Field, file.Path == StandardInput ? "standard input" : Path.GetFileName(file.Path), Read(file.Path));

    private byte[] Read(string path)
    {
        if (path == StandardInput)
        {
            return piped ??= ReadPiped();
        }

        return File.Exists(path)
            ? File.ReadAllBytes(path)
            : throw BadInput.At(BadInput.Root, $"There is no {(path.StartsWith('-') ? "option" : "file")} '{path}'. Check its spelling.");
    }

    private byte[] ReadPiped()
    {
        using var copy = new MemoryStream();
        terminal.Input.CopyTo(copy);
        return copy.ToArray();
    }

    private ArraySegment<byte> ReadJson(string path)
    {
        var bytes = Read(path);
        try
        {
            return body.AsUtf8(bytes);
        }
        catch (InvalidInputException refusal)
        {
            throw BadInput.At(BadInput.Root, $"{Wording.Quote(path)} cannot be read as JSON. {refusal.Faults[0].Message}");
        }
    }

    private Placements ReadResult(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Placements>(ReadJson(path), Strict) is { } result && !result.Assignments.Contains(null)
                ? result
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw BadInput.At(
                "--allocation",
                $"{Wording.Quote(path)} is not a result, at line {(error.LineNumber ?? 0) + 1}. It needs \"assignments\", each with a \"participant\" and a \"team\"."
            );
        }
    }

    private string? TakeJson(string field, bool isPiped)
    {
        var file = sheets.Find(file => file.Field == field && (isPiped || file.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)));
        sheets.Remove(file);
        return file.Path;
    }

    /// <summary>Imports again after each answer. A question that stays open leaves its proposal in the saved mapping.</summary>
    private T Answering<T>(Func<IReadOnlyList<Upload>, IEnumerable<KeyValuePair<string, string>>, ImportBudget, T> import)
    {
        var (uploads, answers, heldBefore) = (sheets.ConvertAll(Upload), Interview.Answers, lease.Held);
        while (true)
        {
            try
            {
                var imported = import(
                    uploads.FindAll(upload => !answers.ContainsKey(upload.Field)),
                    answers.UnionBy(hints.Concat(mechanism), field => field.Key),
                    NewBudget()
                );
                Interview.TellHowToKeep();
                return imported;
            }
            catch (ImportException refusal) when (refusal.View is not null || refusal.Questions.Count > 0)
            {
                lease.Shrink(lease.Held - heldBefore);
                if (!Interview.Ask(refusal))
                {
                    Note(refusal.View?.Mapping, []);
                    throw;
                }
            }
        }
    }

    private void Note(Mapping? mapping, IReadOnlyList<DataWarning> warnings)
    {
        if (mapping is not null)
        {
            savedMapping?.WriteToEdit(mapping);
        }

        terminal.Tell(Summaries.Of(warnings));
    }

    /// <summary>The part of a result that is taken on trust. The rest is worked out again.</summary>
    private sealed record Placements(Placement[] Assignments, string? LotterySeed = null, string? Mechanism = null);

    private sealed record Placement(string Participant, string? Team, int? Pick = null);
}
