using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Reads a sheet of parties through its mapping.</summary>
/// <param name="sheet">The sheet.</param>
/// <param name="declared">The other side's ids. A cell that is one of them is never split, nor taken for "no answer".</param>
/// <param name="budget">Is charged for the parts of cells.</param>
/// <param name="log">Takes faults and warnings.</param>
internal sealed class SideReader(MappedSheet sheet, KnownIds declared, ImportBudget budget, ImportLog log)
{
    private const int MostPartsOfAnId = 8;

    private readonly int[] nameColumns = sheet.IndexesOf(RoleKind.Name);
    private readonly int? timeColumn = sheet.IndexOf(RoleKind.Time);
    private readonly (int Index, Role Role)[] factColumns = Array.FindAll(sheet.Columns, column =>
        column.Role.IsFact && !(column.Role.Kind == RoleKind.Fact && sheet.Has(RoleKind.Listed))
    );
    private readonly TimeCells times = new(sheet);

    // Equal parts share one string, as equal cells do.
    private readonly HashSet<string> parts = [];

    public bool AreTeams { private get; init; }

    public RawSide Read()
    {
        if (sheet.Has(RoleKind.Listed))
        {
            return new PairReader(sheet, this, log) { AreRowsTied = AreTeams && sheet.Has(RoleKind.Fact) }.Read();
        }

        if (sheet.Has(RoleKind.Option))
        {
            return ReadGrid();
        }

        if (sheet.IndexOf(RoleKind.Ranking) is { } ranking)
        {
            return ByRow(Layout.RankingCell, row => RankingIn(row[ranking]));
        }

        if (sheet.Has(RoleKind.ChoiceAt))
        {
            // Her k-th tier has each time's k-th choice.
            var byTime = sheet
                .Of(RoleKind.ChoiceAt)
                .GroupBy(column => Ids.Key(column.Role.Argument!), column => column.Index)
                .SelectMany(time => time.Index())
                .ToList();
            return ByRow(Layout.ChoicesByTime, row => ChoicesIn(byTime.Select(column => (row[column.Item], column.Index))));
        }

        var choices = sheet.Of(RoleKind.Choice);
        var layout =
            sheet.Sheet.IsTransposed ? Layout.ChoicesDownColumns
            : sheet.Mapping.TieSeparator is not null ? Layout.Tiers
            : sheet.Mapping.HeaderRow == 0 ? Layout.Ragged
            : Layout.Choices;
        var hasChoices = sheet.Mapping.Columns!.Values.Any(role => Role.Parse(role)!.Value.Kind == RoleKind.Choice);
        return hasChoices
            ? ByRow(layout, row => ChoicesIn(choices.Select(column => (row[column.Index], column.Role.Number ?? column.Index))))
            : ByRow(Layout.IdsOnly, _ => null);
    }

    public RawList ListOf(Row row, List<RawChoice>? choices) =>
        new(sheet.OwnerOf(row), choices)
        {
            Name = MappedSheet.Join(row, nameColumns) is { Length: > 0 } name ? name : null,
            Time = timeColumn is { } time ? row[time].Text : null,
            IsUnfinished = sheet.IsMarked(row, RoleKind.Unfinished),
            Facts = FactsOf(row),
        };

    public Fact[] FactsOf(Row row) =>
        factColumns.Length == 0
            ? []
            : Array.ConvertAll(factColumns, column => new Fact(column.Role, column.Role.Kind == RoleKind.Times ? times.In(row) : row[column.Index]));

    /// <summary>False, with a warning, for "none" and the like.</summary>
    public bool IsAChoice(Cell cell)
    {
        var isNoAnswer = CellWords.IsNoAnswer(cell.Text) && !declared.Has(cell.Text);
        if (isNoAnswer)
        {
            LeftOut.WarnOfNoAnswer(sheet.Sheet, cell, log);
        }

        return !isNoAnswer;
    }

    /// <summary>Whether the file still has the headings that the mapping was made for.</summary>
    public static void CheckHeadings(MappedSheet sheet, ImportLog log)
    {
        foreach (var (letter, expected) in sheet.Mapping.Headings ?? new Dictionary<string, string>())
        {
            if (sheet.Header[Cell.ColumnNamed(letter)!.Value] is var heading && Ids.Key(heading.Text) != Ids.Key(expected))
            {
                log.Fault(
                    sheet.Sheet,
                    heading,
                    $"The mapping was made for a file that has {Wording.Quote(expected)} here, and this one has {Wording.Quote(heading.Text)}. "
                        + "If the columns have moved, import without the mapping. Otherwise remove its \"headings\"."
                );
            }
        }
    }

    private RawSide ByRow(string layout, Func<Row, List<RawChoice>?> choicesOf) =>
        new(sheet.Sheet, sheet.Mapping, layout, sheet.Rows.ConvertAll(row => ListOf(row, choicesOf(row))));

    private RawSide ReadGrid()
    {
        var (positions, options) = (new Positions(sheet, log), sheet.Options().Where(IsAChoice).ToArray());
        List<RawChoice> Listed(Row row)
        {
            var choices = new List<RawChoice>();
            foreach (var option in options)
            {
                if (positions.Of(row[option.Column]) is { } position)
                {
                    choices.Add(new RawChoice(option, position));
                }
            }

            return choices;
        }

        return ByRow(sheet.Sheet.IsTransposed ? Layout.MatrixByColumns : Layout.MatrixByRows, Listed) with
        {
            Offered = options,
        };
    }

    private List<RawChoice> RankingIn(Cell ranking)
    {
        var separator = sheet.Mapping.Separator ?? (ranking.Text.Contains(';', StringComparison.Ordinal) ? ";" : ">");
        return ChoicesIn(Split(ranking, separator).Select((part, position) => (part, position)));
    }

    /// <summary>Neighbouring parts stay together where they make an id, as "Arts, Crafts" may.</summary>
    private List<Cell> Split(Cell list, string separator)
    {
        budget.CountParts(separator is ";" or ">" ? 0 : list.Text.AsSpan().Count(separator));
        if (declared.Has(list.Text))
        {
            return [list];
        }

        var (pieces, cells) = (ListCell.Split(list.Text, separator), new List<Cell>());
        for (int first = 0, count; first < pieces.Length; first += count)
        {
            count =
                pieces[first].AsSpan().IsWhiteSpace() || declared.IsEmpty || declared.Has(Share(pieces[first]))
                    ? 1
                    : PartsOfAnId(pieces, first, separator);
            cells.Add(list with { Text = Share(count == 1 ? pieces[first] : string.Join(separator, pieces, first, count)) });
        }

        return cells;
    }

    private int PartsOfAnId(string[] pieces, int first, string separator) =>
        Enumerable
            .Range(1, Math.Min(MostPartsOfAnId, pieces.Length - first))
            .LastOrDefault(count => declared.Has(string.Join(separator, pieces, first, count).Trim()), 1);

    private List<RawChoice> ChoicesIn(IEnumerable<(Cell Cell, int Position)> tiers)
    {
        var choices = new List<RawChoice>();
        foreach (var (tier, position) in tiers.Where(tier => !tier.Cell.IsBlank))
        {
            var tied = sheet.Mapping.TieSeparator is { } separator
                ? Split(tier, separator).FindAll(part => !part.IsBlank)
                : TieIn(tier.Text)?.Select(text => tier with { Text = Share(text) });
            if (tied is not null)
            {
                choices.AddRange(tied.Where(IsAChoice).Select(cell => new RawChoice(cell, position)));
            }
            else if (IsAChoice(tier))
            {
                choices.Add(new RawChoice(tier, position));
            }
        }

        return choices;
    }

    // "=1+1" and an option that is really called "E = mc2" are not ties.
    private string[]? TieIn(string text) =>
        text.Contains('=', StringComparison.Ordinal)
        && text[0] != '\''
        && !declared.Has(text)
        && text.Split('=', StringSplitOptions.TrimEntries) is var tied
        && !tied.Contains("")
            ? tied
            : null;

    private string Share(string part)
    {
        var text = SheetBuilder.Trim(part);
        if (!parts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
        {
            parts.Add(known = text.ToString());
        }

        return known;
    }
}
