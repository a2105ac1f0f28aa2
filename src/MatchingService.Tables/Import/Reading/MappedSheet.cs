using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>A sheet seen through its mapping: which rows are data, and what each column holds. Nothing in this folder knows what a heading means.</summary>
internal sealed class MappedSheet
{
    private readonly ILookup<RoleKind, (int Index, Role Role)> byKind;
    private readonly int[] idColumns;

    public MappedSheet(Sheet sheet, SheetMapping mapping, ImportBudget budget)
    {
        (Sheet, Mapping) = (mapping.Transposed == true ? sheet.Transpose(budget.Charge) : sheet, mapping);
        Header = Sheet.Rows.FirstOrDefault(row => row.Number == mapping.HeaderRow, new Row(mapping.HeaderRow ?? 0, []));
        var width = Sheet.Width;
        Columns =
        [
            .. from column in mapping.Columns ?? new Dictionary<string, string>()
            let range = ColumnRange.Parse(column.Key)!.Value
            from index in Enumerable.Range(
                range.First,
                range.First == range.Last ? 1 : Math.Max(0, Math.Min(range.Last, width - 1) - range.First + 1)
            )
            orderby index
            select (index, Role.Parse(column.Value)!.Value),
        ];
        byKind = Columns.OrderBy(column => column.Role.Number).ToLookup(column => column.Role.Kind);
        idColumns = IndexesOf(RoleKind.Id);
        SortRows();
    }

    /// <summary>Transposed, if the mapping says so.</summary>
    public Sheet Sheet { get; }

    public SheetMapping Mapping { get; }

    /// <summary>It has no cells when there is none.</summary>
    public Row Header { get; }

    public (int Index, Role Role)[] Columns { get; }

    public List<Row> Rows { get; } = [];

    /// <summary>Titles, footers, and rows that the mapping skips.</summary>
    public List<Row> OtherRows { get; } = [];

    public IEnumerable<string> Owners => idColumns.Length == 0 ? [] : Rows.Select(row => OwnerOf(row).Text).Where(id => id.Length > 0);

    /// <summary>All that a participant's list may name of a sheet of teams.</summary>
    public IEnumerable<string> OwnersAndSubjects =>
        IndexOf(RoleKind.Subject) is { } subject ? Owners.Concat(Rows.Select(row => row[subject].Text).Where(name => name.Length > 0)) : Owners;

    /// <summary>By their numbers, or else from left to right.</summary>
    public (int Index, Role Role)[] Of(RoleKind kind) => [.. byKind[kind]];

    public int[] IndexesOf(RoleKind kind) => [.. byKind[kind].Select(column => column.Index)];

    public int? IndexOf(RoleKind kind) => byKind[kind].Select(column => (int?)column.Index).FirstOrDefault();

    public bool Has(RoleKind kind) => byKind.Contains(kind);

    public static string Join(Row row, int[] columns) =>
        columns is [var only] ? row[only].Text : string.Join(' ', columns.Select(column => row[column].Text).Where(text => text.Length > 0));

    public Cell OwnerOf(Row row) => row[idColumns[0]] with { Text = Join(row, idColumns) };

    /// <summary>Whether a column of this kind holds one of the values that its role names, with bars between them.</summary>
    public bool IsMarked(Row row, RoleKind kind) =>
        byKind.Contains(kind)
        && byKind[kind].Any(column => column.Role.Argument!.Split('|').Any(value => Ids.Key(value) == Ids.Key(row[column.Index].Text)));

    /// <summary>Each option as the cell that names it. A column with neither a heading nor a value is none.</summary>
    public IEnumerable<Cell> Options() =>
        byKind[RoleKind.Option]
            .Select(column => Header[column.Index] with { Text = column.Role.Argument ?? IdIn(Header[column.Index].Text) })
            .Where(option => !option.IsBlank || Rows.Exists(row => !row[option.Column].IsBlank));

    public string DescribeColumn(int index) =>
        Header[index].IsBlank ? Sheet.DescribeColumn(index) : $"{Wording.Quote(Header[index].Text)} ({Sheet.DescribeColumn(index)})";

    public static string? IdIn(string heading, string pattern) =>
        pattern.Split('*') is [var before, var after]
        && heading.Length > before.Length + after.Length
        && heading.StartsWith(before, StringComparison.OrdinalIgnoreCase)
        && heading.EndsWith(after, StringComparison.OrdinalIgnoreCase)
            ? heading[before.Length..^after.Length].Trim()
            : null;

    private string IdIn(string heading) => IdIn(heading, Mapping.OptionHeading ?? "*") ?? heading;

    private void SortRows()
    {
        var (first, skipped) = (Mapping.FirstRow ?? (Header.Number + 1L), (Mapping.SkipRows ?? []).ToHashSet());
        var footers = Sheet.Rows.TakeLast(Mapping.FooterRows ?? 0).Reverse().TakeWhile(row => row.Filled.Count() == 1);
        skipped.UnionWith(footers.Select(row => row.Number));
        foreach (var row in Sheet.Rows.Where(row => row.Number != Header.Number && !RepeatsHeader(row)))
        {
            var isData = row.Number >= first && !skipped.Contains(row.Number) && !IsMarked(row, RoleKind.Skip) && !IsBesideTheTable(row);
            (isData ? Rows : OtherRows).Add(row);
        }
    }

    /// <summary>A note in the margin, with nothing in any column that is read.</summary>
    private bool IsBesideTheTable(Row row) =>
        idColumns is [var id, ..] && row[id].IsBlank && Array.TrueForAll(Columns, column => row[column.Index].IsBlank);

    // Where files were pasted together, or pages printed.
    private bool RepeatsHeader(Row row) => row.Texts.AsSpan().SequenceEqual(Header.Texts) && !row.Filled.All(cell => Numerals.IsOne(cell.Text));
}
