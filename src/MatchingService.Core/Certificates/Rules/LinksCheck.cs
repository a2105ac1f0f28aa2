using System.Collections.Concurrent;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>Looks for linked people who prefer a choice whose teams would keep them all. A team that ranks two equally keeps the one that it has.</summary>
internal sealed class LinksCheck
{
    private readonly Intake intake;
    private readonly Allocation allocation;
    private readonly Instance instance;
    private readonly ConcurrentDictionary<int, int[]> newcomersOf = [];
    private readonly ConcurrentDictionary<int, int[]> nearCutoffsOf = [];
    private readonly Dictionary<(int Participant, int Team), int> ranks = [];

    public LinksCheck(Intake intake, CancellationToken cancellation)
    {
        (this.intake, allocation, instance) = (intake, intake.Allocation, intake.Allocation.Instance);
        var lists = instance.ParticipantLists;
        foreach (var link in instance.Rules!.Links)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var member in link.Members)
            {
                for (var entry = lists.Start[member]; entry < lists.Start[member + 1]; entry++)
                {
                    ranks[(member, lists.Other[entry])] = lists.RankByOther[entry];
                }
            }

            if (Array.FindIndex(link.Choices, 0, BetterChoicesOf(link), choice => WouldKeepAll(link, choice)) is var better and >= 0)
            {
                BlockingLinks.Add(link);
                Blocking.Add(Blocking.WantsWitness ? Describe(link, better) : null);
            }
        }
    }

    public Finding Blocking { get; } = new();

    public List<LinkedPeople> BlockingLinks { get; } = [];

    /// <summary>How many choices they prefer to what they have.</summary>
    public int BetterChoicesOf(LinkedPeople link) => Math.Min(link.Choices.Length, allocation.OwnRank[link.Members[0]] - 1);

    public int RankAt(int participant, int team) =>
        ranks.TryGetValue((participant, team), out var rank)
            ? rank
            : instance.ParticipantLists.RankByOther[instance.ParticipantLists.EntryFor(participant, team)];

    public bool WouldKeepAll(LinkedPeople link, int[] choice)
    {
        Span<int> asking = stackalloc int[choice.Length];
        for (var place = 0; place < choice.Length; place++)
        {
            var team = choice[place];
            if (team != Allocation.Unplaced && choice.IndexOf(team) == place && !WouldKeep(link, team, MembersAt(team, link, choice, asking)))
            {
                return false;
            }
        }

        return choice.Length > 0;
    }

    /// <summary>Whether the team would keep these members, once all the others of the link have left it.</summary>
    public bool WouldKeep(LinkedPeople link, int team, ReadOnlySpan<int> asking)
    {
        var worst = StandingOf(asking[0], team);
        foreach (var member in asking[1..])
        {
            worst = StandingOf(member, team).CompareTo(worst) > 0 ? StandingOf(member, team) : worst;
        }

        var (leaving, leavingAhead) = (0, 0);
        foreach (var member in link.Members)
        {
            leaving += allocation.TeamOf[member] == team ? 1 : 0;
            leavingAhead += allocation.TeamOf[member] == team && StandingOf(member, team).CompareTo(worst) < 0 ? 1 : 0;
        }

        if (worst.Rank == PreferenceLists.Unacceptable)
        {
            return false;
        }

        if (allocation.Size(team) - leaving + asking.Length <= instance.Seats[team])
        {
            return true;
        }

        return instance.Rules!.Reserves[team].Length == 0
            ? intake.HoldersIn(team) + CountNewcomersBefore(team, worst) - leavingAhead + asking.Length <= instance.Seats[team]
            : WouldKeepUnderReserves(link, team, [.. asking]);
    }

    private static Span<int> MembersAt(int team, LinkedPeople link, int[] choice, Span<int> room)
    {
        var count = 0;
        for (var place = 0; place < choice.Length; place++)
        {
            if (choice[place] == team)
            {
                room[count++] = link.Members[place];
            }
        }

        return room[..count];
    }

    private bool WouldKeepUnderReserves(LinkedPeople link, int team, int[] asking)
    {
        // Whom it would not keep alone it would not keep in company, so most choices are settled without going through its members.
        var leaving = Array.FindAll(link.Members, member => allocation.TeamOf[member] == team);
        var eachHasAClaim = leaving.Length > 0 || Array.TrueForAll(asking, member => Claim.Of(intake, member, team, RankAt(member, team)).Stands);
        var isSettled = leaving.Length == 0 && asking.Length == 1 && allocation.Size(team) <= instance.Seats[team];
        return eachHasAClaim && (isSettled || Choose(team, leaving, asking).IsSupersetOf(asking));
    }

    private (int Rank, bool IsOutside, int Order) StandingOf(int participant, int team) =>
        allocation.TeamOf[participant] == team
            ? (allocation.RankAtTeam[participant], false, participant)
            : (RankAt(participant, team), true, participant);

    private int[] NewcomersIn(int team) =>
        newcomersOf.GetOrAdd(team, _ => Array.FindAll(allocation.Members(team).ToArray(), member => !intake.IsInHeldPlace(member)));

    /// <summary>The newcomers whose seats one link could change: the last few in each stage, and the first few who just missed it.</summary>
    private int[] NearCutoffsIn(int team)
    {
        const int Few = 2 * LinkDraft.MostMembers;
        return nearCutoffsOf.GetOrAdd(team, _ => [
                .. intake
                    .StagesOf(team)
                    .ToArray()
                    .SelectMany(
                        (stage, index) =>
                        {
                            var eligible = NewcomersIn(team).Where(member => intake.IsOpenTo(stage, member));
                            var seated = eligible.Where(member => intake.StageOf(member) == index);
                            return seated.TakeLast(Few).Concat(eligible.Where(member => intake.StageOf(member) > index).Take(Few));
                        }
                    )
                    .Distinct(),
            ]);
    }

    private int CountNewcomersBefore(int team, (int, bool, int) standing)
    {
        var newcomers = NewcomersIn(team);
        var (low, high) = (0, newcomers.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = StandingOf(newcomers[middle], team).CompareTo(standing) < 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Whom the team's passes would take, of those who ask and those near a cutoff. The others keep the seats that they have.</summary>
    public HashSet<int> Choose(int team, int[] leaving, int[] asking)
    {
        var unseated = NearCutoffsIn(team).Union(leaving).ToList();
        var applicants = unseated.Except(leaving).Concat(asking).OrderBy(applicant => StandingOf(applicant, team)).ToList();
        var (kept, free) = (new HashSet<int>(), instance.Seats[team] - allocation.Size(team) + unseated.Count);
        foreach (var (index, stage) in intake.StagesOf(team).ToArray().Index())
        {
            var seats = Math.Min(stage.Seats - stage.Filled + unseated.Count(member => intake.StageOf(member) == index), free - kept.Count);
            kept.UnionWith([.. applicants.Where(applicant => !kept.Contains(applicant) && intake.IsOpenTo(stage, applicant)).Take(seats)]);
        }

        return kept;
    }

    private Witness Describe(LinkedPeople link, int better)
    {
        var (people, choice) = (instance.Participants, link.Choices[better]);
        var places = choice.Select(team => team == Allocation.Unplaced ? "no place" : instance.Teams.Label(team));
        return new Witness
        {
            Participant = people.Id(link.Members[0]),
            OtherParticipant = people.Id(link.Members[1]),
            Rank = better + 1,
            Message =
                $"The linked participants {Wording.List(link.Members.Select(people.Label))} prefer their choice {better + 1} ({Wording.List(places)}), whose teams would keep them all.",
        };
    }
}
