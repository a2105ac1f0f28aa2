using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The columns that say whose row it is, and the rest, which may hold her preferences.</summary>
internal sealed class OwnerColumns
{
    private readonly Column? time;
    private readonly Column[] nameParts;

    public OwnerColumns(Table table, SideContext side, Column? id = null)
    {
        time = table.Time;
        var described = table.Columns.Where(column => !side.IsHeadedByAnId(column)).ToList();
        Quota = side.Kind == SideKind.Teams ? FindQuota(table, described.Where(column => !IsListedElsewhere(side, column)), side.Log) : null;
        nameParts =
        [
            .. described.Where(column => Vocabulary.NamesAFirstName(column.Title)).Take(1),
            .. described.Where(column => Vocabulary.NamesALastName(column.Title)).Take(1),
        ];
        var usable = table
            .Columns.Where(column =>
                column != Quota
                && !nameParts.Contains(column)
                && (side.IsHeadedByAnId(column) || !(table.IsBookkeeping(column) || IsRemarks(side, column)))
            )
            .ToList();
        var own = OwnIdColumns(side, usable.FindAll(described.Contains));
        Id = id ?? Named(table, side) ?? FindId(table, side, own, usable);
        Name = own.Find(column => column != Id && Vocabulary.NamesAName(column.Title));
        Rest = usable.FindAll(column => column != Id && !own.Contains(column));
        Identifying =
        [
            Id,
            Quota,
            .. nameParts,
            .. own.Where(column => !column.IsNumeric || (time is not null && Vocabulary.Words(column.Title) is ["id"])),
        ];
    }

    public Column Id { get; }

    public Column? Name { get; }

    public Column? Quota { get; }

    public List<Column> Rest { get; }

    public IReadOnlyList<Column?> Identifying { get; }

    /// <summary>The column that the form's field names, by heading or else by letter.</summary>
    public static Column? Named(Table table, SideContext side) =>
        side.Option("IdColumn") is not { } name
            ? null
            : table.Columns.FirstOrDefault(column => Ids.Key(column.Title) == Ids.Key(name))
                ?? table.Columns.FirstOrDefault(column => Cell.ColumnName(column.Index).Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw AskIdColumn(side, $"{table.Sheet.Title} has no column {Wording.Quote(name)}.", table.Columns);

    public static FileStoppedException AskIdColumn(SideContext side, string doubt, IEnumerable<Column> columns) =>
        side.Log.Ask(
            side.Field("IdColumn"),
            $"{doubt} Which column identifies a {side.Kind.Noun}?",
            columns.Select(column => (Cell.ColumnName(column.Index), column.Label))
        );

    /// <summary>The one that the other files refer to; failing that, the surest kind of id. A survey's own "ID" only counts its responses.</summary>
    public static Column? Likeliest(IEnumerable<Column> candidates, KnownIds known, bool isSurvey = false)
    {
        int Doubt(Column column) =>
            Vocabulary.NamesAName(column.Title) ? 3
            : Vocabulary.NamesAnEmail(column.Title) ? 2
            : column.Side is not null ? 0
            : isSurvey && Vocabulary.Words(column.Title) is ["id"] ? 4
            : 1;

        var filled = candidates.Where(column => column.Sample.Any(text => Ids.Key(text) != "anonymous")).ToList();
        return filled.Count <= 1 ? filled.FirstOrDefault() : filled.OrderByDescending(known.Fill).ThenBy(Doubt).First();
    }

    public RawList ListOf(Row row, List<RawChoice>? choices)
    {
        var fullName = string.Join(' ', nameParts.Select(part => row[part.Index].Text)).Trim();
        var isNamedOnly = nameParts.Contains(Id);
        var name =
            Name is not null ? row[Name.Index].Text
            : isNamedOnly ? ""
            : fullName;
        return new RawList(isNamedOnly ? row[Id.Index] with { Text = fullName } : row[Id.Index], choices)
        {
            Name = name.Length == 0 ? null : name,
            Quota = Quota is null ? null : row[Quota.Index],
            Time = time is null ? null : row[time.Index].Text,
        };
    }

    public static Column? FindQuota(Table table, IEnumerable<Column> columns, ImportLog log) =>
        columns
            .Where(column => Vocabulary.NamesAQuota(column.Title) && (column.IsNumeric || Vocabulary.Words(column.Title).Length == 1))
            .ToArray() switch
        {
            [var first, var second, ..] => throw log.Stop(
                table.Sheet,
                second.Heading,
                $"Both this column and {first.Label} look like the quota. Delete or rename one."
            ),
            var atMostOne => atMostOne.FirstOrDefault(),
        };

    // In a transposed matrix, "Open Spaces" is a team and not the quota. A lone "Capacity" is the quota in any file.
    private static bool IsListedElsewhere(SideContext side, Column column) =>
        Vocabulary.Words(column.Title).Length > 1 && side.KnownOwners.IsEmpty && side.Elsewhere.Has(column.Title);

    private static bool IsRemarks(SideContext side, Column column) =>
        Vocabulary.AsksForRemarks(column.Title) && !column.IsNumeric && !side.HoldsOptions(column);

    /// <summary>Once the grid of numbers has begun, a heading such as "Code" is one more option, if the ids came before.</summary>
    private static List<Column> OwnIdColumns(SideContext side, List<Column> columns)
    {
        var named = columns.FindAll(column => column.NamesAnId && column.Side != side.OtherKind);
        var gridStart = columns.Find(column => column.IsNumeric && !column.NamesAnId && !Table.IsHeading(column.Title))?.Index ?? int.MaxValue;
        return named.FindAll(column => !(column.IsNumeric && column.Index > gridStart && named[0].Index < gridStart));
    }

    private Column FindId(Table table, SideContext side, List<Column> own, List<Column> usable)
    {
        var likeliest = Likeliest(own, side.KnownOwners.Or(side.Elsewhere), isSurvey: time is not null);
        if (
            likeliest is not null
            && !side.KnownOwners.Fill(likeliest)
            && usable.Find(column => !column.IsNumeric && side.KnownOwners.Fill(column) && !side.KnownOptions.Fill(column)) is { } referenced
        )
        {
            // The other file goes by this column, as by a project's title and not its code.
            return referenced;
        }

        var byName = nameParts.FirstOrDefault(part => part.Sample.Count > 0);
        var onlyCountsResponses =
            likeliest is not null && time is not null && Vocabulary.Words(likeliest.Title) is ["id"] && !side.KnownOwners.Fill(likeliest);
        if ((onlyCountsResponses ? byName ?? likeliest : likeliest ?? byName) is { } found)
        {
            return found;
        }

        // A column of preferences is never the id, even when it comes first.
        var first =
            usable.Count > 2 && usable.FindAll(column => !column.IsNumeric) is [{ NamesAnId: true, Sample.Count: > 0 } labels]
                ? labels
                : usable.Find(column => !own.Contains(column));
        var holdsPreferences =
            first is null
            || side.IsHeadedByAnId(first)
            || Vocabulary.GridPart(first.Title) is not null
            || Vocabulary.ChoiceNumber(first.Title) is not null
            || (time is not null && Vocabulary.MentionsChoice(first.Title));
        return (holdsPreferences ? table.Columns.FirstOrDefault(column => Vocabulary.NamesAResponseId(column.Title)) : first)
            ?? throw side.Log.Stop(
                table.Sheet.File.Field,
                $"{table.Sheet.Title} has no column that says whose row it is. Add one, headed \"{side.Kind.Noun}\"."
            );
    }
}
