namespace MatchingService.Core.Instances;

/// <summary>
/// All the lists of one side, in flat arrays. A party's entries are everyone it names and, if its list is open, its
/// <see cref="Suitors"/>, sorted by rank and then by the other side's order. So every pair that could be matched has an
/// entry on both sides. Ranks count from 1; lower is better.
/// </summary>
/// <param name="Start">For each party, its first entry; one more element ends the last list.</param>
/// <param name="Other">For each entry, the index of the party that is listed.</param>
/// <param name="Rank">For each entry, the owner's rank of that party.</param>
/// <param name="RankByOther">For each entry, that party's rank of the owner, or <see cref="Unacceptable"/>. See <see cref="ReverseRanks"/>.</param>
/// <param name="Shapes">For each party, how its list ends.</param>
internal sealed record PreferenceLists(int[] Start, int[] Other, int[] Rank, int[] RankByOther, ListShape[] Shapes)
{
    /// <summary>The rank of everyone who is not on a closed list. It is worse than null's.</summary>
    public const int Unacceptable = int.MaxValue;

    public int PartyCount => Shapes.Length;

    public int EntryCount => Start[^1];

    /// <summary>Whether any party has two entries of one rank.</summary>
    public bool HasTies => Array.Exists(Shapes, shape => shape.HasTie);

    /// <summary>Whether anyone is tied with "unplaced" or with an empty seat.</summary>
    public bool HasNullTies => Array.Exists(Shapes, shape => shape.EndsWithNull);

    /// <summary>Whether every party is indifferent among all those it accepts.</summary>
    public bool AreAllOneTie =>
        Enumerable.Range(0, PartyCount).All(party => Start[party] == Start[party + 1] || Rank[Start[party]] == Rank[Start[party + 1] - 1]);

    /// <summary>The party's rank of staying unplaced, or of an empty seat.</summary>
    public int NullRank(int party) => Shapes[party].NullRank;

    /// <summary>The party's rank of everyone who has no entry in its list.</summary>
    public int UnlistedRank(int party) => Shapes[party].IsOpen ? Shapes[party].TierCount + 1 : Unacceptable;

    /// <summary>Whom the party's entries name, best first.</summary>
    public ArraySegment<int> Of(int party) => new(Other, Start[party], Start[party + 1] - Start[party]);

    /// <summary>The party's entry for the other, or -1. It searches the whole list.</summary>
    public int EntryFor(int party, int other) => Array.IndexOf(Other, other, Start[party], Start[party + 1] - Start[party]);

    public int RankOf(int party, int other) => EntryFor(party, other) is var entry and >= 0 ? Rank[entry] : UnlistedRank(party);
}

/// <summary>What a list says beyond its entries.</summary>
/// <param name="TierCount">The tiers as written, empty ones too.</param>
/// <param name="IsOpen">Everyone unlisted is tied in one more tier.</param>
/// <param name="IsOmitted">No list was given at all.</param>
/// <param name="EndsWithNull">The last tier holds null.</param>
/// <param name="HasTie">Two entries share a rank.</param>
/// <param name="HasRepeat">An id was written twice.</param>
internal readonly record struct ListShape(int TierCount, bool IsOpen, bool IsOmitted, bool EndsWithNull, bool HasTie, bool HasRepeat)
{
    public int NullRank => EndsWithNull ? TierCount : TierCount + 2;
}
