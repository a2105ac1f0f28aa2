using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Layouts;

/// <summary>The layouts in which a row names its choices, best first: in a column each, or all in one cell.</summary>
internal static class ListLayouts
{
    private static readonly char[] RankSeparators = [';', '>'];

    public static RawSide ReadIdsOnly(Table table, SideContext side, OwnerColumns owners)
    {
        table.ReportUnused(side.Log, owners.Identifying);
        return new RawSide(table, Layout.IdsOnly, [.. table.Rows.Select(row => owners.ListOf(row, choices: null))]) { IdColumn = owners.Id };
    }

    public static RawSide ReadChoices(Table table, SideContext side, OwnerColumns owners)
    {
        var columns = table.HeaderRow is not null && ChoiceColumns(side, owners) is [_, ..] found ? found : owners.Rest;
        table.ReportUnused(side.Log, [.. owners.Identifying, .. columns]);
        var lists = table.Rows.Select(row => owners.ListOf(row, ChoicesIn(side, columns.Select(column => row[column.Index]))));
        return new RawSide(table, table.HeaderRow is null ? Layout.Ragged : Layout.Choices, [.. lists]) { IdColumn = owners.Id };
    }

    public static RawSide ReadRankingCell(Table table, SideContext side, OwnerColumns owners)
    {
        var column = (RankingColumns(side, owners.Rest) is [_, ..] found ? found : owners.Rest) switch
        {
            [var only] => only,
            [] => throw side.Log.Stop(side.Field("Layout"), $"{side.Sheet.Title} has no column for the ranking. Add one, or choose another layout."),
            var several => throw side.Log.Stop(
                side.Sheet,
                several[1].Heading,
                $"Both this column and {several[0].Label} could hold the ranking. Delete the one that does not."
            ),
        };
        table.ReportUnused(side.Log, [.. owners.Identifying, column]);
        var lists = table.Rows.Select(row => owners.ListOf(row, ChoicesIn(side, SplitRanking(side, row[column.Index]))));
        return new RawSide(table, Layout.RankingCell, [.. lists]) { IdColumn = owners.Id };
    }

    /// <summary>A text and, if it could be a ranking or a tie, its parts.</summary>
    public static IEnumerable<string> Parts(string text) =>
        text.Split([.. RankSeparators, '='], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Prepend(text);

    public static int? ChoiceNumberOf(Column column) =>
        Vocabulary.RulesOutChoice(column.Title) ? null : Vocabulary.ChoiceNumber(MatrixLayout.OptionIn(column.Title));

    /// <summary>Columns whose cells hold several options. Where a heading says which is the ranking, only that one.</summary>
    public static List<Column> RankingColumns(SideContext side, List<Column> columns)
    {
        bool HoldsSeveral(string text) => text.AsSpan().ContainsAny(RankSeparators) && !side.KnownOptions.Has(text);

        // Under any other heading it must hold known options, end as Microsoft Forms ends a ranking, or be all there is.
        bool IsMostlyLists(Column column) =>
            column.Sample.Count > 0
            && 2 * column.Sample.Count(HoldsSeveral) >= column.Sample.Count
            && (side.HoldsOptions(column) || column.Sample[0].EndsWith(';') || columns.Count == 1);
        var headed = columns.FindAll(column => Vocabulary.MentionsChoice(column.Title) && column.Sample.Any(HoldsSeveral));
        return headed.Count > 0 ? headed : columns.FindAll(column => IsMostlyLists(column) && !Vocabulary.RulesOutChoice(column.Title));
    }

    /// <summary>The choice columns of a sheet that has a header, best first; none when nothing shows which they are.</summary>
    public static List<Column> ChoiceColumns(SideContext side, OwnerColumns owners)
    {
        var numbered = owners.Rest.FindAll(column => ChoiceNumberOf(column) is not null);
        if (numbered.GroupBy(ChoiceNumberOf).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw side.Log.Stop(
                side.Sheet,
                twins.Last().Heading,
                $"This column and {twins.First().Label} are both choice {twins.Key}. Keep one; write a tie as A = B."
            );
        }

        // A gap in the numbers means that a choice stands under some other heading, and would be lost.
        if (
            numbered.OrderBy(ChoiceNumberOf).Index().FirstOrDefault(choice => ChoiceNumberOf(choice.Item) > choice.Index + 1)
                is { Item: { } afterGap } gap
            && owners.Rest.Except(numbered).Any(column => column.Sample.Count > 0)
        )
        {
            throw side.Log.Stop(
                side.Sheet,
                afterGap.Heading,
                $"No column before this one is headed as choice {gap.Index + 1}. Head it \"Choice {gap.Index + 1}\"."
            );
        }

        // Beside numbered choices, a "Class rank" or a "Dietary preference" is something else.
        List<Column> headed =
            numbered.Count > 0
                ? [.. numbered.OrderBy(ChoiceNumberOf), .. owners.Rest.Where(column => Vocabulary.NamesALastChoice(column.Title))]
                : owners.Rest.FindAll(column =>
                    Vocabulary.MentionsChoice(column.Title) && (side.KnownOptions.IsEmpty || column.Sample.Count == 0 || side.HoldsOptions(column))
                );
        if (headed.Count > 0)
        {
            // A list may run on past the last heading.
            return [.. headed, .. owners.Rest.Where(column => column.Heading.IsBlank && column.Index > headed.Max(choice => choice.Index))];
        }

        var filled = owners.Rest.FindAll(column => column.Sample.Count > 0 && !Vocabulary.RulesOutChoice(column.Title));
        bool SharesValues(Column column) => filled.Exists(other => other != column && other.Sample.Intersect(column.Sample).Any());
        return side.KnownOptions.IsEmpty
            ? filled.TrueForAll(SharesValues)
                ? filled
                : []
            : filled.FindAll(side.HoldsOptions);
    }

    private static IEnumerable<Cell> SplitRanking(SideContext side, Cell cell) =>
        side.KnownOptions.Has(cell.Text)
            ? [cell]
            : cell
                .Text.Split(cell.Text.Contains(';', StringComparison.Ordinal) ? ';' : '>')
                .Select(part => cell with { Text = SheetBuilder.Trim(part).ToString() });

    private static List<RawChoice> ChoicesIn(SideContext side, IEnumerable<Cell> tiers)
    {
        var choices = new List<RawChoice>();
        foreach (var tier in tiers.Where(cell => !cell.IsBlank && !side.SkipsAsNoAnswer(cell)))
        {
            // "=1+1" and an option that is really called "E = mc2" are not ties.
            var tied = tier.Text.Split('=', StringSplitOptions.TrimEntries);
            var isTie = tied.Length > 1 && !tied.Contains("") && tier.Text[0] != '\'' && !side.KnownOptions.Has(tier.Text);
            var position = choices.Count;
            choices.AddRange(isTie ? tied.Select(text => new RawChoice(tier with { Text = text }, position)) : [new RawChoice(tier, position)]);
        }

        return choices;
    }
}
