namespace MatchingService.Core.Instances;

/// <summary>Turns one side's checked lists into <see cref="PreferenceLists"/>, as yet without the other side's ranks.</summary>
internal sealed class PreferenceListBuilder
{
    private readonly int[] indexOfSymbol;
    private readonly Suitors suitors;
    private readonly IndexSorter sorter;
    private readonly int[] lastListedBy;
    private readonly int[] other;
    private readonly int[] rank;
    private int count;

    private PreferenceListBuilder(Roster others, Suitors suitors, int capacity)
    {
        this.suitors = suitors;
        indexOfSymbol = others.IndexOfSymbol;
        sorter = new IndexSorter(others.Count);
        lastListedBy = new int[others.Count];
        Array.Fill(lastListedBy, -1);
        other = GC.AllocateUninitializedArray<int>(capacity);
        rank = GC.AllocateUninitializedArray<int>(capacity);
    }

    public static PreferenceLists Build(List<PartyDraft> parties, Roster owners, Roster others, Suitors suitors, Setting setting)
    {
        int MostEntries(PartyDraft party, int owner) => Math.Min(others.Count, party.List.Count + (party.IsOpen(setting) ? suitors.Count(owner) : 0));
        var builder = new PreferenceListBuilder(others, suitors, owners.RowOf.Select((row, owner) => MostEntries(parties[row], owner)).Sum());
        var start = new int[owners.Count + 1];
        var shapes = new ListShape[owners.Count];
        for (var owner = 0; owner < owners.Count; owner++)
        {
            var party = parties[owners.RowOf[owner]];
            shapes[owner] = builder.Add(owner, party, party.IsOpen(setting));
            start[owner + 1] = builder.count;
        }

        return new PreferenceLists(start, builder.other, builder.rank, RankByOther: [], shapes);
    }

    private ListShape Add(int owner, in PartyDraft party, bool isOpen)
    {
        var first = count;
        bool endsWithNull = false,
            hasRepeat = false;
        foreach (var entry in party.List.AsSpan())
        {
            if (entry.Symbol == Symbols.Null)
            {
                endsWithNull = true;
            }
            else
            {
                hasRepeat |= !TryAppend(owner, indexOfSymbol[entry.Symbol], entry.Rank);
            }
        }

        var hasTie = SortTies(first);
        var listedEnd = count;
        if (isOpen && count - first < lastListedBy.Length)
        {
            AppendSuitors(owner, party.TierCount + 1);
        }

        return new ListShape(party.TierCount, isOpen, !party.HasPreferences, endsWithNull, hasTie || count - listedEnd > 1, hasRepeat);
    }

    private void AppendSuitors(int owner, int unlistedRank)
    {
        var named = suitors.Naming(owner);
        var next = 0;
        foreach (var open in suitors.AcceptingAll)
        {
            for (; next < named.Length && named[next] < open; next++)
            {
                TryAppend(owner, named[next], unlistedRank);
            }

            TryAppend(owner, open, unlistedRank);
        }

        foreach (var suitor in named[next..])
        {
            TryAppend(owner, suitor, unlistedRank);
        }
    }

    private bool TryAppend(int owner, int listed, int listedRank)
    {
        if (lastListedBy[listed] == owner)
        {
            return false;
        }

        lastListedBy[listed] = owner;
        (other[count], rank[count]) = (listed, listedRank);
        count++;
        return true;
    }

    private bool SortTies(int first)
    {
        var hasTie = false;
        for (int tier = first, end; tier < count; tier = end)
        {
            for (end = tier + 1; end < count && rank[end] == rank[tier]; end++) { }

            if (end - tier > 1)
            {
                sorter.Sort(other.AsSpan(tier..end));
                hasTie = true;
            }
        }

        return hasTie;
    }
}
