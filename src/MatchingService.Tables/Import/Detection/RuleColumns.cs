using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the columns that seem to hold rules. Both the heading and the values must fit, and they are read only when rules are asked for.</summary>
internal static partial class RuleColumns
{
    public static bool NamesACap(Column column) =>
        column.Heading is { Words.Length: <= 3, NamesAQuota: false } heading
        && heading.Has(Meaning.Supervisor | Meaning.Region)
        && !heading.Has(Meaning.Email);

    public static bool NamesAReserve(Column column) => column.Heading.Has(Meaning.Reserved) && TagIn(column.Title).Length > 0;

    public static Dictionary<Column, Role> Find(IEnumerable<Column> columns, SheetContext side)
    {
        var found = columns
            .Where(column => !column.Top.IsBlank && !side.IsKnown(column.Title) && column.Heading is { Grid: null, ChoiceNumber: null })
            .Select(column => (Column: column, Role: side.Kind == SideKind.Participants ? OfParticipants(column, side) : OfTeams(column, side)));

        // "Supervisor" comes before "Co-supervisor".
        return found
            .Where(rule => rule.Role is not null)
            .OrderBy(rule => rule.Role?.Kind == RoleKind.Cap ? rule.Column.Heading.Words.Length : 0)
            .DistinctBy(rule => rule.Role)
            .ToDictionary(rule => rule.Column, rule => rule.Role!.Value);
    }

    public static void Propose(Dictionary<Column, Role> rules, SheetContext side)
    {
        foreach (var (column, role) in rules.Where(rule => rule.Key.IsFilled))
        {
            // Whoever sends a file of caps means them to be used.
            if (side.Options.UsesRules || (role.Kind == RoleKind.Cap && side.HasCapSheet))
            {
                side.Proposal.Give(role, column);
                continue;
            }

            side.Proposal.Suggested[column.Index] = role;
            WarnOfSuggestion(column, role, side, $"Set \"{Form.UseRules}\" to true");
        }
    }

    public static void WarnOfSuggestion(Column column, Role role, SheetContext side, string howToApply, string code = "rule-suggested") =>
        side.Log.Warn(
            code,
            "Columns that seem to hold a rule, which was not applied",
            $"{howToApply}, or give the role in the mapping.",
            $"{column.Label} in {side.Sheet.Title}, as {role}"
        );

    private static Role? OfTeams(Column column, SheetContext side) =>
        column switch
        {
            { HoldsSeats: true } or { IsFilled: false } when NamesAReserve(column) => new Role(RoleKind.Reserve, TagIn(column.Title)),
            _ when BestFitColumns.NamesOtherThanSeats(column, side) => null,
            { HoldsSeats: true } or { IsFilled: false } when IsAbout(column, Meaning.Minimum) => RoleKind.Minimum,
            { HoldsYesOrNo: true } or { IsFilled: false } when IsAbout(column, Meaning.Optional) => RoleKind.Optional,
            _ when NamesACap(column) && (side.HasCapSheet || !column.Holds(side.KnownOptions)) => RoleKind.Cap,
            _ => null,
        };

    private static Role? OfParticipants(Column column, SheetContext side)
    {
        var holdsTeams =
            !column.IsFilled || (side.KnownOptions.IsEmpty ? !column.IsNumeric && !column.HoldsYesOrNo : column.Holds(side.KnownOptions));
        var reserved = side.ReservedTags.FirstOrDefault(tag => Ids.Key(tag) == Ids.Key(column.Title.TrimEnd('?')));
        return column switch
        {
            { HoldsYesOrNo: true } when reserved is not null => new Role(RoleKind.Tag, reserved),
            _ when (holdsTeams || HoldsSections(column, side)) && IsAbout(column, Meaning.Pinned) => RoleKind.Pinned,
            _ when holdsTeams && IsAbout(column, Meaning.Current) && !column.Heading.MentionsChoice => RoleKind.Current,
            { HoldsYesOrNo: true, IsNumeric: false } or { IsFilled: false } when IsAbout(column, Meaning.Late) => RoleKind.Late,
            { HoldsYesOrNo: false, IsUnique: false }
                when IsAbout(column, Meaning.Link) && !column.Heading.Has(Meaning.Not) && !column.Holds(side.KnownOptions) => RoleKind.Link,
            { IsNumeric: false } when IsAbout(column, Meaning.Tag) && !column.Holds(side.KnownOptions) => RoleKind.Tag,
            _ => null,
        };
    }

    // "Clay (Morning)" stands in no file: it is made from an activity and a time.
    private static bool HoldsSections(Column column, SheetContext side) =>
        side.Times.Count > 0 && column.Mostly(text => side.KnownOptions.Has(Column.Parts(text).Last().Split(" (")[0]));

    // "Current school" is. "Current Affairs" is a team.
    private static bool IsAbout(Column column, Meaning rule) => column.Heading.Has(rule) && column.Heading.Words.All(word => word.IsKnown);

    /// <summary>"low income" in "Reserved: low income", "Reserved seats for low income" or "Reserved (low income)".</summary>
    public static string TagIn(string heading) => AfterLead().Match(heading).Groups["tag"].Value.Trim();

    [GeneratedRegex(@"^[^:(]*?(?:[:：]|\s(?:for|für|pour|para|voor|per|-)\s)(?<tag>.+)$|^[^(]*\((?<tag>.+)\)$", RegexOptions.IgnoreCase)]
    private static partial Regex AfterLead();
}
