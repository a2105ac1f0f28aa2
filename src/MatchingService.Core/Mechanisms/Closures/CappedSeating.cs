using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.Closures;

/// <summary>
/// Who sits where, and how far down her list each has got, for <see cref="CappedMatch"/>. The nodes are the teams, one
/// more with endless seats for those who tie a team with staying unplaced, and then the caps.
/// </summary>
internal sealed class CappedSeating
{
    /// <summary>No node or option.</summary>
    public const int None = -1;

    private const long Newcomer = 1L << 62;

    private readonly RuleBook rules;
    private readonly int unplacedTeam;
    private readonly Option[] options;
    private readonly int[] firstOption;
    private readonly int[][] optionsAt;
    private readonly int[] tierOf;
    private readonly int[] seatOf;
    private readonly List<int>[] members;
    private readonly int[] seats;
    private readonly int[] loads;
    private readonly int[] pinnedIn;

    /// <param name="instance">One that <see cref="CappedMatch.Takes"/>.</param>
    /// <param name="terms">Its quotas and held places, as they stand.</param>
    /// <param name="keepsTies">If not, each option is a tier of its own.</param>
    public CappedSeating(Instance instance, Terms terms, bool keepsTies)
    {
        (rules, unplacedTeam) = (instance.Rules!, instance.Teams.Count);
        seats = [.. terms.Quotas, int.MaxValue, .. rules.Caps.Select(cap => cap.Quota)];
        (loads, pinnedIn) = (new int[seats.Length], new int[seats.Length]);
        (firstOption, tierOf) = (new int[instance.Participants.Count + 1], new int[instance.Participants.Count]);
        seatOf = Allocation.NobodyPlaced(instance);
        var all = new List<Option>(instance.ParticipantLists.EntryCount);
        for (var participant = 0; participant < seatOf.Length; participant++)
        {
            AddOptions(all, instance.ParticipantLists, participant, terms, keepsTies);
            firstOption[participant + 1] = all.Count;
            if (terms.IsPinned(participant))
            {
                pinnedIn[terms.HeldAt[participant]]++;
            }
        }

        options = [.. all];
        var byTeam = Enumerable.Range(0, options.Length).ToLookup(option => options[option].Team);
        optionsAt = [.. Enumerable.Range(0, unplacedTeam + 1).Select(team => byTeam[team].ToArray())];
        members = Array.ConvertAll(optionsAt, _ => new List<int>());
    }

    public int NodeCount => seats.Length;

    /// <summary>Options that searches have looked at so far.</summary>
    public long Work { get; set; }

    /// <summary>The teams that someone has entered, left or stopped waiting for, since this was last cleared.</summary>
    public List<int> Touched { get; } = [];

    public ref readonly Option this[int option] => ref options[option];

    public bool IsCap(int node) => node > unplacedTeam;

    public int CapOf(int node) => node < unplacedTeam && rules.CapOf(node) != RuleBook.None ? unplacedTeam + 1 + rules.CapOf(node) : None;

    public int[] TeamsIn(int cap) => rules.Caps[cap - unplacedTeam - 1].Teams;

    public int LoadOf(int node) => loads[node];

    public bool IsOpen(int team) => seats[team] > 0;

    public bool HasRoom(int node) => loads[node] < seats[node];

    public List<int> Members(int team) => members[team];

    public int[] OptionsAt(int team) => optionsAt[team];

    /// <summary>The option that she has, or <see cref="None"/>.</summary>
    public int SeatOf(int participant) => seatOf[participant];

    public int TeamOf(int participant) => seatOf[participant] == None ? None : options[seatOf[participant]].Team;

    /// <summary>She was turned away from every option before this one.</summary>
    public int TierOf(int participant) => tierOf[participant];

    /// <summary>It equals <see cref="TierOf"/> when her list is used up.</summary>
    public int EndOfTier(int participant)
    {
        var end = tierOf[participant];
        while (end < firstOption[participant + 1] && options[end].Tier == tierOf[participant])
        {
            end++;
        }

        return end;
    }

    /// <summary>For a cap, or a team outside any: when it would pick once more, as a number that compares.</summary>
    public long NextTurn(int node, int fewer = 0) =>
        node == unplacedTeam ? long.MaxValue - 1 : ((long)(loads[node] - pinnedIn[node] - fewer) << 32) + (IsCap(node) ? TeamsIn(node)[0] : node);

    /// <summary>Seats everyone as the solver did.</summary>
    public void Adopt(int[] teamOf)
    {
        Array.ForEach(members, team => team.Clear());
        Array.Clear(loads);
        Array.Fill(seatOf, None);
        firstOption.AsSpan(1).CopyTo(tierOf);
        foreach (var (index, (participant, team, tier, _)) in options.Index())
        {
            if (team == (teamOf[participant] == Allocation.Unplaced ? unplacedTeam : teamOf[participant]))
            {
                tierOf[participant] = tier;
                Seat(index);
            }
        }
    }

    /// <summary>Its members stay until they are unseated.</summary>
    public void Close(int team)
    {
        seats[team] = 0;
        Touched.Add(team);
    }

    public void TurnAway(int participant)
    {
        Unseat(participant);
        tierOf[participant] = EndOfTier(participant);
    }

    public void Seat(int option)
    {
        var (participant, team, tier, _) = options[option];
        Unseat(participant);
        for (var passed = option + 1; passed < tierOf[participant]; passed++)
        {
            Touched.Add(options[passed].Team);
        }

        (seatOf[participant], tierOf[participant]) = (option, tier);
        members[team].Add(participant);
        Count(team, 1);
    }

    public void Unseat(int participant)
    {
        if (TeamOf(participant) is var team and not None)
        {
            seatOf[participant] = None;
            members[team].Remove(participant);
            Count(team, -1);
        }
    }

    private void Count(int team, int more)
    {
        Touched.Add(team);
        loads[team] += more;
        if (CapOf(team) is var cap and not None)
        {
            loads[cap] += more;
        }
    }

    private void AddOptions(List<Option> all, PreferenceLists lists, int participant, Terms terms, bool keepsTies)
    {
        var lastRank = 0;
        for (var entry = lists.Start[participant]; entry < lists.Start[participant + 1]; entry++)
        {
            var isHeld = terms.HeldAt[participant] == lists.Other[entry];
            if (lists.RankByOther[entry] != PreferenceLists.Unacceptable && terms.MayTake(participant, lists.Other[entry], lists.Rank[entry]))
            {
                Add(lists.Other[entry], lists.Rank[entry], (isHeld ? 0 : Newcomer) + (keepsTies ? 0 : (long)lists.RankByOther[entry] << 30));
            }
        }

        if (keepsTies && lastRank == lists.NullRank(participant))
        {
            Add(unplacedTeam, lastRank, Newcomer);
        }

        void Add(int team, int rank, long priority)
        {
            all.Add(new Option(participant, team, keepsTies && rank == lastRank ? all[^1].Tier : all.Count, priority + participant));
            lastRank = rank;
        }
    }

    /// <summary>A team that she may have.</summary>
    /// <param name="Participant">Whose it is.</param>
    /// <param name="Team">Which.</param>
    /// <param name="Tier">Her first option that is as good.</param>
    /// <param name="Standing">Of two who compete for a seat, the lower keeps it.</param>
    public readonly record struct Option(int Participant, int Team, int Tier, long Standing);
}
