using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>
/// Works out from an allocation alone which of a team's seats each member has. The team's stages are its open seats if
/// reserves are additional, each reserve, and the rest. Those who held a place go through them first, then the
/// newcomers, and each takes the first stage that has a seat for her.
/// </summary>
internal sealed class Intake
{
    public const int Nobody = -1;

    private readonly RuleBook rules;
    private readonly int[] firstStage;
    private readonly Stage[] stages;
    private readonly int[] stageOf;
    private readonly int[] capLoads;
    private readonly int[] lastInCap;
    private readonly int[] mostPicksInCap;
    private readonly int[] holders;

    public Intake(Allocation allocation)
    {
        (Allocation, rules) = (allocation, allocation.Instance.Rules!);
        var teams = allocation.Instance.Teams.Count;
        firstStage = new int[teams + 1];
        var all = new List<Stage>();
        for (var team = 0; team < teams; team++)
        {
            AddStages(team, all);
            firstStage[team + 1] = all.Count;
        }

        (stages, stageOf, holders) = ([.. all], new int[allocation.TeamOf.Length], new int[teams]);
        for (var team = 0; team < teams; team++)
        {
            Seat(team, amongHolders: true);
            Seat(team, amongHolders: false);
        }

        capLoads = Array.ConvertAll(rules.Caps, cap => cap.LoadIn(allocation));
        mostPicksInCap = Array.ConvertAll(rules.Caps, cap => cap.Teams.Max(PicksOf));
        lastInCap = Array.ConvertAll(rules.Caps, cap => cap.Teams.Select(LastInOpenSeats).Aggregate(allocation.Worse));
    }

    public Allocation Allocation { get; }

    public ReadOnlySpan<Stage> StagesOf(int team) => stages.AsSpan(firstStage[team]..firstStage[team + 1]);

    /// <summary>For a placed participant: the reserve that she fills, or <see cref="RuleBook.None"/>.</summary>
    public int TagOfSeat(int participant) => stages[stageOf[participant]].Tag;

    /// <summary>For a placed participant: which of her team's stages seated her.</summary>
    public int StageOf(int participant) => stageOf[participant] - firstStage[Allocation.TeamOf[participant]];

    public bool IsInHeldPlace(int participant) =>
        Allocation.TeamOf[participant] != Allocation.Unplaced && rules.HeldAt[participant] == Allocation.TeamOf[participant];

    /// <summary>For a placed participant: whether no rule gave her the seat.</summary>
    public bool IsInLastPass(int participant) =>
        !IsInHeldPlace(participant) && stageOf[participant] == firstStage[Allocation.TeamOf[participant] + 1] - 1;

    /// <summary>How many the team took in its last pass.</summary>
    public int PicksOf(int team) => StagesOf(team)[^1].Newcomers;

    public int HoldersIn(int team) => holders[team];

    /// <summary>The worst newcomer in a seat that was open to all, or <see cref="Nobody"/>.</summary>
    public int LastInOpenSeats(int team) =>
        StagesOf(team) is [{ Tag: RuleBook.None } first, .., var rest]
            ? Allocation.Worse(first.LastNewcomer, rest.LastNewcomer)
            : StagesOf(team)[^1].LastNewcomer;

    /// <summary>Whom a newcomer to an open seat must beat. Where a supervised team has a seat free, that is the worst in its whole cap.</summary>
    public int RivalAt(int team) => rules.IsSupervised(team) && Allocation.HasFreeSeat(team) ? lastInCap[rules.CapOf(team)] : LastInOpenSeats(team);

    public int MostPicksIn(int cap) => mostPicksInCap[cap];

    public bool CapHasRoom(int cap) => cap == RuleBook.None || capLoads[cap] < rules.Caps[cap].Quota;

    public bool HasRoom(int team) => Allocation.HasFreeSeat(team) && CapHasRoom(rules.CapOf(team));

    public bool IsClosed(int team) => rules.IsClosedAt(team, Allocation.Size(team));

    /// <summary>Whether the team must keep its minimum, and can spare nobody.</summary>
    public bool IsAtMinimum(int team) =>
        team != Allocation.Unplaced
        && (!rules.IsOptional[team] || rules.IsUpheld(team))
        && Allocation.Size(team) > 0
        && Allocation.Size(team) <= rules.Minimums[team];

    private void AddStages(int team, List<Stage> all)
    {
        var reserves = rules.Reserves[team];
        if (rules.ReservesAreAdditional && reserves.Length > 0)
        {
            all.Add(new Stage(RuleBook.None, Allocation.Instance.Seats[team] - reserves.Sum(reserve => reserve.Seats)));
        }

        all.AddRange(reserves.Select(reserve => new Stage(reserve.Tag, reserve.Seats)));

        // It takes whoever is left, so that an allocation over its quota can be described too.
        all.Add(new Stage(RuleBook.None, int.MaxValue));
    }

    private void Seat(int team, bool amongHolders)
    {
        foreach (var member in Allocation.Members(team))
        {
            if (IsInHeldPlace(member) != amongHolders)
            {
                continue;
            }

            var index = firstStage[team];
            while (stages[index].Filled == stages[index].Seats || !IsOpenTo(stages[index], member))
            {
                index++;
            }

            stageOf[member] = index;
            ref var stage = ref stages[index];
            stage.Filled++;
            if (amongHolders)
            {
                holders[team]++;
            }
            else
            {
                (stage.Newcomers, stage.LastNewcomer) = (stage.Newcomers + 1, member);
            }
        }
    }

    public bool IsOpenTo(in Stage stage, int participant) => stage.Tag == RuleBook.None || Allocation.Instance.Tags.IsHeldBy(stage.Tag, participant);
}

/// <summary>Some of a team's seats, and who got them.</summary>
/// <param name="Tag">Whom they are for, or <see cref="RuleBook.None"/> for everyone.</param>
/// <param name="Seats">How many.</param>
internal record struct Stage(int Tag, int Seats)
{
    public int Filled { get; set; }

    /// <summary>Those of <see cref="Filled"/> who held no place here.</summary>
    public int Newcomers { get; set; }

    public int LastNewcomer { get; set; } = Intake.Nobody;
}
