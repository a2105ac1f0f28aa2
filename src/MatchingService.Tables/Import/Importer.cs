using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Import.Layouts;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>What the files hold, and how they were read. The allocation is null unless one was given.</summary>
internal sealed record ImportedData(
    IReadOnlyList<Team> Teams,
    IReadOnlyList<Participant> Participants,
    IReadOnlyDictionary<string, string?>? Allocation,
    IReadOnlyList<FileReport> Files,
    IReadOnlyList<DataWarning> Warnings
);

/// <summary>An allocation read from a spreadsheet.</summary>
internal sealed record AllocationImport
{
    /// <summary>As /verifications takes it: participant ids with their team ids, or null for the unplaced.</summary>
    public required IReadOnlyDictionary<string, string?> Allocation { get; init; }

    /// <summary>How the file was read.</summary>
    public required FileReport File { get; init; }

    /// <summary>Whatever was left out or assumed.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }
}

/// <summary>
/// Turns administrators' files into an instance. Bytes become sheets, a sheet becomes one side's raw lists, and the
/// sides are joined. It would rather refuse than misread, and reports whatever it left out or assumed.
/// </summary>
internal sealed class Importer
{
    private const int TrialRows = 100_000;

    private readonly ImportLog log = new();
    private readonly ImportOptions options;
    private readonly Dictionary<string, Sheet> sheets;

    private Importer(
        IReadOnlyList<Upload> uploads,
        IEnumerable<KeyValuePair<string, string>> fields,
        ImportBudget budget,
        bool needsParticipants = true
    )
    {
        options = new ImportOptions(fields, log);
        uploads = [.. uploads.Select(upload => upload with { Field = upload.Field.ToLowerInvariant() })];
        CheckUploads(uploads, needsParticipants);
        log.ThrowIfFaulty();
        sheets = new SheetFinder(options, budget, log).Find(uploads);
        log.ThrowIfFaulty();
    }

    /// <exception cref="ImportException">The files have faults, or leave a question open.</exception>
    /// <exception cref="ImportLimitException">They are too large.</exception>
    public static ImportedData Import(IReadOnlyList<Upload> uploads, IEnumerable<KeyValuePair<string, string>> fields, ImportBudget budget)
    {
        var importer = new Importer(uploads, fields, budget);
        var data = ImportLog.Attempt(() => importer.Read(budget));
        importer.log.ThrowIfFaulty();
        return data!;
    }

    /// <summary>Reads only an allocation, and matches it to ids that are known already.</summary>
    public static AllocationImport ImportAllocation(
        Upload upload,
        IDeclaredIds participants,
        IDeclaredIds teams,
        IEnumerable<KeyValuePair<string, string>> fields,
        ImportBudget budget
    )
    {
        var importer = new Importer([upload], fields, budget, needsParticipants: false);
        var log = importer.log;
        var import = ImportLog.Attempt(() =>
        {
            var (read, places) = ListSheets.ReadAllocation(
                importer.sheets[Form.Allocation],
                IdBook.Of(participants, budget, log),
                IdBook.Of(teams, budget, log),
                log
            );
            return new AllocationImport
            {
                Allocation = places,
                File = FileReport.Of(Form.Allocation, read),
                Warnings = log.Warnings,
            };
        });
        log.ThrowIfFaulty();
        return import!;
    }

    private static KnownIds OwnersOf(RawSide? side) =>
        side is null or { IsGuess: true } ? KnownIds.None : new KnownIds(side.Lists.Select(list => list.Owner.Text));

    private static KnownIds OptionsOf(RawSide? side) =>
        side is null or { IsGuess: true } ? KnownIds.None : new KnownIds(side.Mentions.Select(cell => cell.Text));

    private ImportedData Read(ImportBudget budget)
    {
        var quotas = sheets.TryGetValue(Form.Quotas, out var quotaSheet)
            ? ImportLog.Attempt(() => ListSheets.ReadQuotas(quotaSheet, Elsewhere(Form.Quotas), log))
            : null;
        var (participants, teams) = sheets[Form.Participants].Format == GlasgowFormat.Name ? ReadGlasgow() : ReadSides(OwnersOf(quotas));
        if (participants is null || (teams is null && sheets.ContainsKey(Form.Teams)) || (quotas is null && quotaSheet is not null))
        {
            throw new FileStoppedException();
        }

        var assembler = new InstanceAssembler(budget, log) { SharedRanking = options[Form.SharedRanking] };
        var instance = assembler.Assemble(participants, teams, quotas);
        var allocation = sheets.TryGetValue(Form.Allocation, out var sheet)
            ? ListSheets.ReadAllocation(sheet, assembler.Participants, assembler.Teams, log)
            : default;
        (string Role, RawSide? Side)[] read =
        [
            (Form.Participants, participants),
            (Form.Teams, teams),
            (Form.Quotas, quotas),
            (Form.Allocation, allocation.Read),
        ];
        return new ImportedData(
            instance.Teams,
            instance.Participants,
            allocation.Places,
            [.. read.Where(file => file.Side is not null).Select(file => FileReport.Of(file.Role, file.Side!))],
            log.Warnings
        );
    }

    /// <summary>Each side's ids help to read the other's sheet, so the teams' is read once on trial before the participants', and once after.</summary>
    private (RawSide? Participants, RawSide? Teams) ReadSides(KnownIds teamsWithQuotas)
    {
        RawSide? ReadSide(SideKind kind, Sheet? sheet, ImportLog sideLog, KnownIds owners, KnownIds listed) =>
            sheet is null
                ? null
                : ImportLog.Attempt(() =>
                    LayoutFinder.Read(
                        new SideContext(kind, sheet, options, sideLog)
                        {
                            KnownOwners = owners,
                            KnownOptions = listed,
                            Elsewhere = Elsewhere(kind.Field),
                        }
                    )
                );

        var teams = sheets.GetValueOrDefault(Form.Teams);
        var trial = ReadSide(
            SideKind.Teams,
            teams is null ? null : teams with { Rows = [.. teams.Rows.Take(TrialRows)] },
            new ImportLog(),
            teamsWithQuotas,
            KnownIds.None
        );
        var participants = ReadSide(SideKind.Participants, sheets[Form.Participants], log, OptionsOf(trial), teamsWithQuotas.Or(OwnersOf(trial)));
        return (participants, ReadSide(SideKind.Teams, teams, log, teamsWithQuotas.Or(OptionsOf(participants)), OwnersOf(participants)));
    }

    private (RawSide?, RawSide?) ReadGlasgow() =>
        sheets.ContainsKey(Form.Teams)
            ? throw log.Stop(
                Form.Teams,
                $"{sheets[Form.Participants].Title} is in the Glasgow format, which already holds the teams. Send it without a teams' file."
            )
            : GlasgowFormat.Read(sheets[Form.Participants], log);

    private KnownIds Elsewhere(string role) =>
        new(
            sheets
                .Where(other => other.Key != role)
                .SelectMany(other => other.Value.DistinctTexts)
                .Select(MatrixLayout.OptionIn)
                .SelectMany(ListLayouts.Parts)
        )
        {
            IsHearsay = true,
        };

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
