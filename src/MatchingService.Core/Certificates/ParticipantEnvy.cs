using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Goes through the teams that each participant prefers to her place. A team's last member decides whether envy of it
/// is justified, so each entry costs one comparison. Each participant gives at most one witness to each property.
/// </summary>
internal sealed class ParticipantEnvy
{
    private readonly Allocation allocation;
    private readonly PreferenceLists lists;
    private readonly Roster participants;

    public ParticipantEnvy(Allocation allocation)
    {
        this.allocation = allocation;
        (lists, participants) = (allocation.Instance.ParticipantLists, allocation.Instance.Participants);
        var teams = allocation.Instance.Teams;
        var worstRank = Enumerable.Range(0, teams.Count).Select(allocation.WorstRank).ToArray();
        var hasFreeSeat = Enumerable.Range(0, teams.Count).Select(allocation.HasFreeSeat).ToArray();
        var firstWithMembers = Array.FindIndex(worstRank, rank => rank > 0);
        for (var participant = 0; participant < participants.Count; participant++)
        {
            // An open list also accepts the teams that refuse her, and has no entries for them.
            int enviedTeam = lists.UnlistedRank(participant) < allocation.OwnRank[participant] ? firstWithMembers : -1,
                claimed = -1,
                wasted = -1;

            // Backwards, so that what is left in the end is the team that she likes best.
            for (var entry = allocation.EndOfPreferred(participant) - 1; entry >= lists.Start[participant]; entry--)
            {
                var (team, rankThere) = (lists.Other[entry], lists.RankByOther[entry]);
                enviedTeam = worstRank[team] > 0 && (enviedTeam < 0 || lists.Rank[entry] < lists.UnlistedRank(participant)) ? team : enviedTeam;
                claimed = rankThere < worstRank[team] ? entry : claimed;
                wasted = hasFreeSeat[team] && rankThere != PreferenceLists.Unacceptable ? entry : wasted;
            }

            Record(participant, enviedTeam, claimed, wasted);
        }
    }

    public Finding AnyEnvy { get; } = new();

    public Finding JustifiedEnvy { get; } = new();

    public Finding Waste { get; } = new();

    public List<int> Wronged { get; } = [];

    private void Record(int participant, int enviedTeam, int claimed, int wasted)
    {
        if (enviedTeam >= 0)
        {
            AnyEnvy.Add(AnyEnvy.WantsWitness ? Describe(participant, enviedTeam, ".") : null);
        }

        if (claimed >= 0)
        {
            JustifiedEnvy.Add(JustifiedEnvy.WantsWitness ? DescribeClaim(participant, claimed) : null);
        }

        if (wasted >= 0)
        {
            Waste.Add(Waste.WantsWitness ? Describe(participant, lists.Other[wasted], ", and it accepts them and has a free seat.") : null);
        }

        if (claimed >= 0 || wasted >= 0 || allocation.OwnRank[participant] == PreferenceLists.Unacceptable)
        {
            Wronged.Add(participant);
        }
    }

    private Witness DescribeClaim(int participant, int entry)
    {
        var member = allocation.LastMember(lists.Other[entry]);
        var memberRank = allocation.RankAtTeam[member] == PreferenceLists.Unacceptable ? "not accepted" : $"rank {allocation.RankAtTeam[member]}";
        var ending = $", and it ranks them (rank {lists.RankByOther[entry]}) above its member {participants.Label(member)} ({memberRank}).";
        return Describe(participant, lists.Other[entry], ending) with { OtherParticipant = participants.Id(member) };
    }

    private Witness Describe(int participant, int team, string ending) => DescribeWish(allocation, participant, team, ending);

    public static Witness DescribeWish(Allocation allocation, int participant, int team, string ending)
    {
        var (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        var place =
            allocation.TeamOf[participant] == Allocation.Unplaced ? "being unplaced" : $"their team {teams.Label(allocation.TeamOf[participant])}";
        return new Witness
        {
            Participant = participants.Id(participant),
            Team = teams.Id(team),
            Message = $"Participant {participants.Label(participant)} prefers team {teams.Label(team)} to {place}{ending}",
        };
    }
}
