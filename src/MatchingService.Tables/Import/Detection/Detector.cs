using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>
/// Proposes a mapping for each sheet that has none. Each sheet's ids are evidence for the others, so the teams' is looked
/// at once on trial before the participants', and once after.
/// </summary>
internal sealed class Detector(Dictionary<string, Sheet> sheets, ImportOptions options, ImportBudget budget, ImportLog log)
{
    private const int TrialRows = 100_000;

    private readonly Dictionary<string, Finding> findings = [];

    public IReadOnlyDictionary<string, Finding> Findings => findings;

    public void Run()
    {
        var quotas = Look(Form.Quotas, sheet => QuotaDetector.Propose(Context(SideKind.Teams, Form.Quotas, sheet, log)));
        Look(Form.Caps, sheet => QuotaDetector.Propose(Context(SideKind.Caps, Form.Caps, sheet, log)));
        if (sheets[Form.Participants].Format == GlasgowFormat.Name)
        {
            Look(Form.Participants, sheet => GlasgowDetector.Propose(sheet, log));
            return;
        }

        var withQuotas = OwnersOf(quotas);
        var trial = LookAtTeams(new ImportLog(), withQuotas, KnownIds.None, TrialRows);
        var teams = withQuotas.Or(OwnersOf(trial));
        var participants = Look(Form.Participants, sheet =>
            SideDetector.Propose(
                Context(SideKind.Participants, Form.Participants, sheet, log) with
                {
                    KnownOwners = OptionsOf(trial),
                    KnownOptions = teams,
                    AreOptionsDeclared = true,
                    ReservedTags = [.. new[] { quotas, trial }.SelectMany(ReservedTagsOf)],
                    Times = [.. new[] { quotas, trial }.SelectMany(finding => TimeColumns.NamedIn(finding?.Sheet)).DistinctBy(Ids.Key)],
                }
            )
        );
        Look(Form.Linked, sheet =>
            LinkedDetector.Propose(
                Context(SideKind.Participants, Form.Linked, sheet, log) with
                {
                    KnownOwners = OwnersOf(participants),
                    KnownOptions = teams.Or(OptionsOf(participants)),
                }
            )
        );
        LookAtTeams(log, withQuotas.Or(OptionsOf(participants)), OwnersOf(participants), int.MaxValue);
    }

    /// <summary>An allocation is looked at last, when everyone's id is settled.</summary>
    public Finding? LookAtAllocation(IDeclaredIds participants, IDeclaredIds teams, bool hasSeveralPlaces) =>
        Look(Form.Allocation, sheet =>
            AllocationDetector.Propose(
                new SheetContext(Form.Allocation, SideKind.Participants, sheet, options, budget, log)
                {
                    KnownOwners = new(participants.DeclaredIds),
                    KnownOptions = new(teams.DeclaredIds),
                },
                hasSeveralPlaces
            )
        );

    private static KnownIds OwnersOf(Finding? finding) =>
        finding is { IsEvidence: true } ? new KnownIds(finding.Sheet.OwnersAndSubjects) : KnownIds.None;

    private static KnownIds OptionsOf(Finding? finding)
    {
        if (finding is not { IsEvidence: true, Sheet: var sheet })
        {
            return KnownIds.None;
        }

        int[] columns =
        [
            .. sheet.IndexesOf(RoleKind.Choice),
            .. sheet.IndexesOf(RoleKind.ChoiceAt),
            .. sheet.IndexesOf(RoleKind.Ranking),
            .. sheet.IndexesOf(RoleKind.Listed),
        ];
        var cells = sheet.Rows.SelectMany(row => columns.Select(column => row[column].Text)).Distinct();
        var lists = (sheet.Mapping.Separator ?? sheet.Mapping.TieSeparator) is { } separator
            ? cells.SelectMany(text => ListCell.Split(text, separator)).Select(part => part.Trim())
            : cells;
        var names = lists.SelectMany(text => Column.Parts(text).Skip(1)).Where(text => !CellWords.IsNoAnswer(text));
        return new KnownIds(names.Concat(sheet.Options().Select(option => option.Text)));
    }

    private static IEnumerable<string> ReservedTagsOf(Finding? finding) =>
        (finding?.Sheet.Columns.Select(column => column.Role) ?? [])
            .Concat(finding?.Proposal?.Suggested.Values.AsEnumerable() ?? [])
            .Where(role => role.Kind == RoleKind.Reserve)
            .Select(role => role.Argument!);

    private Finding? LookAtTeams(ImportLog teamsLog, KnownIds owners, KnownIds listed, int mostRows) =>
        Look(
            Form.Teams,
            sheet => SideDetector.Propose(Context(SideKind.Teams, Form.Teams, sheet, teamsLog) with { KnownOwners = owners, KnownOptions = listed }),
            mostRows
        );

    private Finding? Look(string file, Func<Sheet, Proposal> propose, int mostRows = int.MaxValue)
    {
        if (!sheets.TryGetValue(file, out var sheet))
        {
            return null;
        }

        sheet = sheet.Rows.Count > mostRows ? sheet with { Rows = [.. sheet.Rows.Take(mostRows)] } : sheet;
        var proposal = options.Mapping.For(file) is null ? propose(sheet) : null;
        var mapping = options.Mapping.For(file)
            ?? proposal!.ToMapping() with
            {
                Sheet = sheet.Name,
                Delimiter = Form.Delimiters.FirstOrDefault(known => known.Value == sheet.Delimiter).Key,
                Encoding = sheet.Name is null ? options["encoding"] : null,
            };
        return findings[file] = new Finding(new MappedSheet(sheet, mapping, budget), proposal);
    }

    private SheetContext Context(SideKind kind, string file, Sheet sheet, ImportLog fileLog)
    {
        var texts = sheets.Where(other => other.Key != file).SelectMany(other => other.Value.DistinctTexts);
        return new SheetContext(file, kind, sheet, options, budget, fileLog)
        {
            Elsewhere = new KnownIds(texts.Select(text => text.EndsWith(']') ? Heading.Of(text).Option : text).SelectMany(Column.Parts))
            {
                IsHearsay = true,
            },
            AwaitsAnswer = file == Form.Teams && findings.GetValueOrDefault(Form.Participants)?.Proposal?.AreIdsOpen == true,
            HasTeamSheet = sheets.ContainsKey(Form.Teams),
            HasQuotaSheet = sheets.ContainsKey(Form.Quotas),
            HasCapSheet = sheets.ContainsKey(Form.Caps),
        };
    }
}

/// <summary>A sheet with its mapping.</summary>
/// <param name="Sheet">Seen through that mapping.</param>
/// <param name="Proposal">How detection came to it; null when the user gave it.</param>
internal sealed record Finding(MappedSheet Sheet, Proposal? Proposal)
{
    public bool IsEvidence => Proposal is null or { AreIdsOpen: false, IsGuess: false };
}
