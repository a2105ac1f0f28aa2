using System.Text.RegularExpressions;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the columns that seem to hold rules of best-fit. They change the mechanism, so they are read only when that is asked for.</summary>
internal static partial class BestFitColumns
{
    /// <summary>Its numbers are neither a team's seats nor a cap's.</summary>
    public static bool NamesOtherThanSeats(Column column, SheetContext side) =>
        side.Options.UsesRulesOfBestFit && RoleOfNumbers(column, side) is { Kind: not RoleKind.Minimum };

    public static void Propose(Table table, SheetContext side)
    {
        var proposal = side.Proposal;
        var id = table.Columns.Find(column => proposal.Roles.GetValueOrDefault(column.Index, RoleKind.Ignore).Kind == RoleKind.Id);
        foreach (var column in table.Columns.Where(column => id is not null && column.IsFilled && proposal.Settings.Transposed != true))
        {
            // best-fit takes no links, and keeps the same people together.
            var isLink = side.Options.UsesRulesOfBestFit && proposal.Roles.GetValueOrDefault(column.Index).Kind == RoleKind.Link;
            var role =
                proposal.IsRead(column) && !isLink ? null
                : side.File == Form.Participants ? RoleOfCompany(table, column, id!, side)
                : RoleOfNumbers(column, side);
            if (role is not null && side.Options.UsesRulesOfBestFit)
            {
                proposal.Give(role.Value, column);
            }
            else if (role is not null && proposal.Suggested.TryAdd(column.Index, role.Value))
            {
                RuleColumns.WarnOfSuggestion(
                    column,
                    role.Value,
                    side,
                    $"Set \"{Form.UseRules}\" to true and choose the mechanism best-fit",
                    "best-fit-rule-suggested"
                );
            }
        }
    }

    private static Role? RoleOfCompany(Table table, Column column, Column id, SheetContext side)
    {
        var isApart = column.Heading.Has(Meaning.Apart) || (column.Heading.Has(Meaning.Not) && With().IsMatch(column.Title));
        if (!(isApart || column.Heading.Has(Meaning.Link)) || column.HoldsYesOrNo || column.Holds(side.KnownOptions))
        {
            return null;
        }

        // A group's number may be someone's id by chance.
        var people = new KnownIds(table.Rows.Select(row => row[id.Index].Text));
        var hasNames =
            (!column.IsNumeric || With().IsMatch(column.Title))
            && column.Mostly(text => people.Has(text) || people.Has(text.Split(';', ',')[0].Trim()));
        return isApart ? (hasNames ? RoleKind.ApartFrom : RoleKind.Apart) : (hasNames ? RoleKind.TogetherWith : RoleKind.Together);
    }

    private static Role? RoleOfNumbers(Column column, SheetContext side)
    {
        var (heading, tag) = (column.Heading, RuleColumns.TagIn(column.Title));
        var (isLeast, isMost) = (heading.Has(Meaning.Minimum | Meaning.Least), heading.Has(Meaning.WeakQuota | Meaning.Most));
        return !column.IsNumeric ? null
            : side.File == Form.Caps
                ? (
                    isLeast ? RoleKind.Minimum
                    : isMost && heading.Side == Core.SideKind.Teams ? RoleKind.MostTeams
                    : null
                )
            : (isLeast || isMost) && column.Title.Contains(':', StringComparison.Ordinal) && tag.Length > 0 && !heading.NamesAPeriod
                ? new Role(isLeast ? RoleKind.AtLeast : RoleKind.AtMost, tag)
            : null;
    }

    [GeneratedRegex(@"\b(with|from|mit|von|avec|con|com|met)\b", RegexOptions.IgnoreCase)]
    private static partial Regex With();
}
