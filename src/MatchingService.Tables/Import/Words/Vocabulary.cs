using System.Globalization;
using System.Text;

namespace MatchingService.Tables.Import.Words;

/// <summary>A word of a heading, with what headings.txt says of it.</summary>
/// <param name="Text">In lower case, and without accents.</param>
/// <param name="Meanings">In any language.</param>
/// <param name="InEnglish">Those that it has in English.</param>
/// <param name="Ordinal">2 for "second"; 0 for a word that is no ordinal.</param>
internal readonly record struct Word(string Text, Meaning Meanings = 0, Meaning InEnglish = 0, int Ordinal = 0)
{
    public bool IsKnown => Meanings != Meaning.None;

    public bool Means(Meaning any) => (Meanings & any) != 0;
}

/// <summary>The table in headings.txt.</summary>
internal static class Vocabulary
{
    private const int LongestCompound = 40;

    private static readonly OrderedDictionary<string, Word> Words = Load();

    /// <summary>One word or, for a compound such as "STUDENTID" or "Erstwunsch", its parts.</summary>
    public static Word[] LookUp(string text)
    {
        var folded = Fold(text);
        return Find(folded) is { IsKnown: true } word ? [word] : TakeApart(folded, mostParts: 4) ?? [new Word(folded)];
    }

    /// <summary>A whole heading's meanings, and its place in the table.</summary>
    public static (Word Word, int Place) LookUpPhrase(string heading)
    {
        var squeezed = Fold(string.Concat(heading.Where(char.IsLetter)));
        return (Words.GetValueOrDefault(squeezed), Words.IndexOf(squeezed));
    }

    private static Word Find(string folded)
    {
        var exact = Words.GetValueOrDefault(folded);
        var singular = folded is [_, _, .., not 's', 's'] or [_, not 's', 's'] ? Words.GetValueOrDefault(folded[..^1]) : default;
        return new Word(folded, exact.Meanings | (singular.Meanings & ~Meaning.WeakQuota), exact.InEnglish | singular.InEnglish, exact.Ordinal);
    }

    // Short Latin words such as "no" and "de" are found by chance inside many others.
    private static Word[]? TakeApart(string folded, int mostParts)
    {
        for (var length = folded.Length; mostParts > 0 && length > 0 && folded.Length <= LongestCompound; length--)
        {
            var first = Find(folded[..length]);
            var isDistinct = length > 2 || folded[0] > 'z' || (length == folded.Length && first.Means(Meaning.Id));
            if (first.IsKnown && isDistinct && (length == folded.Length ? [] : TakeApart(folded[length..], mostParts - 1)) is { } rest)
            {
                return [first, .. rest];
            }
        }

        return null;
    }

    private static string Fold(string text) => Ascii.IsValid(text) ? text.ToLowerInvariant() : Ids.WithoutAccents(Ids.Key(text));

    private static OrderedDictionary<string, Word> Load()
    {
        var words = new OrderedDictionary<string, Word>();
        using var table = new StreamReader(typeof(Vocabulary).Assembly.GetManifestResourceStream("headings.txt")!);
        foreach (var line in table.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries).Where(line => line is [not '#', ..]))
        {
            var fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var isOrdinal = int.TryParse(fields[0], CultureInfo.InvariantCulture, out var ordinal);
            var meaning = isOrdinal ? Meaning.Ordinal : Enum.Parse<Meaning>(fields[0].Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
            foreach (var text in fields.Skip(2).Select(Fold))
            {
                var known = words.GetValueOrDefault(text);
                words[text] = new Word(
                    text,
                    known.Meanings | meaning,
                    known.InEnglish | (fields[1] == "en" ? meaning : 0),
                    Math.Max(known.Ordinal, ordinal)
                );
            }
        }

        return words;
    }
}
