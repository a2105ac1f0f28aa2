using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Headers of several rows. Each gives the row that names the columns, with "Question [Option]" in it, and how many rows it takes.</summary>
internal static class SurveyHeader
{
    public static (Row Header, int Rows)? In(IReadOnlyList<Row> rows) => OfQualtrics(rows) ?? Relabelled(rows) ?? WithOptionsBelow(rows);

    /// <summary>A row of short names, above the original header with which it shares several.</summary>
    private static (Row Header, int Rows)? Relabelled(IReadOnlyList<Row> rows) =>
        rows is [var top, var below, _, ..]
        && top[0].Text == below[0].Text
        && !top.Texts.SequenceEqual(below.Texts)
        && top.Filled.Count(cell => cell.Text == below[cell.Column].Text && TableFinder.IsHeading(cell.Text)) > 2
            ? (below, 2)
            : null;

    /// <summary>SurveyMonkey, like a merged cell, has the question above its first option alone, and nothing below the headings of the ids.</summary>
    private static (Row Header, int Rows)? WithOptionsBelow(IReadOnlyList<Row> rows)
    {
        var (top, below) = (rows[0], rows[Math.Min(1, rows.Count - 1)]);
        var start = top.Filled.First().Column;
        below = below with { Texts = Array.ConvertAll(below.Texts, text => text.Any(char.IsLetterOrDigit) ? text : "") };
        if (rows.Count < 3 || !below[start].IsBlank || rows[2][start].IsBlank || !below.Filled.Any(cell => top[cell.Column].IsBlank))
        {
            return null;
        }

        var (headings, question) = (new string[Math.Max(top.Texts.Length, below.Texts.Length)], "");
        for (var column = 0; column < headings.Length; column++)
        {
            question = top[column].IsBlank ? question : top[column].Text;
            var isOneOfSeveral = !below[column].IsBlank && (top[column].IsBlank || (top[column + 1].IsBlank && !below[column + 1].IsBlank));
            headings[column] =
                isOneOfSeveral ? $"{question.Replace('[', '(')} [{below[column].Text}]"
                : top[column].IsBlank ? below[column].Text
                : question;
        }

        return (new Row(below.Number, headings), 2);
    }

    /// <summary>Qualtrics writes codes, then "Question - Option", and in CSV then a row of JSON.</summary>
    private static (Row Header, int Rows)? OfQualtrics(IReadOnlyList<Row> rows)
    {
        string First(int row) => rows.Count > row ? rows[row].Filled.First().Text : "";
        var hasJson = First(2).Contains("\"ImportId\"", StringComparison.OrdinalIgnoreCase);
        if (!hasJson && (Ids.Key(First(0)), Ids.Key(First(1))) is not ("startdate", "start date"))
        {
            return null;
        }

        // The columns of one question share the code before the underscore, and the text up to a dash.
        var headings = Array.ConvertAll(rows[1].Texts, text => text.Replace(" – ", " - ", StringComparison.Ordinal));
        var parted = new Row(0, headings).Filled.Where(cell => cell.Text.Contains(" - ", StringComparison.Ordinal));
        foreach (var question in parted.GroupBy(cell => rows[0][cell.Column].Text.Split('_')[0]))
        {
            var first = question.First().Text;
            var dash = first[..question.Min(cell => first.AsSpan().CommonPrefixLength(cell.Text))].LastIndexOf(" - ", StringComparison.Ordinal);
            foreach (var cell in question.Where(_ => dash >= 0))
            {
                headings[cell.Column] = $"{cell.Text[..dash].Replace('[', '(')} [{cell.Text[(dash + 3)..]}]";
            }
        }

        return (new Row(rows[1].Number, headings), hasJson ? 3 : 2);
    }
}
