using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Json;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>
/// Reads a preference list straight from the bytes, several times faster than the general tokenizer. It takes only what
/// is plainly right: ids that are whole numbers or text without escapes, alone or in ties. It reports no faults, but
/// leaves any other list to <see cref="SideReader"/>.
/// </summary>
internal sealed class PlainLists(EntryStore entries, ReadingTally tally)
{
    private const int NotPlain = -1;

    private readonly int maxIdLength = tally.MaxIdLength;

    /// <summary>Where the first quote, backslash or control character stands from here on, or else the body ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfPlainText(ReadOnlySpan<byte> body, int at)
    {
        for (; at <= body.Length - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(body[at..]);
            var stops =
                Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\\'))
                | Vector128.LessThan(bytes, Vector128.Create((byte)' '));
            if (stops.ExtractMostSignificantBits() is var bits and not 0)
            {
                return at + BitOperations.TrailingZeroCount(bits);
            }
        }

        while (Peek(body, at) is not ('"' or '\\' or < ' '))
        {
            at++;
        }

        return at;
    }

    public static int EndOfDigits(ReadOnlySpan<byte> body, int at)
    {
        while (char.IsAsciiDigit(Peek(body, at)))
        {
            at++;
        }

        return at;
    }

    /// <summary>Adds all the entries of the list at whose opening bracket the tokenizer stands and moves it to the closing one, or does neither.</summary>
    public bool TryRead(ref Utf8JsonReader json, JsonCursor cursor, out int tierCount)
    {
        (var closingBracket, tierCount) = Scan(cursor.Body, cursor.StartOfToken(ref json));
        if (closingBracket == NotPlain)
        {
            entries.DropList();
            return false;
        }

        cursor.JumpTo(ref json, closingBracket);
        return json.Read();
    }

    private (int ClosingBracket, int TierCount) Scan(ReadOnlySpan<byte> body, int at)
    {
        var (rank, isInTie) = (0, false);
        do
        {
            at = SkipSpace(body, at + 1);
            if (!isInTie)
            {
                rank++;
                isInTie = Peek(body, at) == '[';
                at = isInTie ? SkipSpace(body, at + 1) : at;
            }

            var end = EndOfId(body, at);
            if (end == NotPlain)
            {
                return (NotPlain, 0);
            }

            entries.Add(new ListEntry(PendingIds.At(at), rank, isInTie));
            tally.Count();
            at = SkipSpace(body, end);
            if (isInTie && Peek(body, at) == ']')
            {
                (at, isInTie) = (SkipSpace(body, at + 1), false);
            }
        } while (Peek(body, at) == ',');
        return Peek(body, at) == ']' ? (at, rank) : (NotPlain, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfId(ReadOnlySpan<byte> body, int token)
    {
        if (Peek(body, token) == '"')
        {
            var quote = EndOfPlainText(body, token + 1);
            return Peek(body, quote) == '"' && quote - token - 1 <= maxIdLength ? quote + 1 : NotPlain;
        }

        // JSON allows no digit after a leading zero.
        var end = Peek(body, token) == '0' ? token + 1 : EndOfDigits(body, token);
        return end > token && end - token <= maxIdLength ? end : NotPlain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSpace(ReadOnlySpan<byte> body, int at)
    {
        while (Peek(body, at) is <= ' ' and (' ' or '\n' or '\r' or '\t'))
        {
            at++;
        }

        return at;
    }

    private static char Peek(ReadOnlySpan<byte> body, int at) => (uint)at < (uint)body.Length ? (char)body[at] : '\0';
}
