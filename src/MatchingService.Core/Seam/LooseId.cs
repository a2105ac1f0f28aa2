using System.Globalization;
using System.Text;

namespace MatchingService.Core;

/// <summary>What is left of an id when case, spacing, invisible characters and Unicode form are ignored.</summary>
internal static class LooseId
{
    public static string Of(string id) =>
        (
            id.AsSpan().ContainsAnyExceptInRange('!', '~') ? string.Concat(Visible(id).Where(letter => !char.IsWhiteSpace(letter))) : id
        ).ToLowerInvariant();

    /// <summary>Without invisible characters, and in one Unicode form.</summary>
    public static string Visible(string text)
    {
        // Normalize throws on U+FFFE and on half a surrogate pair, which going through runes replaces.
        var runes = text.EnumerateRunes().Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && rune.Value != 0xFFFE);
        return string.Concat(runes).Normalize(NormalizationForm.FormKC);
    }
}
