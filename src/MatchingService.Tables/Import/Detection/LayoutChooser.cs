using MatchingService.Core;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Tells from a sheet's columns how a row holds its owner's list. The surer signs come first.</summary>
internal sealed class LayoutChooser(Table table, SheetContext side, OwnerColumns owners, List<Column> filled)
{
    public static string Choose(Table table, SheetContext side, OwnerColumns owners, List<Column> candidates)
    {
        var chooser = new LayoutChooser(table, side, owners, candidates.FindAll(column => column.IsFilled));
        return !candidates.Exists(column => column.IsFilled)
                ? (candidates.Count == 0 || side.Kind == SideKind.Teams ? Layout.IdsOnly : Layout.Choices)
            : table.HasHeader ? chooser.WithHeader()
            : chooser.WithoutHeader();
    }

    private string WithHeader()
    {
        // A team may be called "Choice 1", and then its column belongs to a matrix.
        var choices = filled.FindAll(column =>
            !side.KnownOptions.Has(column.Title)
            && (column.ChoiceNumber is not null || (column.Heading.IsOnly("choice") && column.Holds(side.KnownOptions)))
        );
        if (RankingColumn.Among(side, filled) is [_, ..] rankings && choices.Count <= 1 && choices.TrueForAll(rankings.Contains))
        {
            return Layout.RankingCell;
        }

        if (
            choices.Count > 0
            || (side.Kind == SideKind.Participants && filled is [{ Heading.NamesAnId: true }])
            || ChoiceColumns.StandBesideNumbers(table, side, filled)
        )
        {
            return Layout.Choices;
        }

        if (WordGrid.Among(table, side, filled).Count > 0)
        {
            return Layout.Matrix;
        }

        if (side.Kind == SideKind.Teams && OnlyDescribeTeams())
        {
            return Layout.IdsOnly;
        }

        if (filled.Exists(column => column.IsNumeric))
        {
            return side.Hint("Cells") is null && CouldBeChoicesOfNumericIds()
                ? Ask("Its numbers could be ranks or scores, or the ids of what was chosen.", Layout.Matrix, Layout.Choices)
                : Layout.Matrix;
        }

        // A lone column of ids with some other heading may be a contact, or last year's place.
        var likely = ChoiceColumns.Among(side, filled);
        return likely.Count > 1 || likely.Exists(column => column.Heading.MentionsChoice) || side.Hint("ListColumns") is not null
            ? Layout.Choices
            : Ask("Its headings do not say.", Layout.Choices, Layout.Ragged, Layout.RankingCell, Layout.Matrix, Layout.Long, Layout.IdsOnly);
    }

    private string WithoutHeader()
    {
        // "Alder 3" among the teams is a team and its seats.
        if (
            side.Kind == SideKind.Teams
            && filled is [{ HoldsSeats: true } seats]
            && !seats.Holds(side.KnownOptions)
            && owners.Id[0].Holds(side.KnownOwners)
        )
        {
            return Layout.IdsOnly;
        }

        // Without headings, "ana,north,1" and "north,2,ana" are not lists of choices, though they could be read as such.
        var holdsNumbers = filled.Exists(column => column.IsNumeric && side.KnownOptions.Covers(column.Sample) < 0.5);
        var repeatsOwners = filled is [_, { IsNumeric: true }] && !owners.Id[0].IsUnique;
        return holdsNumbers || repeatsOwners
                ? Ask(
                    "It has numbers, but no header row to say what they are. It is best to add one.",
                    Layout.Ragged,
                    Layout.Long,
                    Layout.Common,
                    Layout.Matrix
                )
            : filled.Count == 1 && RankingColumn.Among(side, filled).Count == 1 && table.Columns.Count == 2 ? Layout.RankingCell
            : Layout.Ragged;
    }

    /// <summary>A town or a room number beside each team: nothing in these columns, or above them, is anyone's id.</summary>
    private bool OnlyDescribeTeams()
    {
        var areFew = filled.Count(column => column.IsNumeric) <= 2 && (owners.Quota is not null || filled.Count <= 2);
        bool MayBeAList(Column column) =>
            column.Heading.MentionsChoice
            || column.Heading.Grid is not null
            || side.HoldsOptions(column)
            || side.IsHeadedByAnId(column)
            || (column.IsNumeric && side.LikelyOptions.Has(column.Title));
        return owners.Id[0].Side != SideKind.Participants && side.Hint("Cells") is null && areFew && !filled.Exists(MayBeAList);
    }

    /// <summary>"student,1,2,3" above whole numbers: are those headings the options, or the first, second and third choice?</summary>
    private bool CouldBeChoicesOfNumericIds()
    {
        var values = filled.SelectMany(column => column.Sample).Distinct().ToArray();
        var couldBeIds =
            values.All(text => Ids.Clean(text).All(char.IsAsciiDigit)) && (side.KnownOptions.IsEmpty || side.KnownOptions.Covers(values) >= 0.9);
        var countUp = filled
            .Index()
            .All(column => column.Item.Heading is { Words: [_] or [{ Text: "option" }, _] } bare && bare.Number == column.Index + 1);
        var nameNobody =
            !side.KnownOptions.IsEmpty
            && !filled.Exists(column => side.KnownOptions.Has(column.Heading.Option) || side.KnownOwners.Has(column.Title));
        return couldBeIds && (countUp || nameNobody);
    }

    /// <summary>The first is proposed meanwhile.</summary>
    private string Ask(string doubt, params string[] layouts)
    {
        side.AskLayout(doubt, layouts);
        return layouts[0];
    }
}
