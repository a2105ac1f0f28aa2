using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>Who goes where, and how each side ranks that. It need not be fair, acceptable or within quota.</summary>
internal sealed class Allocation : IAllocation
{
    public const int Unplaced = -1;

    private readonly int[] memberStart;
    private readonly int[] members;

    public Allocation(Instance instance, int[] teamOf, IReadOnlyDictionary<int, int>? sizeWhenClosed = null)
    {
        (Instance, SizeWhenClosed) = (instance, sizeWhenClosed);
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
        BeforeOffers = instance.Rules?.Uses(RuleKinds.TakesEmptySeat) == true ? SetOffersAside() : this;
    }

    public Instance Instance { get; }

    /// <summary>For each participant, her team or <see cref="Unplaced"/>.</summary>
    public int[] TeamOf { get; }

    /// <summary>For each participant, her rank of her team, or of staying unplaced; if she is linked, of what they all have.</summary>
    public int[] OwnRank { get; }

    /// <summary>For each placed participant, her team's rank of her.</summary>
    public int[] RankAtTeam { get; }

    public IReadOnlyDictionary<int, int>? SizeWhenClosed { get; }

    public Optimality? Optimality { get; init; }

    /// <summary>The same without those who have only an empty seat that they were offered. Fairness is judged on this.</summary>
    public Allocation BeforeOffers { get; }

    public IEnumerable<int> Ranks => OwnRank.Where((_, participant) => TeamOf[participant] != Unplaced);

    public static int[] NobodyPlaced(Instance instance)
    {
        var teamOf = new int[instance.Participants.Count];
        Array.Fill(teamOf, Unplaced);
        return teamOf;
    }

    public static Allocation FromIds(
        Instance instance,
        IEnumerable<(string Participant, string Team)> places,
        IReadOnlyDictionary<int, int>? sizeWhenClosed = null
    )
    {
        var teamOf = NobodyPlaced(instance);
        foreach (var (participant, team) in places)
        {
            teamOf[instance.Participants.IndexOf(participant)] = instance.Teams.IndexOf(team);
        }

        return new Allocation(instance, teamOf, sizeWhenClosed);
    }

    public ReadOnlySpan<int> TeamsOf(int participant) => TeamOf.AsSpan(participant, TeamOf[participant] == Unplaced ? 0 : 1);

    public ReadOnlySpan<int> Members(int team) => members.AsSpan(memberStart[team]..memberStart[team + 1]);

    public int Size(int team) => memberStart[team + 1] - memberStart[team];

    public long CostTo(int participant) => OwnRank[participant];

    public bool HasOfferedSeat(int participant) => TeamOf[participant] != BeforeOffers.TeamOf[participant];

    public bool HasNewPlace(int participant) => TeamOf[participant] != Unplaced && TeamOf[participant] != Instance.Rules?.HeldAt[participant];

    public bool HasFreeSeat(int team) => Size(team) < Instance.Seats[team];

    /// <summary>For a team that has members.</summary>
    public int LastMember(int team) => members[memberStart[team + 1] - 1];

    /// <summary>The team's rank of its last member; 0 when it has none, so that nobody ranks above that.</summary>
    public int WorstRank(int team) => Size(team) == 0 ? 0 : RankAtTeam[LastMember(team)];

    public string? TeamId(int participant) => TeamOf[participant] == Unplaced ? null : Instance.Teams.Id(TeamOf[participant]);

    /// <summary>Her rank of her team as a result reports it: none when she is unplaced or does not accept the team.</summary>
    public int? ReportedRank(int participant) =>
        TeamOf[participant] == Unplaced || OwnRank[participant] == PreferenceLists.Unacceptable ? null : OwnRank[participant];

    /// <summary>The number of the choice that they have; null for none.</summary>
    public int? ChoiceOf(LinkedPeople link) => link.ChoiceIn(TeamOf) is var index and >= 0 && index < link.Choices.Length ? index + 1 : null;

    /// <summary>Of two members, the one who comes later by rank and then order. A negative index stands for nobody.</summary>
    public int Worse(int one, int other) => one < 0 || (other >= 0 && (RankAtTeam[other], other).CompareTo((RankAtTeam[one], one)) > 0) ? other : one;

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

    /// <summary>Such a seat is one that the lists alone would not allow her. If she does not list its team, that is one more tier at the end.</summary>
    private Allocation SetOffersAside()
    {
        var (rules, lists) = (Instance.Rules!, Instance.ParticipantLists);
        int[] matched = [.. TeamOf];
        foreach (var participant in Enumerable.Range(0, TeamOf.Length).Where(person => TeamOf[person] != Unplaced && rules.TakesEmptySeat(person)))
        {
            var isListed = OwnRank[participant] != PreferenceLists.Unacceptable;
            var isWelcome = !rules.HasDeclined(participant, TeamOf[participant]) && (isListed || !rules.HasDeclinedUnlisted(participant));
            if (isWelcome && (!isListed || RankAtTeam[participant] == PreferenceLists.Unacceptable))
            {
                (matched[participant], OwnRank[participant]) = (Unplaced, Math.Min(OwnRank[participant], lists.Shapes[participant].TierCount + 1));
            }
        }

        return matched.AsSpan().SequenceEqual(TeamOf) ? this : new Allocation(Instance, matched, SizeWhenClosed);
    }

    private void FindOwnRanks()
    {
        for (var participant = 0; participant < TeamOf.Length; participant++)
        {
            RankAtTeam[participant] = PreferenceLists.Unacceptable;
            OwnRank[participant] = Instance.RankOfPlace(participant, TeamOf[participant]);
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
                RankAtTeam[participant] = RuledLists.RankWithoutEntry(Instance, team, participant);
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
