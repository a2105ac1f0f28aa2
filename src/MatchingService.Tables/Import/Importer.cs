using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Tables.Import.Assembly;
using MatchingService.Tables.Import.Doubts;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Questions;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>An allocation read from a spreadsheet.</summary>
internal sealed record AllocationImport
{
    /// <summary>As /verifications takes it: participant ids with their team ids, or null for the unplaced. Several places are an array.</summary>
    public required IReadOnlyDictionary<string, object?> Allocation { get; init; }

    [JsonIgnore]
    public Dictionary<string, string[]> Places =>
        Allocation.ToDictionary(own => own.Key, own => own.Value as string[] ?? (own.Value is string team ? [team] : []));

    /// <summary>How the file was read.</summary>
    public required FileReport File { get; init; }

    /// <summary>Whatever was left out or assumed.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    /// <summary>The mapping that was used.</summary>
    public required Mapping Mapping { get; init; }
}

/// <summary>
/// Turns administrators' files into an instance, and then has the reading checked. It would rather ask than misread, and
/// reports whatever it left out or assumed.
/// </summary>
internal sealed class Importer
{
    private readonly ImportLog log = new();
    private readonly OpenedFiles files = new();
    private readonly IReadOnlyList<Upload> uploads;
    private readonly ImportBudget budget;
    private readonly ImportOptions options;

    private Importer(IReadOnlyList<Upload> sent, IEnumerable<KeyValuePair<string, string>> fields, ImportBudget budget, bool needsParticipants)
    {
        this.budget = budget;
        sent = [.. sent.Select(upload => upload with { Field = upload.Field.ToLowerInvariant() })];
        var areSettings = sent.ToLookup(upload => upload.Field is Form.Mapping or Form.Policy);
        string TextOf(Upload file) => ImportLog.Attempt(() => TextDecoder.Decode(file, legacy: null, budget, log).Text) ?? "";
        options = new ImportOptions([.. fields, .. areSettings[true].Select(file => KeyValuePair.Create(file.Field, TextOf(file)))], log);
        uploads = [.. areSettings[false]];
        CheckUploads(needsParticipants);
        log.ThrowIfFaulty();
    }

    /// <exception cref="ImportException">The files have faults, or leave a question open.</exception>
    /// <exception cref="ImportLimitException">They are too large.</exception>
    public static ImportResult Import(IReadOnlyList<Upload> uploads, IEnumerable<KeyValuePair<string, string>> fields, ImportBudget budget) =>
        new Importer(uploads, fields, budget, needsParticipants: true).ImportAll();

    /// <summary>Reads only an allocation, and matches it to ids that are known already.</summary>
    public static AllocationImport ImportAllocation(
        IReadOnlyList<Upload> uploads,
        RequestDraft request,
        IEnumerable<KeyValuePair<string, string>> fields,
        ImportBudget budget
    )
    {
        var importer = new Importer(uploads, fields, budget, needsParticipants: false);
        var (log, pass) = (importer.log, importer.Begin());
        return pass.Complete(() =>
            new AllocationImport
            {
                Allocation = pass.ReadAllocation(
                            IdBook.Of(request.Participants, budget, log),
                            IdBook.Of(request.Teams, budget, log),
                            request.HasSeveralPlaces ? request.TeamsWithRules : null
                        )!
                    .ToDictionary(own => own.Key, own => own.Value is [_, _, ..] ? own.Value : (object?)own.Value.FirstOrDefault()),
                File = pass.Reports[0],
                Warnings = log.Warnings,
                Mapping = pass.Mapping,
            }
        );
    }

    private ImportPass Begin() => new(uploads, options, files, budget, log);

    private ImportResult ImportAll()
    {
        var questioner = new Questioner(new Trials(uploads, files, budget), options);
        var (pass, (request, sides)) = Read(questioner);
        var areTeamsListed = sides.Any(side => side.Key is Form.Teams or Form.Quotas && side.Value.Lists.Count > 0);
        var lacking = areTeamsListed ? Form.Quotas : Form.Teams;
        var spare = pass.UnusedSheets.Where(sheet =>
            sheet.File.Field == Form.Workbook && !pass.HasSheet(lacking) && options[Form.SheetField(lacking)] is null
        );
        var doubts = (
            SheetDoubts.Holding(lacking, spare, request) is [_, ..] sheets ? [questioner.PoseSheets(lacking, sheets)] : Array.Empty<Doubt>()
        ).Concat(
            from file in Form.Sheets
            where sides.TryGetValue(file, out var side) && side.Mapping.Format is null
            from suspicion in Inspection.Of(file, pass.Findings[file].Sheet, sides[file], request, areTeamsListed)
            select questioner.Pose(file, suspicion, pass.Findings[file])
        );
        if (options.IsStrict && doubts.FirstOrDefault() is { } first)
        {
            // The others may follow from it.
            log.Ask(first);
            log.ThrowIfFaulty(pass.View);
        }

        var (mapping, preview) = pass.View;
        return new ImportResult
        {
            Instance = request,
            Files = pass.Reports,
            Doubts = options.IsStrict ? [] : [.. doubts],
            Warnings = log.Warnings,
            Mapping = mapping,
            Preview = preview,
        };
    }

    private (ImportPass Pass, ImportPass.Outcome Outcome) Read(Questioner questioner)
    {
        ImportPass? pass = null;
        try
        {
            WarnOfUnsent(pass = Begin());
            return (pass, pass.Complete(pass.ReadAll));
        }
        catch (ImportException refusal)
        {
            throw refusal.Questions.Count > 0 || pass is null ? questioner.WithTriedAnswers(refusal) : questioner.WithWayOut(refusal, pass.Findings);
        }
    }

    private void WarnOfUnsent(ImportPass pass)
    {
        foreach (var unsent in Form.Sheets.Where(file => log.Faults.Total == 0 && options.Mapping.For(file) is not null && !pass.HasSheet(file)))
        {
            log.Warn("field-unused", "Fields that had no effect", "Check that no file is missing.", $"the mapping of the {unsent}");
        }
    }

    private void CheckUploads(bool needsParticipants)
    {
        foreach (var same in uploads.GroupBy(upload => upload.Field))
        {
            if (!Form.Files.Contains(same.Key))
            {
                log.Fault(Wording.Shorten(same.Key), ImportOptions.DescribeUnknown(same.Key));
            }
            else if (same.Count() > 1)
            {
                log.Fault(same.Key, $"There are {same.Count()} files for \"{same.Key}\". Join them into one.");
            }
        }

        if (needsParticipants && log.Faults.Total == 0 && !uploads.Any(upload => upload.Field is Form.Participants or Form.Workbook))
        {
            log.Fault(
                Form.Participants,
                "The participants' preferences are missing. Send a file as \"participants\", or a \"workbook\" with a sheet of that name."
            );
        }
    }
}
