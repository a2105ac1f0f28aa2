using System.Numerics;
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

    public int Intern(ReadOnlySpan<byte> utf8) => Intern(KeyOf(utf8), utf8);

    /// <summary>Interns several ids that lie end to end. The first two loops have no branch that waits on memory.</summary>
    public void InternAll(ReadOnlySpan<byte> utf8, ReadOnlySpan<int> idStarts, Span<int> symbols)
    {
        Span<ulong> keys = stackalloc ulong[symbols.Length];
        Span<Slot> atHome = stackalloc Slot[symbols.Length];
        for (var k = 0; k < keys.Length; k++)
        {
            keys[k] = KeyOf(utf8[idStarts[k]..idStarts[k + 1]]);
        }

        for (var k = 0; k < keys.Length; k++)
        {
            atHome[k] = slots[HomeOf(keys[k])];
        }

        for (var k = 0; k < keys.Length; k++)
        {
            symbols[k] = atHome[k].Key == keys[k] && keys[k] < Hashed ? atHome[k].Symbol : Intern(keys[k], utf8[idStarts[k]..idStarts[k + 1]]);
        }
    }

    public bool TryFind(string id, out int symbol)
    {
        var utf8 = Encoding.UTF8.GetBytes(id);
        var slot = Find(KeyOf(utf8), utf8);
        symbol = slot.Symbol;
        return slot.Key != 0;
    }

    /// <summary>Never 0. A short id is its own key; a long one's key is its length and hash.</summary>
    private static ulong KeyOf(ReadOnlySpan<byte> utf8)
    {
        if (utf8.Length > LongestInSlot)
        {
            var hash = new HashCode();
            hash.AddBytes(utf8);
            return Hashed | ((ulong)utf8.Length << 32) | (uint)hash.ToHashCode();
        }

        ulong key = 1;
        foreach (var unit in utf8)
        {
            key = (key << 8) | unit;
        }

        return key;
    }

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

    private int Intern(ulong key, ReadOnlySpan<byte> utf8)
    {
        ref var slot = ref Find(key, utf8);
        if (slot.Key != 0)
        {
            return slot.Symbol;
        }

        slot = new Slot(key, Count, text.Count);
        text.AddRange(utf8);
        starts.Add(text.Count);
        if (Count > slots.Length / 2)
        {
            Grow();
        }

        return Count - 1;
    }

    private void Grow()
    {
        var smaller = slots;
        slots = new Slot[2 * smaller.Length];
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
