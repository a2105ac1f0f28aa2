using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes the mapping of the participants' or the teams' sheet: finds its table, gathers the ways to read that, and has them weighed.</summary>
internal static class SideDetector
{
    public static Proposal Propose(SheetContext side)
    {
        var table = TableFinder.Find(side);
        if (table.Rows.Count == 0)
        {
            side.Proposal.Object(side.Sheet.File.Field, $"{side.Sheet.Title} has a header but no rows. Add the {side.Kind.Field}.");
        }
        else
        {
            Apply(Answered(table, side) ?? new Weigher(table, side).Choose(Candidates(table, side)), table, side);
            TimeColumns.ProposeUnused(table, side);
            BestFitColumns.Propose(table, side);
            FactColumns.Propose(table, side);
        }

        if (side.Proposal.Settings.Cells is null && side.Hint("Cells") is not null && !side.Proposal.IsOpen)
        {
            side.Log.Warn("field-unused", "Fields that had no effect", "The sheet has no ranks or scores.", side.Field("Cells"));
        }

        side.Proposal.Settings = side.Proposal.Settings with { NoChoices = side.Kind == SideKind.Participants ? side.Options["noChoices"] : null };
        return side.Proposal;
    }

    public static void Apply(Candidate reading, Table table, SheetContext side)
    {
        side.Proposal.Confirmed.UnionWith(reading.IsGiven ? DoubtCodes.OfListColumns : []);
        switch (reading.Layout)
        {
            case Layout.ChoicesDownColumns:
                ListsDownColumns.Propose(table, side);
                break;
            case Layout.Long or Layout.Common:
                PairColumns.Propose(table, side, reading);
                break;
            default:
                ApplyByOwner(reading, table, side);
                break;
        }
    }

    private static void ApplyByOwner(Candidate reading, Table table, SheetContext side)
    {
        var owners = new OwnerColumns(table, side);
        switch (reading.Layout)
        {
            case Layout.Choices or Layout.Tiers:
                ChoiceColumns.Propose(table, side, reading);
                break;
            case Layout.ChoicesByTime when side.Kind == SideKind.Participants:
                TimeColumns.ProposeChoices(reading.Columns, side);
                break;
            case Layout.RankingCell:
                RankingColumn.Propose(side, reading);
                break;
            case Layout.Matrix:
                new GridColumns(table, side, owners).Propose(reading);
                break;
        }

        if (side.Proposal.Settings.Transposed != true)
        {
            var unused = owners.Rest.FindAll(column => !side.Proposal.Roles.ContainsKey(column.Index));
            owners.Quota ??= side.Kind == SideKind.Teams && owners.SeatsByTime is [] ? QuotaColumns.AskAboutUnheaded(table, unused, side) : null;
            var times = side.Kind == SideKind.Teams ? TimeColumns.TellingRowsApart(table, owners.Id, side) : [];
            if (times is [])
            {
                RepeatedIds.Settle(table, side, owners);
            }

            owners.Propose();
            side.Proposal.Give(RoleKind.Times, times);
        }
    }

    private static List<Candidate> Candidates(Table table, SheetContext side)
    {
        var trial = side.OnTrial();
        var (owners, given) = (new OwnerColumns(table, trial), ColumnsIn(side.Hint("ListColumns"), "ListColumns", table, side));
        var columns = given ?? owners.Rest;
        List<Candidate> found =
        [
            .. RankingColumn.Candidates(table, side, columns),
            .. ChoiceColumns.Candidates(table, side, columns),
            .. new GridColumns(table, side, owners).Candidates(columns),
            .. TimeColumns.Candidates(columns, side),
        ];
        found = given is null
            ? [.. PairColumns.Candidates(table, trial), .. ListsDownColumns.Candidates(table, side), .. found, IdsOnly(side, owners)]
            : found.ConvertAll(one => one.Layout == Layout.RankingCell ? one : one with { Columns = given, IsGiven = true });
        var layout = FamilyOf(side.Hint("Layout"));
        if (layout is null && given is null)
        {
            return found;
        }

        // The form has settled so much that the likeliest of what is left needs no question.
        var left = found
            .Where(one => layout is null || one.Layout == layout)
            .DefaultIfEmpty(new Candidate(layout ?? Layout.Choices, columns, 0))
            .ToList();
        var likeliest = left.MaxBy(one => one.Sign)!;
        return [likeliest with { Sign = Math.Max(likeliest.Sign, Candidate.Possible), IsGiven = given is not null, IsOnlyOffered = false }, .. left];
    }

    /// <summary>A teams' sheet often only describes them. The participants' is sent for its lists.</summary>
    private static Candidate IdsOnly(SheetContext side, OwnerColumns owners)
    {
        var filled = owners.Rest.FindAll(column => column.IsFilled);
        var mayHoldLists =
            side.Hint("Cells") is not null
            || owners.Id[0].Side == SideKind.Participants
            || filled.Exists(column =>
                column.Heading.MentionsChoice || column.Heading.Grid is not null || (!column.IsNumeric && side.HoldsOptions(column))
            )
            || filled.Count(column => column.IsNumeric && !column.Heading.IsRecognised) > Math.Max(3, side.KnownOptions.Keys.Count / 2);
        var isPlain = side.Kind == SideKind.Teams ? filled.Count == 0 || !mayHoldLists : owners.Rest.Count == 0;
        return new Candidate(Layout.IdsOnly, [], isPlain ? 0.4 * Candidate.Possible : 0.2 * Candidate.Remote);
    }

    private static string? FamilyOf(string? layout) =>
        layout switch
        {
            Layout.Ragged => Layout.Choices,
            Layout.MatrixByRows or Layout.MatrixByColumns => Layout.Matrix,
            _ => layout,
        };

    private static Candidate? Answered(Table table, SheetContext side)
    {
        if (side.Hint("Reading")?.Split(':', 2, StringSplitOptions.TrimEntries) is not [var layout, .. var letters])
        {
            return null;
        }

        if (!Layout.Labels.ContainsKey(layout) || FamilyOf(layout) != layout)
        {
            side.Proposal.Object(side.Field("Reading"), $"{Wording.Quote(layout)} is not a reading. Give one that was offered, such as choices:C-F.");
            return null;
        }

        side.Proposal.Confirmed.Add(DoubtCodes.OneOrder);
        return new Candidate(layout, ColumnsIn(letters.FirstOrDefault(), "Reading", table, side) ?? [], Candidate.Stated) { IsGiven = true };
    }

    /// <summary>In the order in which the form's field names them.</summary>
    private static List<Column>? ColumnsIn(string? letters, string field, Table table, SheetContext side)
    {
        var ranges = letters?.Split(',').Select(ColumnRange.Parse).ToList();
        var columns = ranges?.SelectMany(range => table.Columns.Where(column => range?.Contains(column.Index) == true)).Distinct().ToList();
        if (ranges is not null && (ranges.Contains(null) || columns is []))
        {
            side.Proposal.Object(side.Field(field), $"This names no columns of {side.Sheet.Title}. Give letters, as in C-F or E,C,D.");
            return null;
        }

        return columns;
    }
}
