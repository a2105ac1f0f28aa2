using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace MatchingService.Core.Criteria;

/// <summary>One person's few facts, in a quarter of a dictionary's room.</summary>
internal sealed class FactList(KeyValuePair<string, FactValue>[] facts) : IReadOnlyDictionary<string, FactValue>
{
    public int Count => facts.Length;

    public IEnumerable<string> Keys => facts.Select(fact => fact.Key);

    public IEnumerable<FactValue> Values => facts.Select(fact => fact.Value);

    public FactValue this[string key] => TryGetValue(key, out var value) ? value : throw new KeyNotFoundException();

    /// <summary>A draft's facts are always such a list.</summary>
    public static ReadOnlySpan<KeyValuePair<string, FactValue>> Of(Participant? person) => (person?.Facts as FactList)?.Facts;

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out FactValue value) =>
        (value = Array.Find(facts, fact => fact.Key == key).Value) is not null;

    public IEnumerator<KeyValuePair<string, FactValue>> GetEnumerator() => facts.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private KeyValuePair<string, FactValue>[] Facts => facts;
}
