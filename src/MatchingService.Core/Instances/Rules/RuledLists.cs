using System.Runtime.InteropServices;

namespace MatchingService.Core.Instances.Rules;

/// <summary>
/// The lists as the rules make them. A held place is acceptable to both sides, a declined team is not, a supervised team
/// ranks as its cap does, and the late rank after everyone else. Mechanisms and certificates work from these.
/// </summary>
internal static class RuledLists
{
    public static PreferenceLists OfParticipants(PreferenceLists written, RuleBook rules)
    {
        int CountUnlisted(int participant)
        {
            var count = 0;
            foreach (var held in rules.HeldBy(participant))
            {
                count += written.EntryFor(participant, held) < 0 ? 1 : 0;
            }

            return count;
        }

        int[] unlisted = [.. Enumerable.Range(0, written.PartyCount).Select(CountUnlisted)];
        bool LosesNull(int participant) =>
            written.Shapes[participant].EndsWithNull
            && !rules.Uses(RuleKinds.Places)
            && (rules.HeldAt[participant] != RuleBook.None || rules.TakesEmptySeat(participant));
        bool IsUnchanged(int participant) => unlisted[participant] == 0 && !LosesNull(participant) && rules.DeclinedBy(participant).Length == 0;
        if (Enumerable.Range(0, written.PartyCount).All(IsUnchanged))
        {
            return written;
        }

        var lists = new Rewriter(written, extraEntries: unlisted.Sum());
        for (var participant = 0; participant < written.PartyCount; participant++)
        {
            var shape = written.Shapes[participant];
            if (IsUnchanged(participant))
            {
                lists.Keep(participant);
                continue;
            }

            var entries = lists.Open(participant);
            foreach (var held in unlisted[participant] > 0 ? rules.HeldBy(participant) : [])
            {
                if (written.EntryFor(participant, held) < 0)
                {
                    entries.Add((shape.TierCount + 1, held));
                }
            }

            entries.RemoveAll(entry => rules.HasDeclined(participant, entry.Other));
            lists.Close(participant, shape with { EndsWithNull = shape.EndsWithNull && !LosesNull(participant) });
        }

        return lists.Result;
    }

    public static PreferenceLists OfTeams(PreferenceLists written, RuleBook rules)
    {
        var unlisted = UnlistedHolders(written, rules);
        bool IsUnchanged(int team) =>
            !rules.IsSupervised(team) && !rules.CapsOf[team].Skip(1).Any() && !rules.Uses(RuleKinds.Late) && !unlisted.Contains(team);
        if (Enumerable.Range(0, written.PartyCount).All(IsUnchanged))
        {
            return written;
        }

        var rankByCap = RanksByCaps(rules);
        var lists = new Rewriter(written, extraEntries: unlisted.Sum(holders => holders.Count()));
        for (var team = 0; team < written.PartyCount; team++)
        {
            if (IsUnchanged(team))
            {
                lists.Keep(team);
                continue;
            }

            var (shape, entries) = (written.Shapes[team], lists.Open(team));
            foreach (var holder in unlisted[team])
            {
                entries.Add((shape.TierCount + 1, holder));
            }

            if (rules.IsSupervised(team))
            {
                shape = RankAsTheCapDoes(entries, shape, team, rules, rankByCap);
            }

            foreach (var cap in rules.CapsOf[team].Skip(1).Where(cap => !rules.CapLists.Shapes[cap].IsOpen))
            {
                entries.RemoveAll(entry => !rankByCap.ContainsKey((cap, entry.Other)) && !rules.HeldBy(entry.Other).Contains(team));
                shape = shape with { IsOpen = false };
            }

            lists.Close(team, rules.Uses(RuleKinds.Late) ? PutTheLateLast(entries, shape, rules) : shape);
        }

        return lists.Result;
    }

    /// <summary>A team's rank of someone who has no entry in its list, as when she does not accept it.</summary>
    public static int RankWithoutEntry(Instance instance, int team, int participant)
    {
        var (rules, rank) = (instance.Rules, instance.RankedTeamLists.UnlistedRank(team));
        if (rules is null)
        {
            return rank;
        }

        rank = rank != PreferenceLists.Unacceptable && rules.IsSupervised(team) ? rules.CapLists.RankOf(rules.CapOf(team), participant) : rank;
        return rank != PreferenceLists.Unacceptable && rules.IsLate(participant) ? rank + LatePenaltyIn(instance.TeamLists.Shapes[team]) : rank;
    }

    /// <summary>What being late adds to a rank in a team's list of this shape.</summary>
    public static int LatePenaltyIn(ListShape shape) => (shape.TierCount + 1) / 2;

    /// <summary>For each team, those who hold a place there but have no entry in its list.</summary>
    private static ILookup<int, int> UnlistedHolders(PreferenceLists teams, RuleBook rules)
    {
        // A bit for each place that she holds.
        var listed = new long[rules.HeldAt.Length];
        for (var team = 0; team < teams.PartyCount && rules.Uses(RuleKinds.Pinned | RuleKinds.Current); team++)
        {
            foreach (var person in teams.Other.AsSpan(teams.Start[team]..teams.Start[team + 1]))
            {
                listed[person] |= rules.HeldAt[person] != RuleBook.None && rules.HeldBy(person).IndexOf(team) is var k and >= 0 ? 1L << k : 0;
            }
        }

        return Enumerable
            .Range(0, listed.Length)
            .Where(person => long.PopCount(listed[person]) < rules.HeldBy(person).Length)
            .SelectMany(person => rules.HeldBy(person).ToArray().Where((_, k) => (listed[person] & (1L << k)) == 0), ValueTuple.Create)
            .ToLookup(held => held.Item2, held => held.Item1);
    }

    private static Dictionary<(int Cap, int Participant), int> RanksByCaps(RuleBook rules)
    {
        var lists = rules.CapLists;
        var ranks = new Dictionary<(int, int), int>(lists.EntryCount);
        for (var cap = 0; cap < lists.PartyCount; cap++)
        {
            for (var entry = lists.Start[cap]; entry < lists.Start[cap + 1]; entry++)
            {
                ranks[(cap, lists.Other[entry])] = lists.Rank[entry];
            }
        }

        return ranks;
    }

    private static ListShape RankAsTheCapDoes(
        List<(int Rank, int Other)> entries,
        ListShape own,
        int team,
        RuleBook rules,
        Dictionary<(int, int), int> rankByCap
    )
    {
        var cap = rules.CapOf(team);
        var shape = rules.CapLists.Shapes[cap];
        foreach (ref var entry in CollectionsMarshal.AsSpan(entries))
        {
            var unlisted = rules.HeldBy(entry.Other).Contains(team) ? shape.TierCount + 1 : rules.CapLists.UnlistedRank(cap);
            entry.Rank = shape.IsOmitted ? unlisted : rankByCap.GetValueOrDefault((cap, entry.Other), unlisted);
        }

        entries.RemoveAll(entry => entry.Rank == PreferenceLists.Unacceptable);
        return own with { TierCount = shape.TierCount, IsOpen = own.IsOpen && shape.IsOpen };
    }

    // The late go through all the tiers again, after the one for the unlisted.
    private static ListShape PutTheLateLast(List<(int Rank, int Other)> entries, ListShape shape, RuleBook rules)
    {
        foreach (ref var entry in CollectionsMarshal.AsSpan(entries))
        {
            entry.Rank += rules.IsLate(entry.Other) ? shape.TierCount + 1 : 0;
        }

        return shape with
        {
            TierCount = (2 * shape.TierCount) + 1,
        };
    }

    /// <summary>Copies one side's lists in order, each as it is or changed.</summary>
    private sealed class Rewriter(PreferenceLists written, int extraEntries)
    {
        private readonly List<(int Rank, int Other)> open = [];
        private readonly int[] start = new int[written.PartyCount + 1];
        private readonly int[] other = GC.AllocateUninitializedArray<int>(written.EntryCount + extraEntries);
        private readonly int[] rank = GC.AllocateUninitializedArray<int>(written.EntryCount + extraEntries);
        private readonly ListShape[] shapes = [.. written.Shapes];

        public PreferenceLists Result => new(start, other, rank, RankByOther: [], shapes);

        public void Keep(int party)
        {
            var (first, length) = (written.Start[party], written.Start[party + 1] - written.Start[party]);
            Array.Copy(written.Other, first, other, start[party], length);
            Array.Copy(written.Rank, first, rank, start[party], length);
            start[party + 1] = start[party] + length;
        }

        public List<(int Rank, int Other)> Open(int party)
        {
            open.Clear();
            for (var entry = written.Start[party]; entry < written.Start[party + 1]; entry++)
            {
                open.Add((written.Rank[entry], written.Other[entry]));
            }

            return open;
        }

        public void Close(int party, ListShape shape)
        {
            var entries = CollectionsMarshal.AsSpan(open);
            if (!IsSorted(entries))
            {
                entries.Sort();
            }

            var (next, hasTie) = (start[party], false);
            foreach (var entry in entries)
            {
                hasTie |= next > start[party] && rank[next - 1] == entry.Rank;
                (rank[next], other[next]) = entry;
                next++;
            }

            (start[party + 1], shapes[party]) = (next, shape with { HasTie = hasTie });
        }

        private static bool IsSorted(ReadOnlySpan<(int Rank, int Other)> entries)
        {
            var next = 1;
            while (next < entries.Length && entries[next - 1].CompareTo(entries[next]) < 0)
            {
                next++;
            }

            return next >= entries.Length;
        }
    }
}
