using System.Text.Json;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>What a revision does to a list without stating it anew.</summary>
/// <param name="Removed">Ids that leave it. A tier that they empty goes too.</param>
/// <param name="Added">Ids for one more tier, unless they are listed.</param>
/// <param name="IsOneTie">It only says who is eligible, so the added join its tier.</param>
/// <param name="DropsNull">It is being opened, and an open list has no null.</param>
internal sealed record ListEdit(Dictionary<string, int> Removed, List<string> Added, bool IsOneTie, bool DropsNull)
{
    public bool ChangesAnything => Removed.Count > 0 || Added.Count > 0 || DropsNull;

    /// <summary>Whether its entries no longer stand where they did.</summary>
    public bool HasShifted { get; private set; }

    public void Write(JsonElement list, Utf8JsonWriter writer)
    {
        var listed = Added.Count == 0 ? [] : list.EnumerateArray().SelectMany(EntriesOf).Select(Party.IdOf);
        var added = Added.Except(listed).Where(id => !Removed.ContainsKey(id!)).ToList();
        var (tiersLeft, kept) = (list.GetArrayLength(), new List<JsonElement>());
        writer.WriteStartArray();
        foreach (var tier in list.EnumerateArray())
        {
            kept.Clear();
            kept.AddRange(EntriesOf(tier).Where(Stays));
            var isWhole = kept.Count == (tier.ValueKind == JsonValueKind.Array ? tier.GetArrayLength() : 1);
            HasShifted |= !isWhole;

            // Nothing may follow a null.
            if (--tiersLeft == 0 && added.Count > 0 && (IsOneTie || kept.Exists(entry => entry.ValueKind == JsonValueKind.Null)))
            {
                WriteTier(kept, added, writer);
                added.Clear();
            }
            else if (isWhole)
            {
                Party.Copy(tier, writer);
            }
            else
            {
                WriteTier(kept, [], writer);
            }
        }

        WriteTier([], added, writer);
        writer.WriteEndArray();
    }

    private static IEnumerable<JsonElement> EntriesOf(JsonElement tier) => tier.ValueKind == JsonValueKind.Array ? tier.EnumerateArray() : [tier];

    private static void WriteTier(List<JsonElement> kept, List<string?> added, Utf8JsonWriter writer)
    {
        if (kept.Count + added.Count > 0)
        {
            writer.WriteStartArray();
            kept.ForEach(entry => Party.Copy(entry, writer));
            added.ForEach(id => writer.WriteStringValue(id));
            writer.WriteEndArray();
        }
    }

    private bool Stays(JsonElement entry) =>
        entry.ValueKind == JsonValueKind.Null ? !DropsNull : Party.IdOf(entry) is not { } id || !Removed.ContainsKey(id);
}
