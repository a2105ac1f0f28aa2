using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MatchingService.Tables.Import;

/// <summary>How a cell becomes an id, and when two cells mean the same one.</summary>
internal static partial class Ids
{
    /// <summary>Undoes what spreadsheets do to an id: 1.0 for 1, ="007" for 007, and the apostrophe that keeps =1+1 from running.</summary>
    public static string Clean(string text) =>
        text switch
        {
            ['=', '"', _, .., '"'] => text[2..^1],
            ['\'', '=' or '+' or '-' or '@', ..] => text[1..],
            [.., '0'] when WholeNumber().Match(text) is { Success: true } number => number.Groups[1].Value,
            _ => text,
        };

    /// <summary>Equal for ids that differ only in case, Unicode form, the kind of apostrophe or the width of a space. 007 is not 7.</summary>
    public static string Key(string text)
    {
        var id = Clean(text);
        if (!id.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return id.ToLowerInvariant();
        }

        // Normalize throws on U+FFFE and on half a surrogate pair, which going through runes replaces.
        var visible = string.Concat(
            id.EnumerateRunes().Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && rune.Value != 0xFFFE)
        );
        var folded = visible
            .Normalize(NormalizationForm.FormKC)
            .ToUpperInvariant()
            .ToLowerInvariant()
            .Replace("ß", "ss", StringComparison.Ordinal)
            .Replace('’', '\'');
        return string.Join(' ', folded.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>What is wrong with a text as a new id, if anything.</summary>
    public static string? FaultOf(string id, int mostCharacters) =>
        id switch
        {
            _ when id.Length > mostCharacters && id.EnumerateRunes().Count() > mostCharacters =>
                $"is longer than {mostCharacters} characters (Limits:MaxIdLength). Use a shorter id.",
            _ when Rounded().IsMatch(id) =>
                "is a long number that a spreadsheet has rounded, so its digits are lost. Format the column as text and enter the ids again.",
            _ when Vocabulary.IsFormulaError(id) => "is a formula's error. Mend the formula.",
            _ when Vocabulary.IsTotal(id) => "looks like a total and not an id. Delete that row or column, or rename it.",
            _ => null,
        };

    [GeneratedRegex("^(0|[1-9][0-9]*)[.,]0{1,2}$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$")]
    private static partial Regex Rounded();
}

/// <summary>Ids that other files show to exist. It is evidence for choosing between readings, and never decides that an id is valid.</summary>
internal sealed class KnownIds(IEnumerable<string> texts)
{
    private readonly Lazy<HashSet<string>> keys = new(() => [.. texts.Distinct().Select(Ids.Key)]);

    public static KnownIds None { get; } = new([]);

    /// <summary>These are all the texts of other files, so a number among them is as likely a rank or a quota as an id.</summary>
    public bool IsHearsay { get; init; }

    public bool IsEmpty => keys.Value.Count == 0;

    public bool Has(string text) => keys.Value.Contains(Ids.Key(text));

    /// <summary>The share of these texts that are known, from 0 to 1.</summary>
    public double Covers(IReadOnlyCollection<string> sample) => sample.Count == 0 ? 0 : (double)sample.Count(Has) / sample.Count;

    /// <summary>Whether most of a column's values are, or end with, known ids.</summary>
    public bool Fill(Column column) =>
        !(IsHearsay && column.IsNumeric) && Covers([.. column.Sample.Select(text => Layouts.ListLayouts.Parts(text).Last())]) >= 0.5;

    /// <summary>1 when these are exactly the known ids, falling to 0 as either has more of its own.</summary>
    public double Likeness(IReadOnlyCollection<string> all)
    {
        var shared = all.Count(Has);
        return shared == 0 ? 0 : (double)shared / (all.Count + keys.Value.Count - shared);
    }

    public KnownIds Or(KnownIds other) => IsEmpty ? other : this;
}
