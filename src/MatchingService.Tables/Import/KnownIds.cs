namespace MatchingService.Tables.Import;

/// <summary>Ids that other files show to exist. It is evidence for choosing between readings, and never decides that an id is valid.</summary>
internal sealed class KnownIds(IEnumerable<string> texts)
{
    private readonly Lazy<HashSet<string>> keys = new(() => [.. texts.Distinct().Select(Ids.Key)]);

    public static KnownIds None { get; } = new([]);

    /// <summary>These are all the texts of other files, so a number among them is as likely a rank or a quota as an id.</summary>
    public bool IsHearsay { get; init; }

    public IReadOnlySet<string> Keys => keys.Value;

    public bool IsEmpty => keys.Value.Count == 0;

    public bool Has(string text) => keys.Value.Contains(Ids.Key(text));

    /// <summary>The share of these texts that are known, from 0 to 1.</summary>
    public double Covers(IReadOnlyCollection<string> sample) => sample.Count == 0 ? 0 : (double)sample.Count(Has) / sample.Count;

    /// <summary>1 when these are exactly the known ids, falling to 0 as either has more of its own.</summary>
    public double Likeness(IReadOnlyCollection<string> all)
    {
        var shared = all.Count(Has);
        return shared == 0 ? 0 : (double)shared / (all.Count + keys.Value.Count - shared);
    }

    public KnownIds Or(KnownIds other) => IsEmpty ? other : this;
}
