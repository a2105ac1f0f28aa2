using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The few words that mean the same in any cell, whatever its column. The words of headings are detection's alone.</summary>
internal static class CellWords
{
    private static readonly HashSet<string> NoAnswers =
    [
        "-",
        "–",
        "—",
        "n/a",
        "none",
        "null",
        "nan",
        "no choice",
        "no preference",
        "not ranked",
        "unranked",
    ];
    private static readonly HashSet<string> NoPlaces = ["unplaced", "unassigned", "unmatched"];
    private static readonly HashSet<string> Totals =
    [
        "total",
        "totals",
        "grand total",
        "subtotal",
        "sum",
        "average",
        "summe",
        "gesamt",
        "totale",
        "totaal",
        "合計",
    ];
    private static readonly HashSet<string> Yeses =
    [
        .. "yes y true x 1 ✓ ✔ ✔️ ☑ ✅ ja wahr oui vrai sí si sì sim verdadero verdadeiro vero waar はい ○ 〇".Split(' '),
    ];
    private static readonly HashSet<string> Noes = [.. "no n false 0 ✗ ✘ ☐ ❌ nein falsch non faux não nao falso nee onwaar いいえ ×".Split(' ')];

    public static bool IsNoAnswer(string text) => IsAmong(NoAnswers, text);

    public static bool IsNoPlace(string text) => IsNoAnswer(text) || IsAmong(NoPlaces, text);

    public static bool IsTotal(string text) => IsAmong(Totals, text.TrimEnd(':'));

    /// <summary>Null when it is neither. A blank cell is a no.</summary>
    public static bool? YesOrNo(string text) =>
        IsAmong(Yeses, Ids.Clean(text)) ? true
        : text.Length == 0 || IsAmong(Noes, Ids.Clean(text)) || IsNoAnswer(text) ? false
        : null;

    public static bool IsFormulaError(string text) =>
        text is WorkbookReader.FormulaError or "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!" or "#NULL!";

    private static bool IsAmong(HashSet<string> words, string text) => text.Length < 16 && words.Contains(text.ToLowerInvariant());
}
