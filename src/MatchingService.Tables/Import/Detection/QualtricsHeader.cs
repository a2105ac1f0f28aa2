using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Qualtrics writes codes, then the questions, and in CSV then a row of JSON.</summary>
internal static class QualtricsHeader
{
    /// <summary>The questions' row, with "Question - Option" as "Question [Option]", and how many rows the header takes. Null for any other sheet.</summary>
    public static (Row Header, int Rows)? In(IReadOnlyList<Row> rows)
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
