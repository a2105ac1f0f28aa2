using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace MatchingService.Core.Instances;

/// <summary>
/// Gives each distinct id of one side a number, its symbol, so that a list entry needs no string of its own.
/// It is looked up once for every entry of a request, which is why it is not a Dictionary: it takes UTF-8 as it comes,
/// and a short id is held in its slot, so that finding it costs one cache miss and not three.
/// </summary>
internal sealed class IdTable
{
    private const int LongestInSlot = 7;
    private const ulong Hashed = 1UL << 63;

    // Random, so that nobody can choose ids that all collide. Symbols do not depend on it.
    private static readonly ulong Multiplier = ((ulong)Random.Shared.NextInt64() << 1) | 1;

    private readonly List<byte> text = [];
    private readonly List<int> starts = [0];
    private Slot[] slots = new Slot[16];

    public int Count => starts.Count - 1;

    public int TextBytes => text.Count;

    /// <summary>A new string each time. Made late and in order, the strings lie in memory as they will be read.</summary>
    public string this[int symbol] => Encoding.UTF8.GetString(Utf8Of(symbol));

    public ReadOnlySpan<byte> Utf8Of(int symbol) => CollectionsMarshal.AsSpan(text)[starts[symbol]..starts[symbol + 1]];

    public int Intern(string id) => Intern(Encoding.UTF8.GetBytes(id));

    public int Intern(ReadOnlySpan<byte> utf8)
    {
        var key = KeyOf(utf8, utf8.Length);
        ref var slot = ref Find(key, utf8);
        if (slot.Key != 0)
        {
            return slot.Symbol;
        }

        slot = new Slot(key, Count, text.Count);
        text.AddRange(utf8);
        starts.Add(text.Count);
        MakeRoomFor(Count);
        return Count - 1;
    }

    /// <summary>
    /// Finds several ids that stand in one text, and gives -1 for those it lacks. Several threads may do so at once.
    /// In a large table nearly every look-up misses the cache; the middle loop lets those misses overlap.
    /// </summary>
    public void FindAll(ReadOnlySpan<byte> utf8, ReadOnlySpan<(int Start, int Length)> places, Span<int> symbols)
    {
        Span<ulong> keys = stackalloc ulong[places.Length];
        Span<Slot> atHome = stackalloc Slot[places.Length];
        for (var k = 0; k < keys.Length; k++)
        {
            keys[k] = KeyOf(utf8[places[k].Start..], places[k].Length);
        }

        for (var k = 0; k < keys.Length; k++)
        {
            atHome[k] = slots[HomeOf(keys[k])];
        }

        for (var k = 0; k < keys.Length; k++)
        {
            var slot = atHome[k].Key == keys[k] && keys[k] < Hashed ? atHome[k] : Find(keys[k], utf8.Slice(places[k].Start, places[k].Length));
            symbols[k] = slot.Key == 0 ? -1 : slot.Symbol;
        }
    }

    public void MakeRoomFor(int ids)
    {
        if (ids > slots.Length / 2)
        {
            Grow(2 * (int)BitOperations.RoundUpToPowerOf2((uint)ids));
        }
    }

    public bool TryFind(string id, out int symbol)
    {
        var utf8 = Encoding.UTF8.GetBytes(id);
        var slot = Find(KeyOf(utf8, utf8.Length), utf8);
        symbol = slot.Symbol;
        return slot.Key != 0;
    }

    /// <summary>For the id at the start of the text. Never 0: a short id is its own key, and a long one's is its length and hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<byte> utf8, int length)
    {
        if (length > LongestInSlot)
        {
            return HashOf(utf8[..length]);
        }

        var end = 1UL << (8 * length);
        return end | ((BinaryPrimitives.TryReadUInt64LittleEndian(utf8, out var word) ? word : Padded(utf8)) & (end - 1));
    }

    private static ulong HashOf(ReadOnlySpan<byte> utf8)
    {
        var hash = new HashCode();
        hash.AddBytes(utf8);
        return Hashed | ((ulong)utf8.Length << 32) | (uint)hash.ToHashCode();
    }

    private static ulong Padded(ReadOnlySpan<byte> fewerThanEight)
    {
        ulong word = 0;
        for (var k = 0; k < fewerThanEight.Length; k++)
        {
            word |= (ulong)fewerThanEight[k] << (8 * k);
        }

        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(ulong key)
    {
        var mixed = key * Multiplier;
        return (int)(((mixed ^ (mixed >> 32)) * Multiplier) >> (64 - BitOperations.Log2((uint)slots.Length)));
    }

    /// <summary>The id's slot, or the empty one where it belongs.</summary>
    private ref Slot Find(ulong key, ReadOnlySpan<byte> utf8)
    {
        for (var index = HomeOf(key); ; index = (index + 1) & (slots.Length - 1))
        {
            ref var slot = ref slots[index];
            if (
                slot.Key == 0
                || (slot.Key == key && (key < Hashed || CollectionsMarshal.AsSpan(text).Slice(slot.Offset, utf8.Length).SequenceEqual(utf8)))
            )
            {
                return ref slot;
            }
        }
    }

    private void Grow(int size)
    {
        var smaller = slots;
        slots = new Slot[size];
        foreach (var slot in smaller)
        {
            if (slot.Key != 0)
            {
                var index = HomeOf(slot.Key);
                while (slots[index].Key != 0)
                {
                    index = (index + 1) & (slots.Length - 1);
                }

                slots[index] = slot;
            }
        }
    }

    /// <summary>The id's bytes are at <paramref name="Offset"/> in the shared text.</summary>
    private readonly record struct Slot(ulong Key, int Symbol, int Offset);
}
