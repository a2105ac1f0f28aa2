using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>One participant against those who got the seats of a team that she prefers.</summary>
/// <param name="Allocation">The match itself, without the seats that were offered after it.</param>
/// <param name="Participant">Who she is.</param>
/// <param name="Choice">The team.</param>
/// <param name="Takers">Who got its seats, or its cap's.</param>
internal sealed record Contest(Allocation Allocation, int Participant, Choice Choice, Takers[] Takers)
{
    private Instance Instance => Allocation.Instance;

    /// <summary>Of those who got the last seat of a kind for which she competed, and are level with her, the latest in the order.</summary>
    public int? Peer
    {
        get
        {
            int? latest = null;
            foreach (var takers in Takers)
            {
                latest = AreRivals(takers) && Allocation.RankAtTeam[takers.Last] == Choice.RankAtTeam ? Math.Max(latest ?? 0, takers.Last) : latest;
            }

            return latest;
        }
    }

    /// <summary>Whether nobody late got a seat, and the list alone would not have kept her out.</summary>
    public bool WasLostByBeingLate =>
        Array.TrueForAll(Takers, takers => takers.Last == takers.LastOnTime)
        && Array.Exists(Takers, takers => AreRivals(takers) && StandingOf(takers) == Standing.AllOnTime);

    public int? ListedRank => ListedRankOf(Instance, Participant, Choice);

    /// <summary>Null where the list that decides was left out, or does not accept her.</summary>
    public static int? ListedRankOf(Instance instance, int participant, Choice choice)
    {
        var ranksNobody =
            instance.Rules is { } rules && rules.IsSupervised(choice.Team)
                ? rules.CapLists.Shapes[rules.CapOf(choice.Team)].IsOmitted
                : instance.TeamLists.Shapes[choice.Team].IsOmitted;
        return choice.RankAtTeam == PreferenceLists.Unacceptable || ranksNobody ? null : AsListed(instance, participant, choice);
    }

    /// <summary>The team's rank of her, without what being late adds.</summary>
    public static int AsListed(Instance instance, int participant, Choice choice) =>
        choice.RankAtTeam - (instance.Rules?.IsLate(participant) == true ? RuledLists.LatePenaltyIn(instance.TeamLists.Shapes[choice.Team]) : 0);

    public bool AreOpenToHer(Takers takers) =>
        takers.Kind == SeatKind.Open || (takers.Kind == SeatKind.Reserved && Instance.Tags.IsHeldBy(takers.Tag, Participant));

    /// <summary>Whether she might have had one of these seats, had they been open to her.</summary>
    public bool WasKeptFrom(SeatKind kind) =>
        Takers.Any(takers =>
            takers.Kind == kind
            && takers.Count > 0
            && !AreOpenToHer(takers)
            && (!Takers.Any(AreRivals) || Allocation.RankAtTeam[takers.Last] >= Choice.RankAtTeam)
        );

    public Standing StandingOf(Takers rivals)
    {
        var own = AsListed(Instance, Participant, Choice);
        return Allocation.RankAtTeam[rivals.Last].CompareTo(Choice.RankAtTeam) switch
        {
            > 0 => Standing.LastBelow,
            0 => Standing.LastLevel,
            _ when rivals.LastOnTime == Intake.Nobody || ListedRankOf(rivals.LastOnTime) < own => Standing.AllRankedAbove,
            _ => rivals.Last == rivals.LastOnTime ? Standing.AllOnTime : Standing.OnTimeOrRankedAbove,
        };
    }

    /// <summary>The one whom the list ranks worst, which is not the last one where that is late.</summary>
    public int WorstListed(Takers rivals) =>
        rivals.LastOnTime != Intake.Nobody && ListedRankOf(rivals.LastOnTime) > ListedRankOf(rivals.Last) ? rivals.LastOnTime : rivals.Last;

    public int ListedRankOf(int member) => AsListed(Instance, member, Choice with { RankAtTeam = Allocation.RankAtTeam[member] });

    private bool AreRivals(Takers takers) => takers.Count > 0 && AreOpenToHer(takers);
}
