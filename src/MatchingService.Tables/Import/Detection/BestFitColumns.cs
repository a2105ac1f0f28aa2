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
        var (proposal, isAsked) = (side.Proposal, side.Options.UsesRulesOfBestFit);
        var id = table.Columns.Find(column => proposal.Roles.GetValueOrDefault(column.Index, RoleKind.Ignore).Kind == RoleKind.Id);

        // best-fit takes no links, and keeps the same people together.
        bool IsFree(Column column) => !proposal.IsRead(column) || (isAsked && proposal.Roles[column.Index].Kind == RoleKind.Link);
        foreach (
            var column in table.Columns.Where(column => id is not null && column.IsFilled && proposal.Settings.Transposed != true && IsFree(column))
        )
        {
            var role = (side.File == Form.Participants ? RoleOfCompany(table, column, id!, side) : RoleOfNumbers(column, side))
                ?? (isAsked ? RoleBesideThose(column, side) : null);
            if (role is not null && isAsked)
            {
                proposal.Give(role.Value, column);
                side.Log.Warn(
                    "rule-assumed",
                    "Columns whose rule was told from their heading",
                    "Check that each is as it was meant.",
                    $"{column.Label} in {side.Sheet.Title}, as {role}"
                );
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

    /// <summary>"Cannot be with" turns a heading around, as does "do not separate".</summary>
    private static bool IsNegated(Column column) => column.Heading.Has(Meaning.Not) || Negation().IsMatch(column.Title);

    private static Role? RoleOfCompany(Table table, Column column, Column id, SheetContext side)
    {
        var (saysApart, saysWith) = (column.Heading.Has(Meaning.Apart), With().IsMatch(column.Title));
        if (
            !(saysApart || column.Heading.Has(Meaning.Link) || (saysWith && IsNegated(column)))
            || column.HoldsYesOrNo
            || column.Holds(side.KnownOptions)
        )
        {
            return null;
        }

        // A group's number may be someone's id by chance.
        var people = new KnownIds(table.Rows.Select(row => row[id.Index].Text));
        var hasNames = saysWith || (!column.IsNumeric && column.Distinct.Any(text => people.Has(text) || people.Has(text.Split(';', ',')[0].Trim())));
        return saysApart != IsNegated(column)
            ? (hasNames ? RoleKind.ApartFrom : RoleKind.Apart)
            : (hasNames ? RoleKind.TogetherWith : RoleKind.Together);
    }

    /// <summary>What a mix could count, or a team's second cap.</summary>
    private static Role? RoleBesideThose(Column column, SheetContext side) =>
        side.File == Form.Participants ? (column is { Heading.NamesATrait: true, IsNumeric: false, HoldsYesOrNo: false } ? RoleKind.Tag : null)
        : side.Kind == Core.SideKind.Teams && side.HasCapSheet && RuleColumns.NamesACap(column) ? RoleKind.Cap
        : null;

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

    [GeneratedRegex(@"n['’]t\b|\b(cannot|dont|cant|no(?![.:]|$)|non|pas|não|keinesfalls)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Negation();
}
