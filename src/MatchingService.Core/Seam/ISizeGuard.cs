namespace MatchingService.Core;

/// <summary>Lets a host hold a request to its limits while it is read.</summary>
internal interface ISizeGuard
{
    const int LongestIdEver = 10_000;

    int MaxIdLength { get; }

    /// <summary>Throws to stop the reading.</summary>
    void Check(RequestSize size);
}

/// <summary>How large a request is so far.</summary>
/// <param name="Parties">How many were declared.</param>
/// <param name="Ids">Also those that are only named.</param>
/// <param name="Entries">In all lists. Once it is whole, with those that open lists imply.</param>
/// <param name="Items">Records, and the ids and objects in those.</param>
/// <param name="TextBytes">Of all ids and text.</param>
/// <param name="LongestText">In bytes, if any is long.</param>
internal sealed record RequestSize(
    (int Teams, int Caps, int Participants) Parties,
    long Ids,
    long Entries,
    long Items,
    long TextBytes,
    long LongestText
)
{
    /// <summary>What the rules add to the cost of solving, once it is whole.</summary>
    public long EntriesForRules { get; init; }

    /// <summary>The teams in the longest explanation that is asked for.</summary>
    public long MostExplained { get; init; }

    public long AllExplained { get; init; }
}
