using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>An applicant at one team, with her <see cref="Ranking"/>'s key.</summary>
internal readonly record struct Applicant(int Participant, int Choice, long Key);

/// <summary>Who applies to each team: those who accept it, hold a place in it, or have it in a joint choice.</summary>
internal sealed class Applicants
{
    private readonly List<PartyDraft> parties;
    private readonly Roster teams;
    private readonly Roster participants;
    private readonly Policy policy;
    private readonly int[] start;
    private readonly Applicant[] named;

    public Applicants(InstanceDraft draft, Roster teams, Roster participants, Policy policy)
    {
        (parties, this.teams, this.participants, this.policy) = (draft.Subjects.SpeltOut, teams, participants, policy);
        var (setting, count, entries) = (draft.Setting, participants.Count, draft.Participants.Entries.Count);
        UnlistedChoice = Array.ConvertAll(participants.RowOf, row => parties[row].IsOpen(setting) ? parties[row].TierCount + 1 : 0);
        AcceptingAll = [.. Enumerable.Range(0, count).Where(person => UnlistedChoice[person] > 0)];

        // Each half of the rows has a core, and its own stretch of every team's applicants.
        var (early, late) = (new int[teams.Count], new int[teams.Count]);
        void InHalves(Action<int[], Application> visit) =>
            SideBySide.Run(entries, () => ForEachNamed(0, count / 2, early, visit), () => ForEachNamed(count / 2, count, late, visit));
        InHalves((counts, her) => counts[her.Team]++);
        start = new int[teams.Count + 1];
        for (var team = 0; team < teams.Count; team++)
        {
            start[team + 1] = start[team] + early[team] + late[team];
            (early[team], late[team]) = (start[team], start[team] + early[team]);
        }

        named = GC.AllocateUninitializedArray<Applicant>(start[^1]);
        InHalves((next, her) => named[next[her.Team]++] = Of(her));
    }

    /// <summary>Those whose list is open.</summary>
    public int[] AcceptingAll { get; }

    /// <summary>For each participant, her rank of the teams that she does not name; 0 when she does not accept them.</summary>
    public int[] UnlistedChoice { get; }

    public int NamedCount => named.Length;

    /// <summary>Those who name it, or hold a place in it.</summary>
    public ReadOnlySpan<Applicant> Naming(int team) => named.AsSpan(start[team]..start[team + 1]);

    public Applicant Of(Application her)
    {
        var ranking = policy.RankingOf(her.Team);
        if (ranking.FindsLacking(her))
        {
            policy.Lacking[her.Participant] = true;
        }

        return new(her.Participant, her.Choice, ranking.KeyOf(her));
    }

    private void ForEachNamed(int firstRow, int endRow, int[] ofTeam, Action<int[], Application> visit)
    {
        var lastNamedBy = new int[teams.Count];
        Array.Fill(lastNamedBy, -1);
        for (var row = firstRow; row < endRow; row++)
        {
            var (person, party) = (participants.InSubmittedOrder[row], parties[row]);
            foreach (var entry in party.List.AsSpan())
            {
                Visit(entry.Symbol == Symbols.Null ? -1 : teams.IndexOfSymbol[entry.Symbol], entry.Rank);
            }

            if (party.Fields is Participant { HeldAt: not null } holder)
            {
                foreach (var held in holder.HeldPlaces)
                {
                    Visit(teams.IndexOf(held), party.TierCount + 1);
                }
            }

            void Visit(int team, int choice)
            {
                if (team >= 0 && lastNamedBy[team] != person)
                {
                    lastNamedBy[team] = person;
                    visit(ofTeam, new Application(person, team, choice));
                }
            }
        }
    }
}
