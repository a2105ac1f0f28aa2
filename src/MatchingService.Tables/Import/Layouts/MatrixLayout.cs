using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Layouts;

/// <summary>A grid of ranks or scores, with an owner to each row or, transposed, to each column.</summary>
internal static class MatrixLayout
{
    /// <summary>"Project A" for "Rank the projects [Project A]"; any other heading as it is.</summary>
    public static string OptionIn(string heading) => Vocabulary.GridPart(heading)?.Option ?? heading;

    public static RawSide Read(Table table, SideContext side, OwnerColumns owners, string layout)
    {
        var (columns, question) = ValueColumns(side, owners);
        if (question is { Length: > 0 } && owners.Rest.Except(columns).FirstOrDefault(column => IsStrayOption(side, column, question)) is { } stray)
        {
            throw side.Log.Stop(
                side.Sheet,
                stray.Heading,
                $"This column seems to belong to the ranking, but is not headed like {columns[0].Label}. Mend its heading, or delete it."
            );
        }

        table.ReportUnused(side.Log, [.. owners.Identifying, .. columns]);
        Cell[] headings = [.. columns.Select(column => question is null ? column.Heading : column.Heading with { Text = OptionIn(column.Title) })];
        var (ownersAreRows, isGuess) =
            layout != Layout.Matrix ? (layout == Layout.MatrixByRows, false)
            : question is not null || table.Time is not null || owners.Quota is not null ? (true, false)
            : FindDirection(table, side, owners.Id, headings);

        // Transposed, the teams' quotas can be one more row.
        var quotaRows = table
            .Rows.Where(row => !ownersAreRows && side.Kind == SideKind.Teams && Vocabulary.NamesAQuota(row[owners.Id.Index].Text))
            .Take(1)
            .ToArray();
        var rows = table.Rows.Where(row => !quotaRows.Contains(row)).ToList();
        var numbers = new Numbers(side, rows.SelectMany(row => columns.Select(column => row[column.Index])), question ?? owners.Id.Title);
        List<RawChoice> Listed(IEnumerable<(Cell Option, Cell Value)> pairs) =>
            [
                .. pairs
                    .Select(pair => (pair.Option, Position: numbers.PositionOf(pair.Value)))
                    .Where(pair => pair.Position is not null)
                    .Select(pair => new RawChoice(pair.Option, pair.Position!.Value)),
            ];

        var lists = ownersAreRows
            ? rows.Select(row => owners.ListOf(row, Listed(headings.Select(option => (option, row[option.Column])))))
            : headings.Select(owner => new RawList(owner, Listed(rows.Select(row => (row[owners.Id.Index], row[owner.Column]))))
            {
                Quota = quotaRows is [var quotas] ? quotas[owner.Column] : null,
            });
        return new RawSide(table, ownersAreRows ? Layout.MatrixByRows : Layout.MatrixByColumns, [.. lists])
        {
            IdColumn = ownersAreRows ? owners.Id : null,
            Meaning = numbers.Meaning,
            Offered = ownersAreRows ? headings : [.. rows.Select(row => row[owners.Id.Index])],
            IsGuess = isGuess,
        };
    }

    /// <summary>The grid's columns and, in a survey's export, the question that they all answer.</summary>
    private static (List<Column> Columns, string? Question) ValueColumns(SideContext side, OwnerColumns owners)
    {
        bool IsKnown(string text) => side.KnownOptions.Has(text) || side.KnownOwners.Has(text);
        var grids = owners
            .Rest.Where(column => Vocabulary.GridPart(column.Title) is not null && !IsKnown(column.Title))
            .GroupBy(column => Ids.Key(Vocabulary.GridPart(column.Title)!.Value.Question))
            .Where(grid => grid.Count() > 1 && grid.Any(column => column.IsNumeric))
            .ToList();
        if (grids.Count > 1 && grids.Exists(grid => grid.Any(column => IsKnown(OptionIn(column.Title)))))
        {
            grids.RemoveAll(grid => !grid.Any(column => IsKnown(OptionIn(column.Title))));
        }

        // A column of words amid the numbers is a mistake to report, and not a remark to pass over.
        var numeric = owners.Rest.FindAll(column => column.IsNumeric || IsKnown(column.Title));
        var plain = owners.Rest.FindAll(column =>
            numeric.Contains(column)
            || column.Sample.Count == 0
            || (numeric.Count > 0 && column.Index > numeric[0].Index && column.Index < numeric[^1].Index)
        );
        return grids switch
        {
            [var grid] => ([.. grid], grid.Key),
            [var one, var other, ..] => throw side.Log.Stop(
                side.Sheet,
                other.First().Heading,
                $"This question and {Wording.Quote(one.Key)} could both be the ranking. Delete the columns of one."
            ),
            _ when plain.Count > 0 => (plain, null),
            _ => throw side.Log.Stop(
                side.Field("Layout"),
                $"{side.Sheet.Title} has no column of numbers, so it is not a matrix. Choose another layout."
            ),
        };
    }

    // Passing over such a column would take an option off everyone's list.
    private static bool IsStrayOption(SideContext side, Column column, string question) =>
        column.IsNumeric
        && (side.KnownOptions.Has(OptionIn(column.Title)) || Vocabulary.Words(column.Title).AsSpan().StartsWith(Vocabulary.Words(question)));

    private static (bool OwnersAreRows, bool IsGuess) FindDirection(Table table, SideContext side, Column labels, Cell[] headings)
    {
        string[] down = [.. table.Rows.Select(row => row[labels.Index].Text).Distinct()],
            across = [.. headings.Select(cell => cell.Text).Distinct()];
        var evidence =
            side.KnownOwners.Likeness(down)
            + side.KnownOptions.Likeness(across)
            - side.KnownOwners.Likeness(across)
            - side.KnownOptions.Likeness(down);
        if (Math.Abs(evidence) > 1e-9)
        {
            return (evidence > 0, false);
        }

        // The corner may name the rows, but also the heading beside it; so it counts only if the shape does not contradict it.
        var byCorner = Vocabulary.NamesAnEmail(labels.Title) ? SideKind.Participants : labels.Side;
        var byShape =
            down.Length == across.Length ? null
            : down.Length > across.Length ? SideKind.Participants
            : SideKind.Teams;
        var cornerIsSure = byCorner == SideKind.Participants && side.Kind == SideKind.Participants;
        if (byCorner is not null && (byShape is null || byShape == byCorner || cornerIsSure))
        {
            return (byCorner == side.Kind, false);
        }

        if (byShape is null || byCorner is not null)
        {
            throw side.Log.Ask(
                side.Field("Layout"),
                $"Which way does the grid in {side.Sheet.Title} run?",
                [
                    (Layout.MatrixByRows, $"each row is a {side.Kind.Noun}, such as {Wording.Quote(down[0])}"),
                    (Layout.MatrixByColumns, $"each column is a {side.Kind.Noun}, such as {Wording.Quote(across[0])}"),
                ]
            );
        }

        side.Log.Warn(
            "direction-assumed",
            "Grids whose longer side was taken for the participants",
            $"If that is wrong, set \"{side.Field("Layout")}\" to {Layout.MatrixByRows} or {Layout.MatrixByColumns}.",
            side.Sheet.Title
        );
        return (byShape == side.Kind, true);
    }
}
