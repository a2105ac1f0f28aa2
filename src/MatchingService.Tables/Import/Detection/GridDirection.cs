using MatchingService.Core;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Tells which way a grid runs: by the other files' ids, else by its corner, else by its shape.</summary>
internal static class GridDirection
{
    public static bool IsByRows(Table table, SheetContext side, Column labels, List<Column> columns)
    {
        string[] down = [.. table.Rows.Select(row => row[labels.Index].Text).Distinct()];
        string[] across = [.. columns.Select(column => column.Title).Distinct()];
        var evidence =
            side.KnownOwners.Likeness(down)
            + side.KnownOptions.Likeness(across)
            - side.KnownOwners.Likeness(across)
            - side.KnownOptions.Likeness(down);
        if (Math.Abs(evidence) > 1e-9)
        {
            return evidence > 0;
        }

        // The corner may name the rows, but also the heading beside it; so it counts only if the shape does not contradict it.
        var byCorner = labels.Heading.Has(Meaning.Email) ? SideKind.Participants : labels.Side;
        var byShape =
            down.Length == across.Length ? null
            : down.Length > across.Length ? SideKind.Participants
            : SideKind.Teams;
        var cornerIsSure = byCorner == SideKind.Participants && side.Kind == SideKind.Participants;
        if (byCorner is not null && (byShape is null || byShape == byCorner || cornerIsSure))
        {
            return byCorner == side.Kind;
        }

        if (byShape is null || byCorner is not null)
        {
            side.Proposal.Ask(
                side.Field("Layout"),
                $"Which way does the grid in {side.Sheet.Title} run?",
                [
                    (Layout.MatrixByRows, $"each row is a {side.Kind.Noun}, such as {Wording.Quote(down[0])}"),
                    (Layout.MatrixByColumns, $"each column is a {side.Kind.Noun}, such as {Wording.Quote(across[0])}"),
                ]
            );
            return true;
        }

        side.Log.Warn(
            "direction-assumed",
            "Grids whose longer side was taken for the participants",
            $"If that is wrong, set \"{side.Field("Layout")}\" to {Layout.MatrixByRows} or {Layout.MatrixByColumns}.",
            side.Sheet.Title
        );
        side.Proposal.IsGuess = true;
        return byShape == side.Kind;
    }
}
