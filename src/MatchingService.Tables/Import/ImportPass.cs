using MatchingService.Core;
using MatchingService.Tables.Import.Assembly;
using MatchingService.Tables.Import.Detection;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>
/// Takes the files once through three steps that run one way: detection proposes a mapping for each sheet that has none,
/// reading applies the mappings, and assembly joins the sides.
/// </summary>
internal sealed class ImportPass
{
    private readonly ImportOptions options;
    private readonly ImportBudget budget;
    private readonly ImportLog log;
    private readonly bool isOnTrial;
    private readonly Dictionary<string, Sheet> sheets;
    private readonly Detector detector;
    private readonly List<FileReport> reports = [];

    public ImportPass(IReadOnlyList<Upload> uploads, ImportOptions options, OpenedFiles files, ImportBudget budget, ImportLog log)
    {
        (this.options, this.budget, this.log, isOnTrial) = (options, budget, log, files.IsOnTrial);
        log.ThrowIfFaulty();
        var finder = new SheetFinder(options, new FileOpener(options, files, budget, log), log);
        (sheets, UnusedSheets) = (finder.Find(uploads), finder.Unused);
        detector = new Detector(sheets, options, budget, log);

        // With the participants' sheet open there is something to preview, so other faults wait for that.
        if (!HasSheet(Form.Participants))
        {
            log.ThrowIfFaulty();
        }
    }

    public IEnumerable<Sheet> Sheets => sheets.Values;

    public IReadOnlyList<Sheet> UnusedSheets { get; }

    public IReadOnlyDictionary<string, Finding> Findings => detector.Findings;

    public IReadOnlyList<FileReport> Reports => reports;

    public Mapping Mapping => Mapping.Of(file => Findings.GetValueOrDefault(file)?.Sheet.Mapping);

    public ImportView View => new(Mapping, [.. Form.Sheets.Where(Findings.ContainsKey).Select(file => SheetPreview.Of(file, Findings[file]))]);

    public bool HasSheet(string file) => sheets.ContainsKey(file);

    /// <summary>Runs a reading, and throws all the faults that it met.</summary>
    public T Complete<T>(Func<T> read)
        where T : class
    {
        var result = ImportLog.Attempt(read);
        log.ThrowIfFaulty(log.Faults.Total > 0 && !isOnTrial ? View : null);
        return result!;
    }

    public Outcome ReadAll()
    {
        var read = ReadSides();
        var sections = new Sections(Findings[Form.Participants].Sheet, budget, log);
        var sides = sections.Split(read);
        var assembler = new InstanceAssembler(budget, log) { SharedRanking = options[Form.SharedRanking], OffersLate = options.UsesRules };
        var instance = assembler.Timetables.Describe(
            assembler.Assemble(sides, ReadLinks()) with
            {
                Options = options[Form.Mechanism] is { } mechanism ? (options.Policy ?? new()) with { Mechanism = mechanism } : options.Policy,
            },
            options.Places,
            sections.TimesChosen.Length
        );
        var hasSeveralPlaces = instance.Participants.Any(person => (person.Places ?? instance.Options?.Places) > 1);
        var allocation = ReadAllocation(assembler.Participants, assembler.Teams, hasSeveralPlaces ? instance.Teams : null);
        instance = WithRulesChecked(instance);
        return new Outcome(RequestDraft.WithAllocation(instance, allocation), read.ToDictionary(side => side.Key, side => sides[side.Key]));
    }

    public Dictionary<string, RawSide> ReadSides()
    {
        var wasOpen = log.Faults.Total > 0;
        detector.Run();
        StopIf(wasOpen || Findings.Values.Any(finding => finding.Proposal?.IsOpen == true));

        var findings = detector.Findings;
        var people = findings[Form.Participants].Sheet;
        var sides = people.Mapping.Format is null ? [] : GlasgowFormat.Read(people.Sheet, people.Mapping, log);
        if (sides.Count > 0 && sides.Keys.FirstOrDefault(file => file != Form.Participants && HasSheet(file)) is { } twice)
        {
            throw log.Stop(
                twice,
                $"{people.Sheet.Title} is in the Glasgow format, which already holds the {twice}. Send it without a {twice}' file."
            );
        }

        reports.AddRange(sides.Select(side => FileReport.Of(side.Key, people, side.Value)));
        var teams = new KnownIds(
            findings.Where(file => file.Key is Form.Teams or Form.Quotas).SelectMany(file => file.Value.Sheet.OwnersAndSubjects)
        );
        foreach (var file in Form.Sheets.Where(file => file != Form.Linked && findings.ContainsKey(file) && !sides.ContainsKey(file)))
        {
            var sheet = Check(findings[file]);
            sides[file] = new SideReader(sheet, file == Form.Participants ? teams : new KnownIds(people.Owners), budget, log)
            {
                AreTeams = file == Form.Teams,
            }.Read();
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

    /// <remarks>The last argument is null unless people have several places.</remarks>
    public Dictionary<string, string[]>? ReadAllocation(IdBook participants, IdBook teams, IEnumerable<Team>? withTimes)
    {
        if (detector.LookAtAllocation(participants, teams, hasSeveralPlaces: withTimes is not null) is not { } finding)
        {
            return null;
        }

        StopIf(finding.Proposal?.IsOpen == true);
        reports.Add(FileReport.Of(Form.Allocation, Check(finding), side: null));
        var timesOf = withTimes?.SelectMany(team => team.Times ?? [], (team, time) => (team.Id, time)).ToLookup(own => own.Id, own => own.time);
        return AllocationAssembler.Assemble(finding.Sheet, participants, teams, timesOf, log);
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
    private MatchRequest WithRulesChecked(MatchRequest instance)
    {
        if (log.Faults.Total == 0 && RequestDraft.CheckOnlyRules(instance, log.Faults) is { } rules)
        {
            log.Warn(
                "best-fit-chosen",
                $"Rules that only '{Mechanism.BestFitName}' takes, which was therefore chosen",
                "It promises neither stability nor safe honesty.",
                rules
            );
            return instance with { Options = (instance.Options ?? new()) with { Mechanism = Mechanism.BestFitName } };
        }

        return instance;
    }

    private static void StopIf(bool isOpen)
    {
        if (isOpen)
        {
            throw new FileStoppedException();
        }
    }

    public sealed record Outcome(MatchRequest Request, Dictionary<string, RawSide> Sides);
}
