using System.Text.Json;

namespace MatchingService.Core.Rounds;

/// <summary>What a revision does to a list without stating it anew.</summary>
/// <param name="Removed">Ids that leave it.</param>
/// <param name="Added">Ids for one more tier, unless they are listed.</param>
/// <param name="IsOneTie">It only says who is eligible, so the added join its tier.</param>
/// <param name="DropsNull">It is being opened, and an open list has no null.</param>
/// <param name="KeepsNumbers">A tier that those ids empty stays, so that nobody's second choice becomes her first. Otherwise it goes.</param>
internal sealed record ListEdit(Dictionary<string, int> Removed, List<string> Added, bool IsOneTie, bool DropsNull, bool KeepsNumbers)
{
    public bool ChangesAnything => Removed.Count > 0 || Added.Count > 0 || DropsNull;

    /// <summary>Whether its entries no longer stand where they did.</summary>
    public bool HasShifted { get; private set; }

    public void Write(RawJson list, Utf8JsonWriter writer)
    {
        var tiers = list.Items();
        var listed = Added.Count == 0 ? [] : tiers.SelectMany(EntriesOf).Select(entry => entry.Id);
        var added = Added.Except(listed).Where(id => !Removed.ContainsKey(id!)).ToList();
        var tiersLeft = tiers.Count;
        writer.WriteStartArray();
        foreach (var tier in tiers)
        {
            var kept = EntriesOf(tier);
            var isWhole = kept.RemoveAll(Leaves) == 0;
            HasShifted |= !isWhole;

            // Nothing may follow a null.
            if (--tiersLeft == 0 && added.Count > 0 && (IsOneTie || kept.Exists(entry => entry.IsNothing)))
            {
                WriteTier(kept, added, writer);
                added.Clear();
            }
            else if (isWhole)
            {
                tier.WriteTo(writer);
            }
            else if (kept.Count == 0 && KeepsNumbers && EntriesOf(tier).Exists(entry => !entry.IsNothing))
            {
                writer.WriteRawValue("[]"u8);
            }
            else
            {
                WriteTier(kept, [], writer);
            }
        }

        WriteTier([], added, writer);
        writer.WriteEndArray();
    }

    private static List<RawJson> EntriesOf(RawJson tier) => tier.IsArray ? tier.Items() : [tier];

    private static void WriteTier(List<RawJson> kept, List<string?> added, Utf8JsonWriter writer)
    {
        if (kept.Count + added.Count > 0)
        {
            writer.WriteStartArray();
            kept.ForEach(entry => entry.WriteTo(writer));
            added.ForEach(id => writer.WriteStringValue(id));
            writer.WriteEndArray();
        }
    }

    private bool Leaves(RawJson entry) => entry.IsNothing ? DropsNull : Removed.Count > 0 && entry.Id is { } id && Removed.ContainsKey(id);
}
