using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The columns that say whose row it is, and the rest, which may hold her preferences.</summary>
internal sealed class OwnerColumns
{
    private readonly Column? time;

    public OwnerColumns(Table table, SideContext side, Column? id = null)
    {
        time = table.Time;
        Quota = side.Kind == SideKind.Teams ? FindQuota(table, side.Log) : null;
        var usable = table.Columns.Where(column => column != Quota && !Vocabulary.IsBookkeeping(column.Title)).ToList();
        var own = usable.FindAll(column => column.NamesAnId && column.Side != side.OtherKind);
        Id = id ?? Named(table, side) ?? Likeliest(own, side.KnownOwners.Or(side.Elsewhere), isSurvey: time is not null)
            ?? (usable.Count > 2 && usable.FindAll(column => !column.IsNumeric) is [{ NamesAnId: true } labels] ? labels : usable.FirstOrDefault())
            ?? throw side.Log.Stop(table.Sheet.File.Field, $"{table.Sheet.Title} has no column of ids. Add one, headed \"{side.Kind.Noun}\".");
        Name = own.Find(column => column != Id && Vocabulary.NamesAName(column.Title));
        Rest = usable.FindAll(column => column != Id && !own.Contains(column));
        Identifying = [Id, Quota, .. own];
    }

    public Column Id { get; }

    public Column? Name { get; }

    public Column? Quota { get; }

    public List<Column> Rest { get; }

    public IReadOnlyList<Column?> Identifying { get; }

    /// <summary>The column that the form's field names, by heading or else by letter.</summary>
    public static Column? Named(Table table, SideContext side) => side.Option("IdColumn") is not { } name ? null
        : table.Columns.FirstOrDefault(column => Ids.Key(column.Title) == Ids.Key(name))
            ?? table.Columns.FirstOrDefault(column => Cell.ColumnName(column.Index).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw AskIdColumn(side, $"{table.Sheet.Title} has no column {Wording.Quote(name)}.", table.Columns);

    public static FileStoppedException AskIdColumn(SideContext side, string doubt, IEnumerable<Column> columns) =>
        side.Log.Ask(side.Field("IdColumn"), $"{doubt} Which column identifies a {side.Kind.Noun}?", columns.Select(column => (Cell.ColumnName(column.Index), column.Label)));

    /// <summary>The one that the other files refer to; failing that, the surest kind of id. A survey's own "ID" only counts its responses.</summary>
    public static Column? Likeliest(IEnumerable<Column> candidates, KnownIds known, bool isSurvey = false)
    {
        int Doubt(Column column) =>
            Vocabulary.NamesAName(column.Title) ? 3
            : Vocabulary.NamesAnEmail(column.Title) ? 2
            : column.Side is not null ? 0
            : isSurvey && Vocabulary.Words(column.Title) is ["id"] ? 4 : 1;

        var filled = candidates.Where(column => column.Sample.Any(text => Ids.Key(text) != "anonymous")).ToList();
        return filled.Count <= 1 ? filled.FirstOrDefault() : filled.OrderByDescending(column => known.Covers(column.Sample) >= 0.5).ThenBy(Doubt).First();
    }

    public RawList ListOf(Row row, List<RawChoice>? choices) => new(row[Id.Index], choices)
    {
        Name = Name is null || row[Name.Index].IsBlank ? null : row[Name.Index].Text,
        Quota = Quota is null ? null : row[Quota.Index],
        Time = time is null ? null : row[time.Index].Text,
    };

    public static Column? FindQuota(Table table, ImportLog log) => table.Columns.Where(column => Vocabulary.NamesAQuota(column.Title)).ToArray() switch
    {
        [var first, var second, ..] => throw log.Stop(table.Sheet, second.Heading, $"Both this column and {first.Label} look like the quota. Delete or rename one."),
        var atMostOne => atMostOne.FirstOrDefault(),
    };
}
