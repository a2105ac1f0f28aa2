using System.Globalization;
using System.Text;

namespace MatchingService.Core.Explanations;

/// <summary>What is left of an id when case, spacing, invisible characters and Unicode form are ignored.</summary>
internal static class LooseId
{
    public static string Of(string id)
    {
        if (!id.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return id.ToLowerInvariant();
        }

        // Normalize throws on U+FFFE, so that goes too.
        var visible = new StringBuilder(id.Length);
        foreach (var rune in id.EnumerateRunes())
        {
            if (!Rune.IsWhiteSpace(rune) && Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && rune.Value != 0xFFFE)
            {
                visible.Append(rune.ToString());
            }
        }

        return visible.ToString().Normalize(NormalizationForm.FormKC).ToLowerInvariant();
    }
}
