using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Questions;

/// <summary>A reading in a line, by which a person who knows her data can tell it from another: "Ana: 1st Birch, 2nd Alder; 12 participants, 3 teams".</summary>
internal static class Glimpse
{
    private const int MostShown = 3;
    private const int LongestName = 30;

    private static readonly string[] Places = ["1st", "2nd", "3rd"];

    /// <param name="file">What the sheet holds.</param>
    /// <param name="side">What was read from it.</param>
    /// <param name="isSettled">False when a further answer may change the lists' order, which is then not shown.</param>
    public static string Of(string file, RawSide side, bool isSettled = true)
    {
        var (owner, option) = file switch
        {
            Form.Participants => (SideKind.Participants, SideKind.Teams),
            Form.Caps => (SideKind.Caps, SideKind.Participants),
            _ => (SideKind.Teams, SideKind.Participants),
        };
        var options = side.Mentions.Select(cell => cell.Text).Distinct().DistinctBy(Ids.Key).ToList();
        var lists = side.Lists.DistinctBy(list => Ids.Key(list.Owner.Text)).ToList();
        var example = lists.Take(20).MaxBy(list => Math.Min(2, list.Tiers.Count())) ?? new RawList(new("All", 0, 0), side.Common);
        var seats = lists
            .SelectMany(list => list.Facts)
            .Where(fact => fact.Role.Kind == RoleKind.Quota)
            .Select(fact => (long?)Numerals.Seats(fact.Cell.Text))
            .ToList();
        string?[] totals =
        [
            lists.Count > 0 ? Wording.Count(lists.Count, owner.Noun) : null,
            seats.Count > 0 ? Wording.Count(seats.Sum() ?? 0, "seat") : null,
            options.Count > 0 ? Wording.Count(options.Count, option.Noun) : null,
        ];
        var summary = string.Join(", ", totals.OfType<string>()) + (side.Sheet.IsCut ? " in the first rows" : "");
        return isSettled || options.Count == 0
            ? $"{Short(example.Owner.Text)}: {Describe(example)}; {summary}"
            : $"{summary}, such as {Short(example.Owner.Text)}, who lists {Some(example.Tiers.SelectMany(tier => tier).Order(StringComparer.Ordinal).DefaultIfEmpty("nothing"), ", ")}";
    }

    private static string Describe(RawList list)
    {
        var facts = list.Facts.Where(fact => !fact.Cell.IsBlank).Take(MostShown).Select(fact => $"{fact.Role} {Short(fact.Cell.Text)}");
        var tiers = list.Tiers.Select((tier, place) => place < MostShown ? $"{Places[place]} {Some(tier, " or ")}" : "…").Take(MostShown + 1);
        return string.Join(", ", facts.Concat(tiers).DefaultIfEmpty(list.Choices is null ? "no preferences" : "no choices"));
    }

    private static string Some(IEnumerable<string> names, string between) =>
        string.Join(between, names.Take(MostShown + 1).Select((name, place) => place < MostShown ? Short(name) : "…"));

    private static string Short(string name) => Wording.Shorten(name, LongestName);
}
