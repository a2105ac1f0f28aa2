namespace MatchingService.Tables.Import.Words;

/// <summary>The orders in which a grid's words may run. Only their author knows, so these are answers to offer.</summary>
internal static class ScaleWords
{
    private const int MostPermuted = 3;

    /// <summary>Each as the form's field takes it and in plain words, the likeliest first.</summary>
    public static IEnumerable<(string Value, string Label)> Answers(string[] words)
    {
        string[] likeliest = [.. words.OrderBy(Coolness)];
        IEnumerable<string[]> orders =
            words.Length <= MostPermuted ? Permutations(likeliest) : [likeliest, words, [.. likeliest.Reverse()], .. Swaps(likeliest)];
        var refusals = Math.Max(1, words.Count(word => Heading.Of(word).Has(Meaning.Not | Meaning.Cool)));
        return orders.SelectMany((order, place) => Enumerable.Range(0, Math.Min(order.Length, 1 + (place == 0 ? refusals : 1))), Answer).Distinct();
    }

    private static (string, string) Answer(string[] order, int never) =>
        never == 0
            ? (string.Join(" > ", order), string.Join(", then ", order))
            : (
                $"{string.Join(" > ", order[..^never])} | {string.Join(" > ", order[^never..])}",
                $"{string.Join(", then ", order[..^never])}; never {string.Join(" or ", order[^never..])}"
            );

    /// <summary>Lower is better. "Very" moves a word outwards, and "somewhat" towards the middle.</summary>
    private static double Coolness(string word)
    {
        var heading = Heading.Of(word);
        if ((heading.ChoiceNumber ?? heading.Number) is { } place)
        {
            return place - 1e8;
        }

        var isAgainst = heading.Has(Meaning.Not | Meaning.Least | Meaning.Cool) || CellWords.YesOrNo(word) == false;
        var isNotVery = heading.Has(Meaning.Not) && heading.Has(Meaning.Very) && !word.Contains("at all", StringComparison.OrdinalIgnoreCase);
        var strength =
            CellWords.IsIndifference(word) || heading.Has(Meaning.Middling) ? 0
            : heading.Has(Meaning.Somewhat) || isNotVery ? 1
            : heading.Has(Meaning.Very | Meaning.Top | Meaning.Most | Meaning.Least) ? 3
            : 2;
        return isAgainst ? strength : -strength;
    }

    private static IEnumerable<string[]> Swaps(string[] order) =>
        Enumerable.Range(0, Math.Min(5, order.Length - 1)).Select(k => (string[])[.. order[..k], order[k + 1], order[k], .. order[(k + 2)..]]);

    private static IEnumerable<string[]> Permutations(string[] words) =>
        words.Length < 2
            ? [words]
            : words.SelectMany(first => Permutations([.. words.Where(word => word != first)]).Select(rest => (string[])[first, .. rest]));
}
