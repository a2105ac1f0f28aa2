using MatchingService.Core;
using MatchingService.Tables.Import.Assembly;
using MatchingService.Tables.Import.Detection;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>An allocation read from a spreadsheet.</summary>
internal sealed record AllocationImport
{
    /// <summary>As /verifications takes it: participant ids with their team ids, or null for the unplaced.</summary>
    public required IReadOnlyDictionary<string, string?> Allocation { get; init; }

    /// <summary>How the file was read.</summary>
    public required FileReport File { get; init; }

    /// <summary>Whatever was left out or assumed.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    /// <summary>The mapping that was used.</summary>
    public required Mapping Mapping { get; init; }
}

/// <summary>
/// Turns administrators' files into an instance, in three steps that run one way: detection proposes a mapping for each
/// sheet that has none, reading applies the mappings, and assembly joins the sides. It would rather ask than misread,
/// and reports whatever it left out or assumed.
/// </summary>
internal sealed class Importer
{
    private readonly ImportLog log = new();
    private readonly ImportBudget budget;
    private readonly ImportOptions options;
    private readonly Detector detector;
    private readonly List<FileReport> reports = [];

    private Importer(
        IReadOnlyList<Upload> uploads,
        IEnumerable<KeyValuePair<string, string>> fields,
        ImportBudget budget,
        bool needsParticipants = true
    )
    {
        this.budget = budget;
        uploads = [.. uploads.Select(upload => upload with { Field = upload.Field.ToLowerInvariant() })];
        var mappings = uploads
            .Where(upload => upload.Field == Form.Mapping)
            .Select(file => ImportLog.Attempt(() => TextDecoder.Decode(file, legacy: null, budget, log).Text) ?? "");
        options = new ImportOptions([.. fields, .. mappings.Select(text => KeyValuePair.Create(Form.Mapping, text))], log);
        uploads = [.. uploads.Where(upload => upload.Field != Form.Mapping)];
        CheckUploads(uploads, needsParticipants);
        log.ThrowIfFaulty();
        var sheets = new SheetFinder(options, budget, log).Find(uploads);
        detector = new Detector(sheets, options, budget, log);

        // With the participants' sheet open there is something to preview, so other faults wait for that.
        if (!sheets.ContainsKey(Form.Participants))
        {
            log.ThrowIfFaulty();
        }

        foreach (
            var unsent in Form.Sheets.Where(file =>
                needsParticipants && log.Faults.Total == 0 && options.Mapping.For(file) is not null && !sheets.ContainsKey(file)
            )
        )
        {
            log.Warn("field-unused", "Fields that had no effect", "Check that no file is missing.", $"the mapping of the {unsent}");
        }
    }

    /// <exception cref="ImportException">The files have faults, or leave a question open.</exception>
    /// <exception cref="ImportLimitException">They are too large.</exception>
    public static ImportResult Import(IReadOnlyList<Upload> uploads, IEnumerable<KeyValuePair<string, string>> fields, ImportBudget budget)
    {
        var importer = new Importer(uploads, fields, budget);
        return importer.Complete(importer.ImportAll);
    }

    /// <summary>Reads only an allocation, and matches it to ids that are known already.</summary>
    public static AllocationImport ImportAllocation(
        IReadOnlyList<Upload> uploads,
        IDeclaredIds participants,
        IDeclaredIds teams,
        IEnumerable<KeyValuePair<string, string>> fields,
        ImportBudget budget
    )
    {
        var importer = new Importer(uploads, fields, budget, needsParticipants: false);
        var log = importer.log;
        return importer.Complete(() =>
            new AllocationImport
            {
                Allocation = importer.ReadAllocation(IdBook.Of(participants, budget, log), IdBook.Of(teams, budget, log))!,
                File = importer.reports[0],
                Warnings = log.Warnings,
                Mapping = importer.View.Mapping,
            }
        );
    }

    private ImportView View => ImportView.Of(detector.Findings);

    private T Complete<T>(Func<T> import)
        where T : class
    {
        var result = ImportLog.Attempt(import);
        log.ThrowIfFaulty(log.Faults.Total > 0 ? View : null);
        return result!;
    }

    private ImportResult ImportAll()
    {
        var wasInDoubt = log.Faults.Total > 0;
        detector.Run();
        StopIf(wasInDoubt || detector.Findings.Values.Any(finding => finding.Proposal?.HasDoubt == true));

        var sides = ReadSides();
        var assembler = new InstanceAssembler(budget, log) { SharedRanking = options[Form.SharedRanking], OffersLate = options.UsesRules };
        var instance = assembler.Assemble(sides, ReadLinks());
        var allocation = ReadAllocation(assembler.Participants, assembler.Teams);
        CheckRules(instance);
        var (mapping, preview) = View;
        return new ImportResult
        {
            Instance = instance with { Allocation = allocation },
            Files = reports,
            Warnings = log.Warnings,
            Mapping = mapping,
            Preview = preview,
        };
    }

    private Dictionary<string, RawSide> ReadSides()
    {
        var findings = detector.Findings;
        var people = findings[Form.Participants].Sheet;
        var sides = people.Mapping.Format is null ? [] : GlasgowFormat.Read(people.Sheet, people.Mapping, log);
        if (sides.Count > 0 && sides.Keys.FirstOrDefault(file => file != Form.Participants && detector.HasSheet(file)) is { } twice)
        {
            throw log.Stop(
                twice,
                $"{people.Sheet.Title} is in the Glasgow format, which already holds the {twice}. Send it without a {twice}' file."
            );
        }

        reports.AddRange(sides.Select(side => FileReport.Of(side.Key, people, side.Value)));
        var teams = new KnownIds(findings.Where(file => file.Key is Form.Teams or Form.Quotas).SelectMany(file => file.Value.Sheet.Owners));
        foreach (var file in Form.Sheets.Where(file => file != Form.Linked && findings.ContainsKey(file) && !sides.ContainsKey(file)))
        {
            var sheet = Check(findings[file]);
            sides[file] = new SideReader(sheet, file == Form.Participants ? teams : new KnownIds(people.Owners), budget, log).Read();
            reports.Add(FileReport.Of(file, sheet, sides[file]));
        }

        return sides;
    }

    private List<RawLink> ReadLinks()
    {
        if (!detector.Findings.TryGetValue(Form.Linked, out var finding))
        {
            return [];
        }

        reports.Add(FileReport.Of(Form.Linked, Check(finding), side: null));
        return LinkedReader.Read(finding.Sheet, log);
    }

    private OrderedDictionary<string, string?>? ReadAllocation(IdBook participants, IdBook teams)
    {
        if (detector.LookAtAllocation(participants, teams) is not { } finding)
        {
            return null;
        }

        StopIf(finding.Proposal?.HasDoubt == true);
        reports.Add(FileReport.Of(Form.Allocation, Check(finding), side: null));
        return AllocationAssembler.Assemble(finding.Sheet, participants, teams, log);
    }

    /// <summary>Stops unless the sheet fits its mapping, and warns of what that leaves out.</summary>
    private MappedSheet Check(Finding finding)
    {
        var (sheet, faultsBefore) = (finding.Sheet, log.Faults.Total);
        SideReader.CheckHeadings(sheet, log);
        if (sheet.Rows.Count == 0)
        {
            log.Fault(sheet.Sheet.File.Field, $"{sheet.Sheet.Title} has no rows of data. Check the mapping's \"headerRow\".");
        }

        StopIf(log.Faults.Total > faultsBefore);
        LeftOut.Report(sheet, finding.Proposal?.KnownRows ?? [], log);
        return sheet;
    }

    /// <summary>Each cell may be right, and the rules still not fit together. The core says so, and names the party.</summary>
    private void CheckRules(MatchRequest instance)
    {
        if (log.Faults.Total == 0)
        {
            RequestDraft.CheckOnlyRules(instance, log.Faults);
        }
    }

    private static void StopIf(bool hasDoubt)
    {
        if (hasDoubt)
        {
            throw new FileStoppedException();
        }
    }

    private void CheckUploads(IReadOnlyList<Upload> uploads, bool needsParticipants)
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
