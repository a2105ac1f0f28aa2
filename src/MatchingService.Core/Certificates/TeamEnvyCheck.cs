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
    private readonly List<int> rivalsMet = [];
    private readonly TeamsByCount bySize;
    private readonly TeamsByCount byMisplaced;

    public TeamEnvyCheck(Allocation allocation)
    {
        (this.allocation, lists) = (allocation, allocation.Instance.TeamLists);
        tallies = new Tally[lists.PartyCount];
        Array.Fill(tallies, new Tally { CountedBy = -1 });
        bySize = new TeamsByCount(lists.PartyCount, allocation.Size);
        byMisplaced = new TeamsByCount(lists.PartyCount, CountMisplaced);
        for (var team = 0; team < lists.PartyCount; team++)
        {
            rivalsMet.Clear();
            WalkList(team);
            if (
                allocation.Instance.Setting == Setting.Quota
                && lists.Shapes[team].IsOpen
                && allocation.Size(team) + 2L <= allocation.Instance.Seats[team]
            )
            {
                CountThoseWithoutEntries(team);
            }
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
                rivalsMet.Add(rival);
            }

            tally.Misplaced += IsMisplaced(person) ? 1 : 0;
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

    /// <summary>She is in a team that she does not accept, and so would as gladly be in any other.</summary>
    private bool IsMisplaced(int person) => allocation.OwnRank[person] == PreferenceLists.Unacceptable;

    private int CountMisplaced(int team)
    {
        var count = 0;
        foreach (var member in allocation.Members(team))
        {
            count += IsMisplaced(member) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// An open list has no entries for people who do not accept the team. They all stand in its last tier, where every
    /// member counts on both sides, so the rivals' totals decide.
    /// </summary>
    private void CountThoseWithoutEntries(int team)
    {
        var (rank, own) = (lists.UnlistedRank(team), allocation.Size(team));
        foreach (var rival in bySize.WithAtLeast(own + 2))
        {
            if (!AnyEnvy.WantsWitness)
            {
                break;
            }

            if (tallies[rival].CountedBy != team || tallies[rival].Members >= 0)
            {
                AnyEnvy.Add(Describe(team, rival, rank, own, ""));
            }
        }

        var unmet = byMisplaced.WithAtLeast(own + 2).Length;
        foreach (var rival in rivalsMet)
        {
            var (tally, misplaced) = (tallies[rival], byMisplaced.CountOf(rival));
            unmet -= misplaced >= own + 2 ? 1 : 0;
            if (tally.WillingMembers >= 0 && tally.WillingMembers + misplaced - tally.Misplaced >= own + 2)
            {
                RecordJustified(team, rival, rank, own);
            }
        }

        foreach (var rival in byMisplaced.WithAtLeast(own + 2))
        {
            if (justifiedPairs.Count == MostPairsListed)
            {
                break;
            }

            if (tallies[rival].CountedBy != team)
            {
                RecordJustified(team, rival, rank, own);
                unmet--;
            }
        }

        JustifiedEnvy.AddUnwitnessed(unmet);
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
        public int Misplaced;
    }

    /// <summary>The teams, from the greatest count of something to the least.</summary>
    private sealed class TeamsByCount
    {
        private readonly int[] counts;
        private readonly int[] teams;
        private readonly int[] howManyHaveAtLeast;

        public TeamsByCount(int teamCount, Func<int, int> countOf)
        {
            counts = [.. Enumerable.Range(0, teamCount).Select(countOf)];
            teams = [.. Enumerable.Range(0, teamCount).Where(team => counts[team] > 0).OrderByDescending(team => counts[team])];
            howManyHaveAtLeast = new int[counts.Max() + 1];
            foreach (var (position, team) in teams.Index())
            {
                howManyHaveAtLeast.AsSpan(0, counts[team] + 1).Fill(position + 1);
            }
        }

        public int CountOf(int team) => counts[team];

        public ReadOnlySpan<int> WithAtLeast(int count) => teams.AsSpan(0, howManyHaveAtLeast.ElementAtOrDefault(count));
    }
}
