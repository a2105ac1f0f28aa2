using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Layouts;

/// <summary>Finds a sheet's header and layout, and hands it to that layout's reader. Where two readings are possible, it asks.</summary>
internal static class LayoutFinder
{
    public static RawSide Read(SideContext side)
    {
        var table = FindTable(side);
        if (table.Rows.Count == 0)
        {
            throw side.Log.Stop(side.Sheet.File.Field, $"{side.Sheet.Title} has a header but no rows. Add the {side.Kind.Field}.");
        }

        table.ReportTitles(side.Log);
        var layout = side.Option("Layout");
        var raw = PairLayouts.TryRead(table, side, layout) ?? ReadByOwner(table, side, layout);
        if (raw.Meaning is null && side.Option("Cells") is not null)
        {
            side.Log.Warn("field-unused", "Fields that had no effect", "The sheet has no ranks or scores.", side.Field("Cells"));
        }

        return raw;
    }

    private static RawSide ReadByOwner(Table table, SideContext side, string? layout)
    {
        var owners = new OwnerColumns(table, side);
        var raw = (layout ?? Detect(table, side, owners)) switch
        {
            Layout.Choices or Layout.Ragged => ListLayouts.ReadChoices(table, side, owners),
            Layout.RankingCell => ListLayouts.ReadRankingCell(table, side, owners),
            Layout.IdsOnly => ListLayouts.ReadIdsOnly(table, side, owners),
            var matrix => MatrixLayout.Read(table, side, owners, matrix),
        };

        // Without times, so many repeats are no second thoughts: the column is a class, or each row is one choice.
        var repeats = raw.Lists.Count - raw.Lists.DistinctBy(list => Ids.Key(list.Owner.Text)).Count();
        return repeats >= 2 && 3 * repeats > raw.Lists.Count && table.Time is null && side.Option("IdColumn") is null && raw.IdColumn is { } id
            ? throw OwnerColumns.AskIdColumn(
                side,
                $"In {side.Sheet.Title}, {id.Label} repeats on many rows, and only the last of each would count. If each row is one choice, add a column \"rank\".",
                table.Columns
            )
            : raw;
    }

    private static string Detect(Table table, SideContext side, OwnerColumns owners)
    {
        var filled = owners.Rest.FindAll(column => column.Sample.Count > 0);
        if (filled.Count == 0)
        {
            return owners.Rest.Count == 0 || side.Kind == SideKind.Teams ? Layout.IdsOnly : Layout.Choices;
        }

        if (table.HeaderRow is null)
        {
            return DetectWithoutHeader(table, side, owners, filled);
        }

        // A team may be called "Choice 1", and then its column belongs to a matrix.
        var choices = filled.FindAll(column =>
            !side.KnownOptions.Has(column.Title)
            && (ListLayouts.ChoiceNumberOf(column) is not null || (Vocabulary.Words(column.Title) is ["choice"] && side.KnownOptions.Fill(column)))
        );
        if (ListLayouts.RankingColumns(side, filled) is [_, ..] rankings && choices.Count <= 1 && choices.TrueForAll(rankings.Contains))
        {
            return Layout.RankingCell;
        }

        if (choices.Count > 0 || (side.Kind == SideKind.Participants && filled is [{ NamesAnId: true }]))
        {
            return Layout.Choices;
        }

        if (side.Kind == SideKind.Teams && OnlyDescribeTeams(side, owners, filled))
        {
            return Layout.IdsOnly;
        }

        if (filled.Exists(column => column.IsNumeric))
        {
            return side.Option("Cells") is null && CouldBeChoicesOfNumericIds(side, filled)
                ? throw side.AskLayout("Its numbers could be ranks or scores, or the ids of what was chosen.", Layout.Matrix, Layout.Choices)
                : Layout.Matrix;
        }

        // A lone column of ids with some other heading may be a contact, or last year's place.
        return
            ListLayouts.ChoiceColumns(side, owners) is var columns
            && (columns.Count > 1 || columns.Exists(column => Vocabulary.MentionsChoice(column.Title)))
            ? Layout.Choices
            : throw side.AskLayout(
                "Its headings do not say.",
                Layout.Choices,
                Layout.Ragged,
                Layout.RankingCell,
                Layout.Matrix,
                Layout.Long,
                Layout.IdsOnly
            );
    }

    /// <summary>A town or a room number beside each team: nothing in these columns, or above them, is anyone's id.</summary>
    private static bool OnlyDescribeTeams(SideContext side, OwnerColumns owners, List<Column> columns) =>
        owners.Id.Side != SideKind.Participants
        && side.Option("Cells") is null
        && columns.Count(column => column.IsNumeric) <= 2
        && (owners.Quota is not null || columns.Count <= 2)
        && !columns.Exists(column =>
            Vocabulary.MentionsChoice(column.Title)
            || Vocabulary.GridPart(column.Title) is not null
            || side.HoldsOptions(column)
            || (column.IsNumeric && side.KnownOptions.Or(side.Elsewhere).Has(column.Title))
            || side.IsHeadedByAnId(column)
        );

    private static string DetectWithoutHeader(Table table, SideContext side, OwnerColumns owners, List<Column> filled)
    {
        // Without headings, "ana,north,1" and "north,2,ana" are not lists of choices, though they could be read as such.
        var holdsNumbers = filled.Exists(column => column.IsNumeric && side.KnownOptions.Covers(column.Sample) < 0.5);
        var repeatsOwners = filled is [_, { IsNumeric: true }] && owners.Id.Sample.Distinct().Count() < owners.Id.Sample.Count;
        if (holdsNumbers || repeatsOwners)
        {
            throw side.AskLayout(
                "It has numbers, but no header row to say what they are. It is best to add one.",
                Layout.Ragged,
                Layout.Long,
                Layout.Common,
                Layout.Matrix
            );
        }

        return filled.Count == 1 && ListLayouts.RankingColumns(side, filled).Count == 1 && table.Columns.Count == 2
            ? Layout.RankingCell
            : Layout.Ragged;
    }

    /// <summary>"student,1,2,3" above whole numbers: are those headings the options, or the first, second and third choice?</summary>
    private static bool CouldBeChoicesOfNumericIds(SideContext side, List<Column> columns)
    {
        var values = columns.SelectMany(column => column.Sample).Distinct().ToArray();
        if (!values.All(text => Ids.Clean(text).All(char.IsAsciiDigit)) || (!side.KnownOptions.IsEmpty && side.KnownOptions.Covers(values) < 0.9))
        {
            return false;
        }

        var titles = columns.ConvertAll(column => column.Title);
        var countUp = titles.Index().All(title => Vocabulary.Words(title.Item) is [.., var last] && last == Wording.Number(title.Index + 1));
        var areBare = titles.TrueForAll(title => Vocabulary.Words(title) is [_] or ["option", _]);
        return (countUp && areBare)
            || (
                !side.KnownOptions.IsEmpty
                && !titles.Exists(title => side.KnownOptions.Or(side.Elsewhere).Has(MatrixLayout.OptionIn(title)) || side.KnownOwners.Has(title))
            );
    }

    private static Table FindTable(SideContext side)
    {
        var titles = Table.CountTitles(side.Sheet.Rows);
        var rows = side.Sheet.Rows.Skip(titles).ToList();
        if (HasHeader(side, rows))
        {
            return new Table(side.Sheet, rows, hasHeader: true);
        }

        // With no header, a lone cell at the top may be someone who made no choices. It is a title only if it is unlike the ids below it.
        var mostWords = rows.Take(1_000).Max(row => row.Filled.First().Text.Split(' ').Length);
        bool IsTitle(Row row) =>
            row.Filled.First().Text is var text
            && !side.KnownOwners.Has(text)
            && (text.Split(' ').Length > mostWords || Table.IsHeading(text) || Vocabulary.MentionsChoice(text));
        return new Table(side.Sheet, [.. side.Sheet.Rows.SkipWhile((row, index) => index < titles && IsTitle(row))], hasHeader: false);
    }

    private static bool HasHeader(SideContext side, List<Row> rows)
    {
        var layout = side.Option("Layout");
        var first = rows[0].Filled.Select(cell => cell.Text).ToArray();
        var below = new KnownIds(rows.Skip(1).Take(2_000).SelectMany(row => row.Texts).SelectMany(ListLayouts.Parts));
        var known = side.KnownOptions.Or(side.Elsewhere);
        bool IsData(string text) => ListLayouts.Parts(text).Any(part => below.Has(part) || known.Has(part));
        if (layout is Layout.Ragged or Layout.Choices or Layout.Matrix or Layout.MatrixByRows or Layout.MatrixByColumns)
        {
            return layout != Layout.Ragged;
        }

        var hasBlankCorner = rows.Count > 1 && rows[0].Filled.First().Column > rows.Skip(1).Min(row => row.Filled.First().Column);
        if (
            hasBlankCorner
            || first.Any(text => Table.IsHeading(text) && !below.Has(text) && !side.KnownOptions.Has(text) && !side.KnownOwners.Has(text))
        )
        {
            return true;
        }

        // Words above columns of numbers are a matrix's options.
        var asHeaded = new Table(side.Sheet, [.. rows.Take(200)], hasHeader: true).Columns.Skip(1).Where(column => column.Sample.Count > 0).ToList();
        if (asHeaded.Exists(column => column.IsNumeric && !column.Heading.IsBlank && !Numbers.LooksLikeOne(column.Title)))
        {
            return true;
        }

        if (layout is not null || first.Length == 1 || side.KnownOwners.Has(first[0]) || first.Skip(1).Any(IsData))
        {
            return false;
        }

        throw side.AskLayout(
            $"Its first row, which starts with {Wording.Quote(first[0])}, could be a header or a {side.Kind.Noun}.",
            Layout.Choices,
            Layout.Ragged,
            Layout.Matrix
        );
    }
}
