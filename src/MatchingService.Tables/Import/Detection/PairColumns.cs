using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>The layouts with one rank or score to a row: the long table, and the ranking that a whole side shares.</summary>
internal sealed class PairColumns(Table table, SheetContext side, string? layout)
{
    /// <summary>False when the sheet has some other layout.</summary>
    public static bool TryPropose(Table table, SheetContext side) =>
        side.Hint("Layout") is null or Layout.Long or Layout.Common
        && side.Hint("ListColumns") is null
        && new PairColumns(table, side, side.Hint("Layout")).TryPropose();

    private bool TryPropose()
    {
        var columns = table.Columns.FindAll(column => column.IsFilled && !table.IsBookkeeping(column) && !DescribesAParty(column.Heading));
        var value = FindValue(columns);
        var rest = columns.FindAll(column =>
            column != value && !(column.IsNumeric && column.Heading is { NamesAValue: true, CellsMeaning: Meanings.Scores })
        );
        if (value is not null && rest.Count > 0)
        {
            return TryProposeParties(rest, value);
        }

        if (layout is not null)
        {
            side.Proposal.Object(side.Field("Layout"), $"{side.Sheet.Title} needs a column of ids and one of ranks or scores for this layout.");
        }

        return layout is not null;
    }

    private static bool DescribesAParty(Heading heading) =>
        heading.NamesAQuota || heading.AsksForRemarks || heading.Is(Meaning.GivenName | Meaning.FamilyName);

    private Column? FindValue(List<Column> columns)
    {
        // Beside choice columns or a survey's grid, a "Score" is something else: a quiz result, say.
        var hasOtherLayout = columns.Exists(column =>
            column.ChoiceNumber is not null || column.Heading.Grid is not null || side.KnownOptions.Has(column.Title)
        );
        if (layout is null && (hasOtherLayout || ChoiceColumns.StandBesideNumbers(table, side, columns)))
        {
            return null;
        }

        var wanted = side.Hint("Cells") is null or Meanings.Ranks ? Meanings.Ranks : Meanings.Scores;
        var best = columns
            .Where(column => column.IsNumeric && column.Heading.NamesAValue)
            .GroupBy(column =>
                (column.Heading.Words.Any(word => word.Text == "choice"), column.Heading.CellsMeaning != wanted, column.Heading.CellsMeaning is null)
            )
            .MinBy(alike => alike.Key);
        if (best?.Count() > 1)
        {
            side.Proposal.Object(
                best.Last().Top,
                $"Both this column and {best.First().Label} could be what counts. Delete or rename one, or send a mapping."
            );
        }

        // "student,exam" among the teams' preferences can only be a ranking that they share.
        var isSharedList = columns is [var ids, { IsNumeric: true }] && ids.Side == side.OtherKind && !side.KnownOwners.Has(columns[1].Title);
        var isPairs = columns is [{ Side: { } one }, { Side: { } other }, { IsNumeric: true }] && one != other;
        return best?.First()
            ?? (
                layout is not null
                || isSharedList
                || isPairs
                || (columns.FindAll(column => column.IsNumeric) is [{ Heading.NamesAnId: false }] && OwnerBesideOptions(columns) is not null)
                    ? columns.FindLast(column => column.IsNumeric)
                    : null
            );
    }

    /// <summary>Whatever the headings: beside one column of known options, the one whose values come again and again, but never with the same option.</summary>
    private Column? OwnerBesideOptions(List<Column> columns)
    {
        var worded = columns.FindAll(column => table.HasHeader && !column.IsNumeric);
        if (worded.FindAll(column => column.Holds(side.KnownOptions)) is not [var option] || RankingColumn.Among(side, [option]).Count > 0)
        {
            return null;
        }

        var rows = table.Rows.Take(Table.SampleSize).ToList();
        bool Repeats(Column column) => column != option && 3 * column.Sample.Distinct().Count() <= 2 * column.Sample.Count;
        bool PairsDiffer(Column column) => rows.DistinctBy(row => (row[column.Index].Text, row[option.Index].Text)).Count() == rows.Count;
        return worded.FindAll(column => Repeats(column) && (worded.Count == 2 || PairsDiffer(column))) is [var only] ? only : null;
    }

    private bool TryProposeParties(List<Column> rest, Column value)
    {
        var hinted = OwnerColumns.Hinted(table, side)?[0];
        var option = FindParty(
            rest.FindAll(column => column != hinted || layout == Layout.Common),
            side.OtherKind,
            side.KnownOptions,
            side.KnownOwners
        );
        var owner = hinted ?? FindParty(rest.FindAll(column => column != option), side.Kind, side.KnownOwners, side.KnownOptions);
        var others = rest.FindAll(column => column != option && column != owner);
        if (layout == Layout.Common || (layout is null && owner is null && IsCommon(option, others)))
        {
            ProposeCommon(hinted ?? option ?? OwnerColumns.Likeliest(rest, side.LikelyOptions) ?? rest[0], value);
            return true;
        }

        owner ??= OwnerColumns.Likeliest(others.Where(column => column.Heading.NamesAnId && column.Side is null), side.KnownOwners)
            ?? (option is not null && others is [var last] ? last : OwnerBesideOptions(rest));
        others.RemoveAll(column => column == owner || (column.Heading.NamesAnId && column.Side != side.OtherKind));
        option ??= owner is not null && others is [var only] ? only : null;
        if (owner is null || option is null)
        {
            if (layout is null && rest.Count != 2)
            {
                return false;
            }

            side.AskIdColumn($"{side.Sheet.Title} looks like a row for each pair, but its headings do not say who ranks whom.", rest);
            owner ??= rest.Find(column => column != option) ?? rest[0];
            option ??= rest.Find(column => column != owner);
        }

        // Beside a pair, a plain "Name" could be either party's.
        var owners = new OwnerColumns(table, side, owner);
        owners.Name = owners.Name?.Side == side.Kind ? owners.Name : null;
        owners.Id = OwnerColumns.Hinted(table, side) ?? owners.Id;
        owners.Propose();
        ProposeListed(option, value);
        return true;
    }

    /// <summary>The column whose heading names this side or, failing that, whose values are this side's ids and not the other's.</summary>
    private static Column? FindParty(List<Column> columns, SideKind kind, KnownIds own, KnownIds opposite) =>
        OwnerColumns.Likeliest(columns.Where(column => column.Side == kind), own)
        ?? columns.Find(column => column.Side is null && own.Covers(column.Sample) >= 0.5 && opposite.Covers(column.Sample) < 0.5);

    private bool IsCommon(Column? option, List<Column> others)
    {
        var areTeams = side.Kind == SideKind.Teams;
        bool MayHoldOwners(Column column) => side.Elsewhere.Covers(column.Sample) >= 0.5 && !column.Heading.NamesAnId;
        return option is null
            ? areTeams && others.TrueForAll(column => column.Heading.NamesAnId)
            : others.Count == 0 || (areTeams && option.IsUnique && !others.Exists(MayHoldOwners));
    }

    private void ProposeCommon(Column option, Column value)
    {
        side.Proposal.Give(
            RoleKind.Ignore,
            table.Columns.Where(column =>
                table.IsBookkeeping(column) || column.Side == side.OtherKind || column is { Heading.NamesAnId: true, Side: null, IsNumeric: false }
            )
        );
        ProposeListed(option, value);
    }

    private void ProposeListed(Column? option, Column value)
    {
        side.Proposal.Give(RoleKind.Listed, option);
        side.Proposal.Give(RoleKind.Value, value);
        NumberMeaning.Propose(side, table.Rows.Select(row => row[value.Index]), value.Heading);
    }
}
