using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>Times clash only if they have the same name. This finds names that differ, although a person would take them to overlap.</summary>
internal static partial class OverlappingTimes
{
    public static DataWarning? Among(string[] names)
    {
        var times = Array.ConvertAll(names, Read);
        var pairs = times.SelectMany(
            (one, k) => times.Skip(k + 1).Where(other => MayOverlap(one, other) || MayOverlap(other, one)),
            (one, other) => new[] { one.Name, other.Name }
        );
        return DataWarnings.Report(
            "times-may-overlap",
            pairs.SelectMany(pair => pair).Distinct(),
            "Times whose names suggest that they overlap, although someone can get a place at each",
            "Only equal names clash. Give a long team each of the times that it takes up, such as the morning and the afternoon."
        );
    }

    private static bool MayOverlap(Time one, Time other) =>
        other.Words.Contains(one.Words, StringComparison.Ordinal)
        && (one.Hours is not { } hours || (other.Hours is { } others && hours.From < others.To && others.From < hours.To));

    private static Time Read(string name)
    {
        var range = ClockRange().Match(name);
        int Minutes(int end) =>
            (60 * int.Parse(range.Groups["hour"].Captures[end].Value, CultureInfo.InvariantCulture))
            + int.Parse(range.Groups["minute"].Captures[end].Value, CultureInfo.InvariantCulture);
        var rest = WholeDay().Replace(name.Remove(range.Index, range.Length), "");
        var words = string.Concat(Word().Matches(rest).Select(word => $"{word.Value.ToUpperInvariant()} "));
        return new(name, $" {words}", range.Success ? (Minutes(0), Minutes(1)) : null);
    }

    [GeneratedRegex(@"(?<hour>[0-9]{1,2})[:.h](?<minute>[0-9]{2}) ?[-–] ?(?<hour>[0-9]{1,2})[:.h](?<minute>[0-9]{2})")]
    private static partial Regex ClockRange();

    [GeneratedRegex(
        @"\b((all|full|whole)[- ]day|ganztägig|ganztags|ganzer tag|(toute la )?journée( entière)?|todo el día|dia todo|hele dag|tutto il giorno)\b|終日",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WholeDay();

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}\p{So}:.\-]+")]
    private static partial Regex Word();

    /// <summary>Its words stand between spaces. "All day" has none, and is so part of every other.</summary>
    private sealed record Time(string Name, string Words, (int From, int To)? Hours);
}
