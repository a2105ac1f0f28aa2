using System.Globalization;
using MatchingService.Core;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Keeps one submission for each party: a finished one before any other, and then the later.</summary>
internal static class Submissions
{
    private static readonly CultureInfo DayFirst = new("") { DateTimeFormat = { ShortDatePattern = "dd/MM/yyyy", MonthDayPattern = "dd MMMM" } };

    /// <summary>Those that count, in the sheet's order, as if the others had been deleted from it.</summary>
    public static List<RawList> Latest(RawSide side, ImportLog log)
    {
        var kept = new Dictionary<string, RawList>();
        var begun = side.Lists.FindAll(list => !list.IsUnfinished || IsWorthKeeping(list, side, log));
        foreach (var list in begun.Where(list => !list.Owner.IsBlank))
        {
            var key = Ids.Key(list.Owner.Text);
            if (kept.TryAdd(key, list))
            {
                continue;
            }

            var (dropped, later) = GivesWay(list, kept[key]) ? (list, kept[key]) : (kept[key], list);
            kept[key] = later;
            var (place, replaced) = (side.Sheet.DescribeRow(later.Owner.Row), side.Sheet.DescribeRow(dropped.Owner.Row));
            log.Warn(
                "repeated-submission",
                "Submissions that a later one under the same id replaces",
                "If these are different parties, give each its own id.",
                $"{Wording.Quote(later.Owner.Text)} in {side.Sheet.Title}: {place} counts, not {replaced}",
                Ids.Clean(later.Owner.Text)
            );
        }

        return begun.FindAll(list => list.Owner.IsBlank || ReferenceEquals(kept[Ids.Key(list.Owner.Text)], list));
    }

    private static bool IsWorthKeeping(RawList unfinished, RawSide side, ImportLog log)
    {
        var hasChoices = !unfinished.Owner.IsBlank && unfinished.Choices is not [];
        log.Warn(
            "unfinished-response",
            "Responses that were not finished",
            "One counts only if it has an id and a choice, and that person has no finished one.",
            $"{side.Sheet.Title}, {side.Sheet.DescribeRow(unfinished.Owner.Row)}{(hasChoices ? "" : ", which is left out")}",
            unfinished.Owner.IsBlank ? null : Ids.Clean(unfinished.Owner.Text)
        );
        return hasChoices;
    }

    private static bool GivesWay(RawList lower, RawList upper) =>
        lower.IsUnfinished != upper.IsUnfinished ? lower.IsUnfinished : IsEarlier(lower.Time, upper.Time);

    /// <summary>A sorted sheet has lost the order of arrival, so times overrule it: but only if they do whether 01/02 is January or February.</summary>
    private static bool IsEarlier(string? lowerRow, string? upperRow)
    {
        bool? Compare(CultureInfo culture) => Parse(lowerRow, culture) is { } lower && Parse(upperRow, culture) is { } upper ? lower < upper : null;
        var (monthFirst, dayFirst) = (Compare(CultureInfo.InvariantCulture), Compare(DayFirst));
        return (monthFirst ?? dayFirst) == true && (dayFirst ?? monthFirst) == true;
    }

    // Google Forms ends a time with "GMT+1" or a zone's letters.
    private static DateTime? Parse(string? text, CultureInfo culture)
    {
        var words = (text ?? "").Split(' ');
        var bare = string.Join(
            ' ',
            words is [_, _, .., [var a, var b, var c, ..]] && $"{a}{b}{c}".All(char.IsAsciiLetterUpper) ? words[..^1] : words
        );
        return DateTime.TryParse(bare, culture, DateTimeStyles.AdjustToUniversal, out var time) ? time : null;
    }
}
