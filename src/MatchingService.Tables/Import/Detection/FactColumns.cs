using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Offers unused columns as facts, locations or the lottery's fields. They are read unasked only where a policy is sent that needs them.</summary>
internal static class FactColumns
{
    public static void Propose(Table table, SheetContext side)
    {
        var (proposal, policy) = (side.Proposal, side.Options.Policy);
        var unused = table.Columns.Where(column =>
            column is { IsFilled: true, Top.IsBlank: false } && proposal.Settings.Transposed != true && !proposal.Roles.ContainsKey(column.Index)
        );
        var needed = NamesIn(policy).ToList();
        var found = unused
            .Select(column => (column.Index, Role: RoleOf(column, side, needed)))
            .Where(one => one.Role is not null)
            .DistinctBy(one => one.Role);
        foreach (var (index, role) in found.Select(one => (one.Index, one.Role!.Value)).ToList())
        {
            var isNeeded = role.Kind is RoleKind.LotteryKey or RoleKind.Tickets ? policy is not null : needed.Contains(role.Argument ?? "distance");
            if (isNeeded)
            {
                proposal.Roles[index] = role;
                proposal.Suggested.Remove(index);
                proposal.Settings = proposal.Settings with
                {
                    DecimalSeparator = proposal.Settings.DecimalSeparator ?? side.Options["decimalSeparator"],
                };
            }
            else
            {
                proposal.Suggested.TryAdd(index, role);
            }
        }
    }

    private static Role? RoleOf(Column column, SheetContext side, List<string> needed)
    {
        var (heading, isOfPeople) = (column.Heading, side.File == Form.Participants);
        var mayHaveFacts = isOfPeople || (side.File == Form.Teams && side.Proposal.Roles.ContainsValue(RoleKind.Listed));
        var name = needed.Find(wanted => Ids.Key(wanted) == Ids.Key(column.Title)) ?? column.Title;
        return column switch
        {
            { IsNumeric: true } when Coordinate(heading) is { } kind => side.Proposal.Roles.ContainsValue(RoleKind.Id) ? new Role(kind) : null,
            { HoldsSeats: true } when isOfPeople && heading.IsOnly("ticket") => RoleKind.Tickets,
            _ when isOfPeople && heading.Words is [{ Text: "lottery" }, { Text: "key" }] => RoleKind.LotteryKey,
            _ when !mayHaveFacts || name == "choice" => null,
            { IsNumeric: true } or { HoldsYesOrNo: true } => new Role(RoleKind.Fact, name),
            _ when needed.Contains(name) && !side.HoldsOptions(column) && column.Distinct.Any(text => CellWords.YesOrNo(text) == true) => new Role(
                RoleKind.Fact,
                name
            ),
            _ when isOfPeople && (needed.Contains(name) || side.HoldsOptions(column)) => new Role(RoleKind.YesAt, name),
            _ => null,
        };
    }

    private static RoleKind? Coordinate(Heading heading) =>
        (heading.Words is [var only] ? only.Text : "") switch
        {
            "latitude" or "lat" => RoleKind.Latitude,
            "longitude" or "lon" or "lng" or "long" => RoleKind.Longitude,
            "x" or "easting" => RoleKind.X,
            "y" or "northing" => RoleKind.Y,
            _ => null,
        };

    private static IEnumerable<string> NamesIn(MatchOptions? policy)
    {
        static IEnumerable<string> InCondition(Condition? condition) =>
            condition?.Fact is { } fact ? [fact] : (condition?.Parts ?? []).SelectMany(InCondition);
        static IEnumerable<string> InMeasure(Measure? measure) => measure?.Fact is { } fact ? [fact] : measure?.Points?.Keys ?? [];
        return (policy?.Criteria ?? []).SelectMany(step =>
            (step.First ?? []).Append(step.Require).SelectMany(InCondition).Concat(InMeasure(step.Highest ?? step.Lowest))
        );
    }
}
