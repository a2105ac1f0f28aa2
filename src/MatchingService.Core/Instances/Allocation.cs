namespace MatchingService.Core.Instances;

/// <summary>Who goes where, and how each side ranks that. It need not be fair, acceptable or within quota.</summary>
internal sealed class Allocation
{
    public const int Unplaced = -1;

    private readonly int[] memberStart;
    private readonly int[] members;

    public Allocation(Instance instance, int[] teamOf)
    {
        Instance = instance;
        TeamOf = teamOf;
        OwnRank = new int[teamOf.Length];
        RankAtTeam = new int[teamOf.Length];
        memberStart = new int[instance.Teams.Count + 1];
        foreach (var team in teamOf)
        {
            if (team != Unplaced)
            {
                memberStart[team + 1]++;
            }
        }

        for (var team = 0; team < instance.Teams.Count; team++)
        {
            memberStart[team + 1] += memberStart[team];
        }

        members = new int[memberStart[^1]];
        FindOwnRanks();
        ListMembers();
    }

    public Instance Instance { get; }

    /// <summary>For each participant, her team or <see cref="Unplaced"/>.</summary>
    public int[] TeamOf { get; }

    /// <summary>For each participant, her rank of her team, or of staying unplaced; if she is linked, of what they all have.</summary>
    public int[] OwnRank { get; }

    /// <summary>For each placed participant, her team's rank of her.</summary>
    public int[] RankAtTeam { get; }

    /// <summary>How many members each team had when a mechanism closed it. It is told in results; no certificate relies on it.</summary>
    public IReadOnlyDictionary<int, int>? SizeWhenClosed { get; init; }

    public int PlacedCount => members.Length;

    public static int[] NobodyPlaced(Instance instance)
    {
        var teamOf = new int[instance.Participants.Count];
        Array.Fill(teamOf, Unplaced);
        return teamOf;
    }

    /// <summary>For ids that have passed <see cref="IdRules.CheckAllocation"/>.</summary>
    public static Allocation FromIds(
        Instance instance,
        IEnumerable<KeyValuePair<string, string?>> places,
        IReadOnlyDictionary<int, int>? sizeWhenClosed = null
    )
    {
        var teamOf = NobodyPlaced(instance);
        foreach (var (participant, team) in places)
        {
            teamOf[instance.Participants.IndexOf(participant)] = team is null ? Unplaced : instance.Teams.IndexOf(team);
        }

        return new Allocation(instance, teamOf) { SizeWhenClosed = sizeWhenClosed };
    }

    /// <summary>Best first: by the team's rank, then by participant order.</summary>
    public ReadOnlySpan<int> Members(int team) => members.AsSpan(memberStart[team]..memberStart[team + 1]);

    public int Size(int team) => memberStart[team + 1] - memberStart[team];

    public bool HasFreeSeat(int team) => Size(team) < Instance.Seats[team];

    /// <summary>For a team that has members.</summary>
    public int LastMember(int team) => members[memberStart[team + 1] - 1];

    /// <summary>The team's rank of its last member; 0 when it has none, so that nobody ranks above that.</summary>
    public int WorstRank(int team) => Size(team) == 0 ? 0 : RankAtTeam[LastMember(team)];

    public string? TeamId(int participant) => TeamOf[participant] == Unplaced ? null : Instance.Teams.Id(TeamOf[participant]);

    /// <summary>Her rank of her team as a result reports it: none when she is unplaced or does not accept the team.</summary>
    public int? ReportedRank(int participant) =>
        TeamOf[participant] == Unplaced || OwnRank[participant] == PreferenceLists.Unacceptable ? null : OwnRank[participant];

    public Cutoff? CutoffOf(int team) => Size(team) == 0 || Instance.Seats[team] == 0 || HasFreeSeat(team) ? null : StandingOf(LastMember(team));

    public Cutoff StandingOf(int member) =>
        new() { Rank = Math.Min(RankAtTeam[member], Instance.TeamLists.Shapes[TeamOf[member]].TierCount + 1), Order = member + 1 };

    /// <summary>Where the entries end, in her list, of the teams that she prefers to her place.</summary>
    public int EndOfPreferred(int participant, bool orLikesAsWell = false)
    {
        var lists = Instance.ParticipantLists;
        var entry = lists.Start[participant];
        while (entry < lists.Start[participant + 1] && lists.Rank[entry] - (orLikesAsWell ? 1 : 0) < OwnRank[participant])
        {
            entry++;
        }

        return entry;
    }

    private void FindOwnRanks()
    {
        var lists = Instance.ParticipantLists;
        for (var participant = 0; participant < TeamOf.Length; participant++)
        {
            RankAtTeam[participant] = PreferenceLists.Unacceptable;
            OwnRank[participant] = TeamOf[participant] == Unplaced ? lists.NullRank(participant) : lists.RankOf(participant, TeamOf[participant]);
        }

        foreach (var link in Instance.Rules?.Links ?? [])
        {
            var choice = link.ChoiceIn(TeamOf);
            Array.ForEach(link.Members, member => OwnRank[member] = choice < 0 ? PreferenceLists.Unacceptable : choice + 1);
        }
    }

    private void ListMembers()
    {
        var lists = Instance.TeamLists;
        var next = memberStart[..^1];
        for (var team = 0; team < next.Length; team++)
        {
            for (var entry = lists.Start[team]; entry < lists.Start[team + 1] && next[team] < memberStart[team + 1]; entry++)
            {
                var participant = lists.Other[entry];
                if (TeamOf[participant] == team)
                {
                    RankAtTeam[participant] = lists.Rank[entry];
                    members[next[team]++] = participant;
                }
            }
        }

        // A member can lack an entry only in an allocation made elsewhere: she or her team does not accept the other.
        var unsorted = new HashSet<int>();
        for (var participant = 0; participant < TeamOf.Length; participant++)
        {
            if (TeamOf[participant] is var team and not Unplaced && RankAtTeam[participant] == PreferenceLists.Unacceptable)
            {
                RankAtTeam[participant] = lists.UnlistedRank(team);
                members[next[team]++] = participant;
                unsorted.Add(team);
            }
        }

        foreach (var team in unsorted)
        {
            members
                .AsSpan(memberStart[team]..memberStart[team + 1])
                .Sort((one, other) => (RankAtTeam[one], one).CompareTo((RankAtTeam[other], other)));
        }
    }
}
