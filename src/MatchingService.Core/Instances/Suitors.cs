namespace MatchingService.Core.Instances;

/// <summary>
/// Who accepts each party that has an open list. With quotas nobody else can be matched with it, so its list need spell
/// out only these: a school that does not rank then costs its applicants, and not the whole district.
/// </summary>
internal sealed class Suitors
{
    private readonly int[] start;
    private readonly int[] naming;
    private readonly int[] acceptingAll;

    /// <param name="side">The parties whose suitors are wanted.</param>
    /// <param name="owners">Their roster.</param>
    /// <param name="opposite">The other side.</param>
    /// <param name="others">Its roster.</param>
    /// <param name="setting">In the balanced setting everyone accepts everyone.</param>
    public Suitors(List<PartyDraft> side, Roster owners, List<PartyDraft> opposite, Roster others, Setting setting)
    {
        var isOpen = Array.ConvertAll(owners.RowOf, row => side[row].IsOpen(setting));
        var candidates = isOpen.Contains(true) ? Enumerable.Range(0, others.Count) : [];
        var byOpenness = candidates.ToLookup(other => opposite[others.RowOf[other]].IsOpen(setting));
        acceptingAll = [.. byOpenness[true]];

        start = new int[owners.Count + 1];
        ForEachMention((owner, _) => start[owner + 1]++);
        for (var owner = 0; owner < owners.Count; owner++)
        {
            start[owner + 1] += start[owner];
        }

        var next = start[..^1];
        naming = GC.AllocateUninitializedArray<int>(start[^1]);
        ForEachMention((owner, other) => naming[next[owner]++] = other);

        void ForEachMention(Action<int, int> visit)
        {
            foreach (var other in byOpenness[false])
            {
                foreach (var entry in opposite[others.RowOf[other]].List.AsSpan())
                {
                    if (entry.Symbol != Symbols.Null && owners.IndexOfSymbol[entry.Symbol] is var owner && isOpen[owner])
                    {
                        visit(owner, other);
                    }
                }
            }
        }
    }

    private Suitors(int owners) => (start, naming, acceptingAll) = (new int[owners + 1], [], []);

    /// <summary>Those whose own list is open, in order.</summary>
    public ReadOnlySpan<int> AcceptingAll => acceptingAll;

    /// <summary>Those whose closed list names this party, in order, and as often as they name it.</summary>
    public ReadOnlySpan<int> Naming(int owner) => naming.AsSpan(start[owner]..start[owner + 1]);

    public int Count(int owner) => acceptingAll.Length + start[owner + 1] - start[owner];

    /// <summary>For lists that nobody answers.</summary>
    public static Suitors None(Roster owners) => new(owners.Count);
}
