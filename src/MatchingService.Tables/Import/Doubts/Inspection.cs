using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Something about a sheet's reading that a person should look at, with the changes to its mapping that might mend it.</summary>
internal sealed record Suspicion(string Code, string Message, IEnumerable<(string Label, SheetMapping Mapping)> Changes);

/// <summary>A column as the check sees it: its heading, and the answers in its first rows.</summary>
internal sealed record SeenColumn(int Index, string Label, Heading Heading, List<string> Values)
{
    public bool HoldsWholeNumbers => Values.Count > 0 && Values.TrueForAll(text => Numerals.Seats(text) is not null);

    public double Share(Func<string, bool> test) => Values.Count == 0 ? 0 : (double)Values.Count(test) / Values.Count;
}

/// <summary>
/// Checks a reading as the certificate checks an allocation. It sees a sheet, its mapping and the request that came of them,
/// and nothing of how the mapping was chosen.
/// </summary>
internal sealed class Inspection
{
    private const int MostRows = 500;
    private const int MostColumns = 500;

    private Inspection(string file, MappedSheet sheet, RawSide side, MatchRequest request, bool areTeamsListed)
    {
        (File, Sheet, Side, Request) = (file, sheet, side, request);
        InventsTeams = file == Form.Participants && !areTeamsListed;
        var teams = request.Teams.Select(team => team.Id).Concat(request.Teams.Select(team => team.Subject).OfType<string>());
        Options = new KnownIds(file == Form.Participants ? teams : request.Participants.Select(person => person.Id));
        Rows = sheet.Rows[..Math.Min(MostRows, sheet.Rows.Count)];
        Columns =
        [
            .. Enumerable.Range(0, Math.Min(MostColumns, Rows.Max(row => row.Texts.Length))).Select(See).Where(column => column.Values.Count > 0),
        ];
        var used = sheet.Columns.Where(column => column.Role.Kind != RoleKind.Ignore).Select(column => column.Index).ToHashSet();
        Unused = Columns.FindAll(column => !used.Contains(column.Index));
    }

    public string File { get; }

    public MappedSheet Sheet { get; }

    public RawSide Side { get; }

    public MatchRequest Request { get; }

    /// <summary>No file lists the teams, so whatever this sheet names has become one.</summary>
    public bool InventsTeams { get; }

    /// <summary>The ids that this sheet's lists may name.</summary>
    public KnownIds Options { get; }

    /// <summary>The first few hundred.</summary>
    public List<Row> Rows { get; }

    /// <summary>Those that have any answer.</summary>
    public List<SeenColumn> Columns { get; }

    public List<SeenColumn> Unused { get; }

    public string Title => Sheet.Sheet.Title;

    /// <summary>Those that the mapping does not confirm.</summary>
    public static IEnumerable<Suspicion> Of(string file, MappedSheet sheet, RawSide side, MatchRequest request, bool areTeamsListed)
    {
        var seen = new Inspection(file, sheet, side, request, areTeamsListed);
        Suspicion?[] found =
        [
            RowDoubts.AboutHeader(seen),
            RowDoubts.AboutDirection(seen),
            RowDoubts.AboutOutsizedOnes(seen),
            ColumnDoubts.AboutOddOnes(seen),
            TeamDoubts.AboutNames(seen),
            ColumnDoubts.AboutUnusedOnes(seen),
            OrderDoubts.AboutTickBoxes(seen) ?? OrderDoubts.AboutHeadings(seen),
            RowDoubts.AboutMerging(seen),
            SeatDoubts.AboutQuota(seen),
            SeatDoubts.AboutCap(seen),
        ];
        return found.OfType<Suspicion>().Where(suspicion => sheet.Mapping.Confirmed?.Contains(suspicion.Code) != true);
    }

    public static string Name(IReadOnlyCollection<SeenColumn> columns) =>
        Wording.List(
            columns.Count <= 4
                ? columns.Select(column => column.Label)
                : [.. columns.Take(3).Select(column => column.Label), $"{columns.Count - 3} more"]
        );

    /// <summary>In the mapping's order.</summary>
    public List<SeenColumn> With(RoleKind kind) =>
        [.. Sheet.IndexesOf(kind).Join(Columns, index => index, column => column.Index, (_, column) => column)];

    /// <summary>The mapping in which these columns have this role, and no others of these kinds have any.</summary>
    public SheetMapping Giving(RoleKind role, IEnumerable<SeenColumn> columns, params RoleKind[] replaced) =>
        Replacing([role, .. replaced], columns.Select(column => (column.Index, new Role(role))));

    public SheetMapping GivingInOrder(RoleKind role, IEnumerable<(SeenColumn Column, int Number)> columns) =>
        Replacing([role], columns.Select(one => (one.Column.Index, Role.Numbered(role, one.Number))));

    public SheetMapping Adding(IEnumerable<SeenColumn> columns, Func<SeenColumn, Role> roleOf) =>
        Replacing([], columns.Select(column => (column.Index, roleOf(column))));

    public SheetMapping Without(IReadOnlyCollection<SeenColumn> columns) =>
        WithRoles(Sheet.Columns.ExceptBy(columns.Select(column => column.Index), column => column.Index).ToDictionary());

    private SheetMapping Replacing(RoleKind[] kinds, IEnumerable<(int Index, Role Role)> given) =>
        WithRoles(given.UnionBy(Sheet.Columns.Where(column => !kinds.Contains(column.Role.Kind)), column => column.Index).ToDictionary());

    private SheetMapping WithRoles(Dictionary<int, Role> roles) => Sheet.Mapping with { Columns = ColumnRange.Write(roles, Sheet.Sheet.Width) };

    private SeenColumn See(int index) =>
        new(
            index,
            Sheet.DescribeColumn(index),
            Heading.Of(Sheet.Header[index].Text),
            [.. Rows.Select(row => row[index].Text).Where(text => text.Length > 0 && !CellWords.IsNoAnswer(text))]
        );
}
