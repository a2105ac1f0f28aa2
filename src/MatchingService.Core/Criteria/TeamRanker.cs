using System.Buffers;
using System.Runtime.InteropServices;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>Turns criteria into ordinary lists, one team after another. Each step sorts only those whom the steps before it left tied.</summary>
internal sealed class TeamRanker(InstanceDraft draft, Roster participants, Policy policy, Applicants applicants)
{
    private readonly Setting setting = draft.Setting;
    private readonly List<Applicant> ranked = [];

    // Both are 0 between teams.
    private readonly int[] placeAmongNaming = new int[participants.Count];
    private readonly int[] tierOf = new int[participants.Count];
    private bool[] startsTier = [];

    /// <summary>The teams as they would be had each written its list out, in their rows.</summary>
    public static List<PartyDraft> Rank(InstanceDraft draft, Roster teams, Roster participants, Policy policy)
    {
        var (applicants, parties) = (new Applicants(draft, teams, participants, policy), draft.Teams.Parties.ToList());
        var tickets = policy.DrawsPerTeam ? new Tickets(draft.Participants) : null;
        var taken = -1;
        SideBySide.Run(applicants.NamedCount + ((long)applicants.AcceptingAll.Length * teams.Count), Work, Work);
        return parties;

        void Work()
        {
            var ranker = new TeamRanker(draft, participants, policy, applicants);
            using var draw = tickets is null ? null : new Draw(draft.Options.LotterySeed!, tickets);
            while (Interlocked.Increment(ref taken) is var team && team < teams.Count)
            {
                draw?.BeginFor(teams.Id(team));
                ref var party = ref CollectionsMarshal.AsSpan(parties)[teams.RowOf[team]];
                party = policy.Ranks(team) ? ranker.Rank(team, party, draw) : party;
            }
        }
    }

    private PartyDraft Rank(int team, PartyDraft written, Draw? draw)
    {
        Gather(team, written);
        ranked.RemoveAll(her => her.Key == Ranking.Refused);
        startsTier = new bool[ranked.Count];
        if (written.List.Count > 0)
        {
            BreakTies(her => tierOf[her.Participant] > 0 ? tierOf[her.Participant] : int.MaxValue);
        }

        BreakTies(her => her.Key);
        foreach (var step in policy.RankingOf(team).AfterKey)
        {
            BreakTies(her => step.StandingOf(new Application(her.Participant, team, her.Choice)));
        }

        if (draw is not null)
        {
            BreakTies(her => draw.NumberOf(participants.RowOf[her.Participant]));
            BreakTies(her => draw.OwnNumberOf(participants.RowOf[her.Participant]));
        }

        foreach (var entry in written.List.AsSpan())
        {
            tierOf[participants.IndexOfSymbol[entry.Symbol]] = 0;
        }

        return AsList(written);
    }

    /// <summary>Its applicants, as far as its own list accepts them.</summary>
    private void Gather(int team, PartyDraft written)
    {
        var isOpen = written.IsOpen(setting);
        var naming = applicants.Naming(team);
        Applicant Unlisted(int person) => applicants.Of(new Application(person, team, applicants.UnlistedChoice[person]));
        ranked.Clear();
        for (var place = 0; place < naming.Length; place++)
        {
            placeAmongNaming[naming[place].Participant] = place + 1;
        }

        foreach (var entry in written.List.AsSpan())
        {
            var person = participants.IndexOfSymbol[entry.Symbol];
            if (tierOf[person] == 0 && (placeAmongNaming[person] > 0 || applicants.UnlistedChoice[person] > 0))
            {
                tierOf[person] = entry.Rank;
                ranked.Add(placeAmongNaming[person] > 0 ? naming[placeAmongNaming[person] - 1] : Unlisted(person));
            }
        }

        foreach (var person in isOpen ? applicants.AcceptingAll : [])
        {
            if (tierOf[person] == 0 && placeAmongNaming[person] == 0)
            {
                ranked.Add(Unlisted(person));
            }
        }

        foreach (var her in naming)
        {
            placeAmongNaming[her.Participant] = 0;
            if (isOpen && tierOf[her.Participant] == 0)
            {
                ranked.Add(her);
            }
        }
    }

    private void BreakTies<TKey>(Func<Applicant, TKey> keyOf)
        where TKey : IComparable<TKey>
    {
        var all = CollectionsMarshal.AsSpan(ranked);
        var keys = ArrayPool<TKey>.Shared.Rent(all.Length);
        for (int first = 0, end; first < all.Length; first = end)
        {
            end = Array.IndexOf(startsTier, true, first + 1) is var next and >= 0 ? next : all.Length;
            if (end - first == 1)
            {
                continue;
            }

            for (var k = first; k < end; k++)
            {
                keys[k] = keyOf(all[k]);
            }

            keys.AsSpan(first..end).Sort(all[first..end]);
            for (var k = first + 1; k < end; k++)
            {
                startsTier[k] = keys[k].CompareTo(keys[k - 1]) != 0;
            }
        }

        ArrayPool<TKey>.Shared.Return(keys);
    }

    private PartyDraft AsList(PartyDraft written)
    {
        var (list, tiers) = (new ListEntry[ranked.Count], 0);
        for (var k = 0; k < list.Length; k++)
        {
            tiers += k == 0 || startsTier[k] ? 1 : 0;
            list[k] = new ListEntry(participants.SymbolOf[ranked[k].Participant], tiers, isNested: false);
        }

        return written with
        {
            HasPreferences = true,
            AcceptsUnlisted = false,
            TierCount = tiers,
            List = list,
        };
    }
}
