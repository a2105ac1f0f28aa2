using System.Collections.Frozen;
using System.Text;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The few words that mean the same in any cell, whatever its column. The words of headings are detection's alone.</summary>
internal static class CellWords
{
    private const int LongestPhrase = 30;

    // A line for each of the languages in headings.txt.
    private static readonly FrozenSet<string> Nothings = Phrases(
        """
        n/a, none, null, nan, nothing, no choice, no answer, not applicable, not ranked, unranked, none of these, none of the above
        keine, keiner, keines, keins, nichts, keine wahl, keine auswahl, keine angabe, kein wunsch, k.a., k. a.
        aucun, aucune, rien, néant, aucun choix, pas de choix, aucun vœu, aucun voeu, sans réponse
        ninguno, ninguna, ningún, ninguna opción, sin opción, sin respuesta, no aplica
        nenhum, nenhuma, nenhuma opção, sem opção, sem resposta, não se aplica
        geen, niets, geen keuze, geen antwoord, n.v.t., nvt
        nessuno, nessuna, niente, nessuna scelta, nessuna risposta
        なし, 無し, 特になし, 該当なし, 希望なし, 未選択, 未回答
        """
    );
    private static readonly FrozenSet<string> Indifferences = Phrases(
        """
        no preference, no preferences, no pref, don't care, don’t care, don't mind, don’t mind
        egal, keine präferenz
        peu importe, indifférent, sans préférence, pas de préférence, aucune préférence
        sin preferencia, ninguna preferencia, indiferente, me da igual
        sem preferência, nenhuma preferência, tanto faz
        geen voorkeur, maakt niet uit
        nessuna preferenza, indifferente
        どこでもよい, どこでも良い, どれでもよい, どちらでもよい
        """
    );
    private static readonly FrozenSet<string> NoLimits = Phrases(
        "∞, unlimited, no limit, no cap, unbegrenzt, illimité, sin límite, ilimitado, sem limite, onbeperkt, illimitato, 無制限"
    );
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
        .. "yes y true x 1 ✓ ✔ ✔️ ☑ ✅ ja j wahr oui vrai sí si sì sim verdadero verdadeiro vero waar はい ○ 〇".Split(' '),
    ];
    private static readonly HashSet<string> Noes = [.. "no n false 0 ✗ ✘ ☐ ❌ nein falsch non faux não nao falso nee onwaar いいえ ×".Split(' ')];

    /// <summary>A dash, "none" or "no preference".</summary>
    public static bool IsNoAnswer(string text) => text is "-" or "–" or "—" or "--" or "---" || IsPhrase(Nothings, text) || IsIndifference(text);

    /// <summary>It is no choice, but may be a step on a scale of words.</summary>
    public static bool IsIndifference(string text) => IsPhrase(Indifferences, text);

    public static bool IsNoLimit(string text) => text.Length == 0 || IsNoAnswer(text) || IsPhrase(NoLimits, text);

    public static bool IsNoPlace(string text) => IsNoAnswer(text) || IsAmong(NoPlaces, text);

    public static bool IsTotal(string text) => IsAmong(Totals, text.TrimEnd(':'));

    /// <summary>Null when it is neither. A blank cell is a no.</summary>
    public static bool? YesOrNo(string text) =>
        IsAmong(Yeses, Ids.Clean(text)) ? true
        : text.Length == 0 || IsAmong(Noes, Ids.Clean(text)) || IsNoAnswer(text) ? false
        : null;

    public static bool IsFormulaError(string text) =>
        text is WorkbookReader.FormulaError or "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!" or "#NULL!";

    /// <summary>With and without its accents.</summary>
    private static FrozenSet<string> Phrases(string lines) =>
        lines
            .Split([',', '\n'], StringSplitOptions.TrimEntries)
            .Select(phrase => phrase.TrimEnd('.'))
            .SelectMany(phrase => (string[])[phrase, phrase.Normalize(NormalizationForm.FormD), Ids.WithoutAccents(phrase)])
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    // A form's menu may have "(none)" or "-- none --".
    private static bool IsPhrase(FrozenSet<string> phrases, string text) =>
        text.Length <= LongestPhrase && phrases.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text.AsSpan().Trim("()-–. "));

    private static bool IsAmong(HashSet<string> words, string text) => text.Length < 16 && words.Contains(text.ToLowerInvariant());
}
