using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A grid of ranks, scores or words, with an owner to each row or, transposed, to each column.</summary>
internal sealed class GridColumns(Table table, SheetContext side, OwnerColumns owners)
{
    private readonly Proposal proposal = side.Proposal;

    public static void Propose(Table table, SheetContext side, OwnerColumns owners, List<Column> candidates, string layout) =>
        new GridColumns(table, side, owners).Propose(candidates, layout);

    private void Propose(List<Column> candidates, string layout)
    {
        var areGiven = side.Hint("ListColumns") is not null;
        var worded = side.Hint("Scale") is not null && areGiven ? candidates : WordGrid.Among(table, side, candidates);
        var (columns, question) =
            areGiven ? (candidates, QuestionOf(candidates))
            : worded.Count > 0 ? (worded, QuestionOf(worded))
            : FindNumbers(candidates);
        if (columns.Count == 0)
        {
            proposal.Object(side.Field("Layout"), $"{side.Sheet.Title} has no column of numbers, so it is not a matrix. Choose another layout.");
            return;
        }

        var isByRows =
            layout == Layout.Matrix
                ? question is not null
                    || table.Time is not null
                    || owners.Quota is not null
                    || GridDirection.IsByRows(table, side, owners.Id[0], columns)
                : layout == Layout.MatrixByRows;

        columns = isByRows && !areGiven && question is null ? WithoutSurplus(columns) : columns;

        // Transposed, the teams' quotas can be one more row.
        var quotaRow = isByRows || side.Kind != SideKind.Teams ? 0 : table.Rows.FirstOrDefault(IsQuotaRow).Number;
        var cells = table.Rows.Where(row => row.Number != quotaRow).SelectMany(row => columns.Select(column => row[column.Index]));
        if (worded.Count > 0 || side.Hint("Scale") is not null)
        {
            proposal.Settings = WordGrid.ProposeScale(side, columns, cells.Select(cell => cell.Text));
        }
        else
        {
            NumberMeaning.Propose(side, cells, question is null ? owners.Id[0].Heading : new Heading(question));
        }

        if (isByRows)
        {
            ProposeOptions(columns, isQuestion: question is not null);
        }
        else
        {
            ProposeTransposed(columns, quotaRow);
        }
    }

    /// <summary>Once every known option has its column, any other is no misspelling of one.</summary>
    private List<Column> WithoutSurplus(List<Column> columns) =>
        side.AreOptionsDeclared
        && columns.FindAll(column => side.KnownOptions.Has(column.Title)) is [_, ..] known
        && known.DistinctBy(column => Ids.Key(column.Title)).Count() == side.KnownOptions.Keys.Count
            ? known
            : columns;

    private bool IsQuotaRow(Sheets.Row row) =>
        row[owners.Id[0].Index].Text is { Length: < 40 } label && !side.KnownOptions.Has(label) && new Heading(label).NamesAQuota;

    private string? QuestionOf(List<Column> columns) =>
        columns.TrueForAll(IsPartOfQuestion) ? columns.FirstOrDefault()?.Heading.Grid!.Value.Question : null;

    private bool IsPartOfQuestion(Column column) => column.Heading.Grid is not null && !side.IsKnown(column.Title);

    /// <summary>The grid's columns and, in a survey's export, the question that they all answer.</summary>
    private (List<Column> Columns, string? Question) FindNumbers(List<Column> candidates)
    {
        var grids = candidates
            .Where(IsPartOfQuestion)
            .GroupBy(column => Ids.Key(column.Heading.Grid!.Value.Question))
            .Where(grid => grid.Count() > 1 && grid.Any(column => column.IsNumeric))
            .ToList();
        var ofKnown = grids.FindAll(grid => grid.Any(column => side.IsKnown(column.Heading.Option)));
        grids = ofKnown.Count > 0 ? ofKnown : grids;
        if (grids.Count == 0)
        {
            return (FindPlainNumbers(candidates), null);
        }

        if (grids.Count > 1)
        {
            side.AskListColumns("Several questions could be the ranking.", grids.Select(grid => grid.ToList()));
        }

        // Passing over such a column would take an option off everyone's list.
        var words = new Heading(grids[0].Key).Words;
        bool IsStray(Column column) =>
            column.IsNumeric && (side.KnownOptions.Has(column.Heading.Option) || column.Heading.Words.AsSpan().StartsWith(words));
        if (words.Length > 0 && candidates.Except(grids[0]).FirstOrDefault(IsStray) is { } stray)
        {
            proposal.Object(
                stray.Top,
                $"This column seems to belong to the ranking, but is not headed like {grids[0].First().Label}. Mend its heading, or delete it."
            );
        }

        return ([.. grids[0]], grids[0].Key);
    }

    private List<Column> FindPlainNumbers(List<Column> candidates)
    {
        // Some numbers among words are a mistake to report. A column of nothing but words is a remark.
        var numeric = candidates.FindAll(column => column.IsNumeric || side.IsKnown(column.Title));
        bool IsAmid(Column column) => numeric.Count > 0 && column.Index > numeric[0].Index && column.Index < numeric[^1].Index;
        var plain = candidates.FindAll(column =>
            column.IsNumeric || side.IsKnown(column.Title) || !column.IsFilled || (IsAmid(column) && column.Sample.Any(Numerals.IsOne))
        );

        if (!plain.Exists(column => side.IsKnown(column.Title)) && FindOutlier(plain) is { } outlier)
        {
            side.AskListColumns(
                $"The numbers in {outlier.Label} are unlike the others, so it may not be a {side.OtherKind.Noun}.",
                plain.FindAll(column => column != outlier),
                plain
            );
        }

        return plain;
    }

    /// <summary>Such as an age or a student number beside ranks: all of it lies far above all the rest.</summary>
    private static Column? FindOutlier(List<Column> columns)
    {
        var ranges = columns
            .Select(column => (Column: column, Values: column.Sample.Select(text => Numerals.Parse(text, '.')).OfType<double>().ToList()))
            .Where(column => column.Values.Count > 2)
            .OrderByDescending(column => column.Values.Max())
            .ToList();
        return ranges is [var highest, var next, _, ..] && highest.Values.Min() > 2 * Math.Max(next.Values.Max(), columns.Count / 2.0)
            ? highest.Column
            : null;
    }

    private void ProposeOptions(List<Column> columns, bool isQuestion)
    {
        var written = side.Sheet.Rows.FirstOrDefault(row => row.Number == table.Header.Number, table.Header);
        var (first, firstOption) = (written[columns[0].Index].Text, columns[0].Heading.Option);
        var at = first.LastIndexOf(firstOption, StringComparison.Ordinal);
        var pattern =
            isQuestion && at > 0 && firstOption.Length > 0 && !first.Contains('*', StringComparison.Ordinal)
                ? $"{first[..at]}*{first[(at + firstOption.Length)..]}"
                : null;
        foreach (var column in columns)
        {
            var option = isQuestion ? column.Heading.Option : column.Title;
            var heading = written[column.Index].Text;
            proposal.Give(
                (MappedSheet.IdIn(heading, pattern ?? "*") ?? heading) == option || option.Length == 0
                    ? RoleKind.Option
                    : new Role(RoleKind.Option, option),
                column
            );
        }

        proposal.Settings = proposal.Settings with { OptionHeading = pattern };
    }

    private void ProposeTransposed(List<Column> columns, int quotaRow)
    {
        var labels = owners.Id[0];
        var unused = table.Columns.Except(columns).Where(column => column != labels).ToList();
        proposal.Roles.Clear();
        proposal.Assumed.Clear();
        proposal.Roles[Math.Max(0, table.Header.Number - 1)] = RoleKind.Id;
        foreach (var row in table.Rows)
        {
            proposal.Roles.TryAdd(row.Number - 1, row.Number == quotaRow ? RoleKind.Quota : RoleKind.Option);
        }

        proposal.KnownRows.Clear();
        proposal.KnownRows.UnionWith(
            unused.Where(column => table.IsBookkeeping(column) || (column.Heading.NamesAnId && !column.IsNumeric)).Select(column => column.Index + 1)
        );
        var inUse = columns.Select(column => column.Index + 1).ToHashSet();
        var skipped = Enumerable
            .Range(inUse.Min(), side.Sheet.Width - inUse.Min() + 1)
            .Where(row => !inUse.Contains(row) && row != labels.Index + 1)
            .ToArray();
        proposal.Settings = proposal.Settings with
        {
            Transposed = true,
            HeaderRow = labels.Index + 1,
            FirstRow = inUse.Min() == labels.Index + 2 ? null : inUse.Min(),
            SkipRows = skipped.Length > 0 ? skipped : null,
            FooterRows = null,
        };
    }
}
