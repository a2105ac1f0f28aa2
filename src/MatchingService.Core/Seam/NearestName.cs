namespace MatchingService.Core;

/// <summary>Finds what a mistyped name probably meant. Only ever used to suggest, never to decide.</summary>
internal static class NearestName
{
    private const int LongestCompared = 256;

    /// <summary>The closest of the known names, ignoring case, or null when none is close.</summary>
    public static string? Among(IEnumerable<string> known, string typed)
    {
        if (typed.Length > LongestCompared)
        {
            return null;
        }

        var wanted = typed.Trim();
        var tolerance = Math.Min((wanted.Length + 1) / 3, 3);
        string? nearest = null;
        foreach (var name in known)
        {
            if (Math.Abs(name.Length - wanted.Length) > tolerance)
            {
                continue;
            }

            var distance = EditDistance(wanted, name, tolerance);
            if (distance == 0)
            {
                return name;
            }

            if (distance <= tolerance)
            {
                (nearest, tolerance) = (name, distance - 1);
            }
        }

        return nearest;
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours; anything over the limit may be cut short.</summary>
    private static int EditDistance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int limit)
    {
        while (!a.IsEmpty && !b.IsEmpty && Same(a[0], b[0]))
        {
            a = a[1..];
            b = b[1..];
        }

        if (a.IsEmpty || b.IsEmpty)
        {
            return a.Length + b.Length;
        }

        if (limit == 0 || Math.Abs(a.Length - b.Length) > limit)
        {
            return limit + 1;
        }

        var rest = Math.Min(
            EditDistance(a[1..], b[1..], limit - 1),
            Math.Min(EditDistance(a[1..], b, limit - 1), EditDistance(a, b[1..], limit - 1))
        );
        if (a.Length > 1 && b.Length > 1 && Same(a[0], b[1]) && Same(a[1], b[0]))
        {
            rest = Math.Min(rest, EditDistance(a[2..], b[2..], limit - 1));
        }

        return rest + 1;
    }

    private static bool Same(char a, char b) => a == b || char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
