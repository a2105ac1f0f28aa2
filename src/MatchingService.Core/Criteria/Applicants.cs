using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>Who applies to each team: those who accept it, hold a place in it, or have it in a joint choice.</summary>
internal sealed class Applicants
{
    private readonly int[] start;
    private readonly Application[] named;

    public Applicants(InstanceDraft draft, Roster teams, Roster participants)
    {
        var (setting, parties, count) = (draft.Setting, draft.Participants.Parties, participants.Count);
        UnlistedChoice = Array.ConvertAll(participants.RowOf, row => parties[row].IsOpen(setting) ? parties[row].TierCount + 1 : 0);
        AcceptingAll = [.. Enumerable.Range(0, count).Where(person => UnlistedChoice[person] > 0)];
        start = new int[teams.Count + 1];
        ForEachNamed(her => start[her.Team + 1]++);
        for (var team = 0; team < teams.Count; team++)
        {
            start[team + 1] += start[team];
        }

        var next = start[..^1];
        named = GC.AllocateUninitializedArray<Application>(start[^1]);
        ForEachNamed(her => named[next[her.Team]++] = her);

        void ForEachNamed(Action<Application> visit)
        {
            var lastNamedBy = new int[teams.Count];
            Array.Fill(lastNamedBy, -1);
            for (var person = 0; person < count; person++)
            {
                var party = parties[participants.RowOf[person]];
                foreach (var entry in party.List.AsSpan())
                {
                    Visit(entry.Symbol == Symbols.Null ? -1 : teams.IndexOfSymbol[entry.Symbol], entry.Rank);
                }

                Visit(party.Fields is Participant { HeldAt: { } held } ? teams.IndexOf(held) : -1, party.TierCount + 1);

                void Visit(int team, int choice)
                {
                    if (team >= 0 && lastNamedBy[team] != person)
                    {
                        lastNamedBy[team] = person;
                        visit(new Application(person, team, choice));
                    }
                }
            }
        }
    }

    /// <summary>Those whose list is open.</summary>
    public int[] AcceptingAll { get; }

    /// <summary>For each participant, her rank of the teams that she does not name; 0 when she does not accept them.</summary>
    public int[] UnlistedChoice { get; }

    public int NamedCount => named.Length;

    /// <summary>Those who name it, or hold a place in it.</summary>
    public ReadOnlySpan<Application> Naming(int team) => named.AsSpan(start[team]..start[team + 1]);
}
