using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether the order of a list is anyone's preference.</summary>
internal static class OrderDoubts
{
    // Lists in a random order would agree less often than once in 2^4 times.
    private const int LeastBits = 4;
    private const int MostCompared = 30;

    /// <summary>A form writes what was ticked in its own order, so no two such lists disagree.</summary>
    public static Suspicion? AboutTickBoxes(Inspection seen)
    {
        if (seen.With(RoleKind.Ranking) is not [var column])
        {
            return null;
        }

        var lists = seen
            .Side.Lists.Take(seen.Rows.Count)
            .Select(list => list.Tiers.Take(MostCompared).Select(tier => Ids.Key(tier.First())).ToArray())
            .ToList();
        var pairs = lists
            .SelectMany(list => list.SelectMany((better, place) => list.Skip(place + 1).Select(worse => (better, worse))))
            .CountBy(pair => pair)
            .ToDictionary();
        var againstOthers = pairs.Sum(pair => Math.Min(pair.Value, pairs.GetValueOrDefault((pair.Key.worse, pair.Key.better))));
        var placeOf = seen
            .Request.Teams.Index()
            .DistinctBy(team => Ids.Key(team.Item.Id))
            .ToDictionary(team => Ids.Key(team.Item.Id), team => team.Index);
        var followsAList =
            pairs.Keys.All(pair => string.CompareOrdinal(pair.better, pair.worse) < 0)
            || (!seen.InventsTeams && pairs.Keys.All(pair => placeOf.GetValueOrDefault(pair.better) < placeOf.GetValueOrDefault(pair.worse)));
        var agreements = pairs.Sum(pair => pair.Value - (followsAList ? 0 : 1));
        if (againstOthers > 0.01 * agreements || agreements < LeastBits || lists.DistinctBy(list => string.Join('\n', list)).Count() < 3)
        {
            return null;
        }

        var separator = seen.Sheet.Mapping.Separator ?? (column.Values.Exists(text => text.Contains(';', StringComparison.Ordinal)) ? ";" : ">");
        return new Suspicion(
            DoubtCodes.OneOrder,
            $"In {seen.Title}, the lists in {column.Label} run in one order, as tick boxes do, but were read as rankings.",
            [
                (
                    "each cell's choices are equal",
                    seen.Giving(RoleKind.Choice, [column], RoleKind.Ranking) with
                    {
                        Separator = null,
                        TieSeparator = separator,
                    }
                ),
            ]
        );
    }

    /// <summary>"Monday" and "Tuesday" above two columns of teams are no first and second choice.</summary>
    public static Suspicion? AboutHeadings(Inspection seen)
    {
        var choices = seen.With(RoleKind.Choice);
        var headed = choices.FindAll(column => column.Heading.Text.Length > 0);
        var isStated =
            headed.Exists(column => column.Heading is { MentionsChoice: true } or { PlaceInList: not null } or { Number: not null })
            || seen.Sheet.Of(RoleKind.Choice).Any(column => column.Role.Number is not null);
        return headed.Count < 2 || isStated
            ? null
            : new Suspicion(
                DoubtCodes.UnstatedOrder,
                $"In {seen.Title}, {Inspection.Name(choices)} were read as choices from best to worst, but their headings do not say so.",
                [
                    ("they are all equal", seen.GivingInOrder(RoleKind.Choice, choices.Select(column => (column, 1)))),
                    (
                        "they run from worst to best",
                        seen.GivingInOrder(RoleKind.Choice, choices.Select((column, place) => (column, choices.Count - place)))
                    ),
                    ($"only {choices[0].Label} counts", seen.Giving(RoleKind.Choice, [choices[0]])),
                    (
                        "each is the choice for a time, with a place at each",
                        seen.Adding(choices, column => new(RoleKind.ChoiceAt, column.Heading.Text is [_, ..] time ? time : column.Label))
                    ),
                ]
            );
    }
}
