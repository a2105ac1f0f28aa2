using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Core.Instances;

/// <summary>The lower comes first.</summary>
internal readonly record struct LotteryNumber(UInt128 High, UInt128 Low) : IComparable<LotteryNumber>
{
    public int CompareTo(LotteryNumber other) => High != other.High ? High.CompareTo(other.High) : Low.CompareTo(other.Low);
}

/// <summary>Under what key each row of a side is drawn, and with how many tickets.</summary>
internal sealed class Tickets
{
    public const int Most = 100;

    private readonly Dictionary<string, int> ofKey = [];

    public Tickets(SideDraft side)
    {
        Side = side;
        foreach (var (row, fields) in side.With<object>())
        {
            if (fields is Participant { Tickets: > 1 and var count })
            {
                ofKey[KeyOf(row)] = Math.Max(count, ofKey.GetValueOrDefault(KeyOf(row)));
            }
        }
    }

    public SideDraft Side { get; }

    public ReadOnlySpan<byte> IdOf(int row) => Side.Ids.Utf8Of(Side.Parties[row].Symbol);

    /// <summary>Null when she is drawn under her id.</summary>
    public string? GivenKeyOf(int row) => (Side.Parties[row].Fields as Participant)?.LotteryKey;

    public int CountOf(int row) => ofKey.Count == 0 ? 1 : ofKey.GetValueOrDefault(KeyOf(row), 1);

    private string KeyOf(int row) => GivenKeyOf(row) ?? (Side.Parties[row].Symbol >= 0 ? Side.Ids[Side.Parties[row].Symbol] : "");
}

/// <summary>Draws lottery numbers as docs/rechecking.md describes, so this must never change. One thread uses one.</summary>
internal sealed class Draw : IDisposable
{
    // A seed may be a whole document, and is then hashed only once.
    private const int LongestSeedRepeated = 1_000;

    private static readonly byte[][] FurtherTickets =
    [
        .. Enumerable
            .Range(2, Tickets.Most - 1)
            .Select(ticket => Encoding.UTF8.GetBytes($"\nticket {ticket.ToString(CultureInfo.InvariantCulture)}\n")),
    ];

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly ArrayBufferWriter<byte> text = new();
    private readonly Tickets tickets;
    private readonly byte[] firstTicket;
    private readonly string repeatedSeed;
    private readonly bool isSeedHashed;
    private byte[] start;

    public Draw(string seed, Tickets tickets)
    {
        (this.tickets, isSeedHashed) = (tickets, seed.Length > LongestSeedRepeated);
        (repeatedSeed, firstTicket) = (isSeedHashed ? "" : seed, Encoding.UTF8.GetBytes($"\n{tickets.Side.Kind.Noun}\n"));
        hash.AppendData(isSeedHashed ? Encoding.UTF8.GetBytes(seed) : []);
        start = Encoding.UTF8.GetBytes(repeatedSeed);
    }

    /// <summary>The side's rows in the order in which they are drawn.</summary>
    public static int[] OrderOf(SideDraft side, string seed)
    {
        const int EntriesPerHash = 5;
        var (tickets, numbers) = (new Tickets(side), new LotteryNumber[side.Count]);
        using var draw = new Draw(seed, tickets);
        using var second = new Draw(seed, tickets);
        SideBySide.Run(
            (long)EntriesPerHash * side.Count,
            () => draw.Fill(numbers, 0, side.Count / 2),
            () => second.Fill(numbers, side.Count / 2, side.Count)
        );
        int[] rows = [.. Enumerable.Range(0, side.Count)];
        Array.Sort(numbers, rows);
        for (int first = 0, end; first < rows.Length; first = end)
        {
            for (end = first + 1; end < rows.Length && numbers[end] == numbers[first]; end++) { }
            if (end - first > 1)
            {
                Array.ConvertAll(rows[first..end], draw.OwnNumberOf).AsSpan().Sort(rows.AsSpan(first..end));
            }
        }

        return rows;
    }

    /// <summary>From here on, the numbers are those of this team's own draw.</summary>
    public void BeginFor(string team) => start = Encoding.UTF8.GetBytes($"{repeatedSeed}\n{team}");

    /// <summary>The best of her key's tickets.</summary>
    public LotteryNumber NumberOf(int row)
    {
        var key = tickets.GivenKeyOf(row) is { } given ? Encoding.UTF8.GetBytes(given) : tickets.IdOf(row);
        var best = Hash(firstTicket, key);
        foreach (var ticket in FurtherTickets.AsSpan(0, tickets.CountOf(row) - 1))
        {
            best = Hash(ticket, key) is var next && next.CompareTo(best) < 0 ? next : best;
        }

        return best;
    }

    /// <summary>It orders those who share a key.</summary>
    public LotteryNumber OwnNumberOf(int row) => Hash(firstTicket, tickets.IdOf(row));

    public void Dispose() => hash.Dispose();

    private void Fill(LotteryNumber[] numbers, int firstRow, int endRow)
    {
        for (var row = firstRow; row < endRow; row++)
        {
            numbers[row] = NumberOf(row);
        }
    }

    private LotteryNumber Hash(ReadOnlySpan<byte> ticket, ReadOnlySpan<byte> key)
    {
        text.ResetWrittenCount();
        text.Write(start);
        text.Write(ticket);
        text.Write(key);
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        using var resumed = isSeedHashed ? hash.Clone() : null;
        (resumed ?? hash).AppendData(text.WrittenSpan);
        (resumed ?? hash).GetHashAndReset(digest);
        return new(BinaryPrimitives.ReadUInt128BigEndian(digest), BinaryPrimitives.ReadUInt128BigEndian(digest[16..]));
    }
}
