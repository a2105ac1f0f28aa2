using System.Text;
using System.Text.RegularExpressions;
using MatchingService.Core;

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

        var folded = LooseId.Visible(id).ToUpperInvariant().ToLowerInvariant().Replace("ß", "ss", StringComparison.Ordinal).Replace('’', '\'');
        return string.Join(' ', folded.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>"Ana" and "Ana Li" may be one person. "Ana Li" and "Ben Li" are not.</summary>
    public static bool NameSeveral(IEnumerable<string> texts)
    {
        var names = texts.Select(text => Key(text).Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet()).ToList();
        var fullest = names.MaxBy(words => words.Count)!;
        return names.Exists(words => !words.IsSubsetOf(fullest));
    }

    public static string WithoutAccents(string text) =>
        string.Concat(text.Normalize(NormalizationForm.FormD).Where(letter => letter is < '\u0300' or > '\u036F')).Normalize();

    /// <summary>What is wrong with a text as a new id, if anything.</summary>
    public static string? FaultOf(string id, int mostCharacters) =>
        id switch
        {
            _ when id.Length > mostCharacters && id.EnumerateRunes().Count() > mostCharacters =>
                $"is longer than {mostCharacters} characters (Limits:MaxIdLength). Use a shorter id.",
            _ when Rounded().IsMatch(id) =>
                "is a long number that a spreadsheet has rounded, so its digits are lost. Format the column as text and enter the ids again.",
            _ when CellWords.IsFormulaError(id) => "is a formula's error. Mend the formula.",
            _ when CellWords.IsTotal(id) => "looks like a total and not an id. Delete that row or column, or rename it.",
            _ => null,
        };

    [GeneratedRegex("^(0|[1-9][0-9]*)[.,]0{1,2}$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$")]
    private static partial Regex Rounded();
}
