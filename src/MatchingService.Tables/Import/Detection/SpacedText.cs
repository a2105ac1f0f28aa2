using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Tells a text file whose cells stand between spaces from a list of names that have spaces in them.</summary>
internal static class SpacedText
{
    public static bool IsSo(string role, Sheet sheet, Sheet[] others, ImportOptions options, ImportLog log)
    {
        var lines = sheet is { Format: "csv", Width: 1 }
            ? sheet.Rows.Take(300).Select(row => row.Texts[0]).Where(line => line.Length < 20_000).ToList()
            : [];
        var spaced = lines.Select(WordsOf).Where(words => words.Length > 1).ToList();
        var texts = others.SelectMany(other => other.DistinctTexts);
        if (
            spaced.Count == 0
            || 2 * spaced.Count < lines.Count
            || options[$"{role.TrimEnd('s')}Layout"] == Layout.IdsOnly
            || new KnownIds(texts.SelectMany(Column.Parts)).Covers(lines) > 0
        )
        {
            return false;
        }

        // The participants' later words are teams. The teams' first words are what the participants name, and each is on one line.
        var telling = role == Form.Participants ? spaced.SelectMany(words => words.Skip(1)).ToList() : spaced.ConvertAll(words => words[0]);
        var startApart = spaced.DistinctBy(words => words[0]).Count() * 10 >= spaced.Count * 9;
        if (startApart && new KnownIds(texts.Where(text => text.Length < 20_000).SelectMany(WordsOf)).Covers(telling) >= 0.75)
        {
            return true;
        }

        var looksLikeLists = role == Form.Participants && startApart && 2 * telling.Distinct().Count() <= telling.Count;
        if (looksLikeLists)
        {
            log.Ask(
                role,
                "delimiter",
                $"Each line of {sheet.Title} is one cell, such as {Wording.Quote(string.Join(' ', spaced[0]))}. Is that a name, or an id and its choices?",
                [("space", "spaces divide an id and its choices"), ("comma", "each line is one name")]
            );
        }

        return looksLikeLists;
    }

    private static string[] WordsOf(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
