using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Team SD-EF1, plain and justified. A team walks its own list, best first, and counts where each person went. It is
/// content with a rival as long as, for every k, its own k-th best member is as good as the rival's (k+1)-th best.
/// Only a team's quota of the rival's members count, and only those whom it prefers to an empty seat.
/// </summary>
internal sealed class TeamEnvyCheck
{
    public const int MostPairsListed = 2_500;

    private const int AlreadyEnvied = int.MinValue;

    private readonly Allocation allocation;
    private readonly PreferenceLists lists;
    private readonly Tally[] tallies;
    private readonly List<TeamEnvy> justifiedPairs = [];

    public TeamEnvyCheck(Allocation allocation)
    {
        (this.allocation, lists) = (allocation, allocation.Instance.TeamLists);
        tallies = new Tally[lists.PartyCount];
        Array.Fill(tallies, new Tally { CountedBy = -1 });
        for (var team = 0; team < lists.PartyCount; team++)
        {
            WalkList(team);
        }
    }

    public Finding AnyEnvy { get; } = new();

    public Finding JustifiedEnvy { get; } = new();

    public IReadOnlyList<TeamEnvy> JustifiedPairs => justifiedPairs;

    private void WalkList(int team)
    {
        var mostCompared = allocation.Instance.Setting == Setting.Quota ? allocation.Instance.Seats[team] : int.MaxValue;
        var (teamOf, nullRank) = (allocation.TeamOf, lists.NullRank(team));
        var members = allocation.Members(team);
        var ownAsGood = 0;
        for (var entry = lists.Start[team]; entry < lists.Start[team + 1] && lists.Rank[entry] < nullRank; entry++)
        {
            var (person, rank) = (lists.Other[entry], lists.Rank[entry]);
            while (ownAsGood < members.Length && allocation.RankAtTeam[members[ownAsGood]] <= rank)
            {
                ownAsGood++;
            }

            // Envy needs a rival with two more than this, and ownAsGood only grows.
            var tooMany = ownAsGood + 2;
            if (tooMany > mostCompared)
            {
                return;
            }

            var rival = teamOf[person];
            if (rival == Allocation.Unplaced || rival == team)
            {
                continue;
            }

            ref var tally = ref tallies[rival];
            if (tally.CountedBy != team)
            {
                tally = new Tally { CountedBy = team };
            }

            if (++tally.Members >= tooMany)
            {
                tally.Members = AlreadyEnvied;
                AnyEnvy.Add(AnyEnvy.WantsWitness ? Describe(team, rival, rank, ownAsGood, "") : null);
            }

            if (lists.RankByOther[entry] <= allocation.OwnRank[person] && ++tally.WillingMembers >= tooMany)
            {
                tally.WillingMembers = AlreadyEnvied;
                RecordJustified(team, rival, rank, ownAsGood);
            }
        }
    }

    private void RecordJustified(int team, int rival, int rank, int own)
    {
        JustifiedEnvy.Add(JustifiedEnvy.WantsWitness ? Describe(team, rival, rank, own, " and who would as gladly join it") : null);
        if (justifiedPairs.Count < MostPairsListed)
        {
            justifiedPairs.Add(new TeamEnvy { Team = allocation.Instance.Teams.Id(team), Envies = allocation.Instance.Teams.Id(rival) });
        }
    }

    private Witness Describe(int team, int rival, int rank, int own, string condition)
    {
        var teams = allocation.Instance.Teams;
        return new Witness
        {
            Team = teams.Id(team),
            OtherTeam = teams.Id(rival),
            Rank = rank,
            Message =
                $"Team {teams.Label(team)} envies team {teams.Label(rival)}, which has at least {Wording.Number(own + 2)} members "
                + $"whom it puts at rank {rank} or better{condition}; it has {Wording.Number(own)} such itself.",
        };
    }

    /// <summary>How many of one rival's members a team has passed in its list so far.</summary>
    private struct Tally
    {
        public int CountedBy;
        public int Members;
        public int WillingMembers;
    }
}
