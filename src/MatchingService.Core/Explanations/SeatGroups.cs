using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Says who got a team's seats, as far as one participant may be told it.</summary>
/// <param name="review">What is explained.</param>
/// <param name="mechanism">Null for an allocation that was made elsewhere.</param>
internal sealed class SeatGroups(Review review, Mechanism? mechanism)
{
    private readonly Allocation allocation = review.Allocation.BeforeOffers;
    private readonly Instance instance = review.Allocation.Instance;
    private readonly RuleBook? rules = review.Allocation.Instance.Rules;
    private readonly CriteriaReport? criteria = CriteriaReport.Of(review.Allocation.Instance);

    public SeatTakers Takers { get; } = new(review, goesByRounds: mechanism == Mechanism.ImmediateAcceptance);

    public bool IgnoresRanks => mechanism == Mechanism.MostPlaced;

    /// <summary>Whether she competed for the places of the team's whole cap. Without ranks to go by, its teams take no turns.</summary>
    public bool AreOfCap(int team) =>
        rules is not null
        && allocation.HasFreeSeat(team)
        && !review.Intake.CapHasRoom(rules.CapOf(team))
        && (rules.IsSupervised(team) || IgnoresRanks);

    public Contest ContestOf(int participant, Choice choice) =>
        new(allocation, participant, choice, AreOfCap(choice.Team) ? Takers.InCap(rules!.CapOf(choice.Team)) : Takers.At(choice.Team, participant));

    public IEnumerable<SeatGroup> GroupsOf(Contest contest, bool competed)
    {
        foreach (var own in contest.Takers)
        {
            var group = new SeatGroup
            {
                Kind = own.Kind,
                Tag = own.Tag == RuleBook.None ? null : instance.Tags.Name(own.Tag),
                Count = own.Count,
                Considered = competed && contest.AreOpenToHer(own),
            };
            if (own.Count > 0 || group is { Kind: SeatKind.Reserved, Considered: true })
            {
                yield return group.Considered && own.Count > 0 && own.Last != contest.Participant && !IgnoresRanks
                    ? Compare(group, contest, own)
                    : group;
            }
        }

        var (team, whole) = (contest.Choice.Team, review.Allocation);
        var cap = AreOfCap(team) ? rules!.Caps[rules.CapOf(team)] : null;
        (SeatKind Kind, int Count)[] left =
        [
            (SeatKind.Offered, whole == allocation ? 0 : (cap?.Teams ?? [team]).Sum(own => whole.Size(own) - allocation.Size(own))),
            (SeatKind.Empty, cap is null ? instance.Seats[team] - whole.Size(team) : 0),
        ];
        foreach (var (kind, count) in left.Where(seats => seats.Count > 0))
        {
            yield return new SeatGroup
            {
                Kind = kind,
                Count = count,
                Considered = false,
            };
        }
    }

    private SeatGroup Compare(SeatGroup group, Contest contest, Takers rivals)
    {
        var standing = contest.StandingOf(rivals);
        TieBreak? tieBreak = standing == Standing.LastLevel ? TieBreakBetween(contest.Participant, rivals.Last) : null;
        return group with
        {
            Standing = standing,
            LastRank = (standing, contest.ListedRank) switch
            {
                (Standing.AllRankedAbove, not null) => contest.ListedRankOf(contest.WorstListed(rivals)),
                (Standing.LastLevel, var own) => own,
                _ => null,
            },
            TieBreak = tieBreak,
            LastOrder = tieBreak is TieBreak.ByOrder or TieBreak.AgreesWithOrder ? rivals.Last + 1 : null,
            Criteria = standing switch
            {
                Standing.AllRankedAbove => criteria?.Compare(contest.Participant, contest.WorstListed(rivals), contest.Choice.Team),
                Standing.LastLevel => criteria?.Compare(contest.Participant, rivals.Last, contest.Choice.Team),
                _ => null,
            },
        };
    }

    // The search for linked people may settle ties otherwise, and someone at a minimum may have been drafted and met no tie.
    private TieBreak TieBreakBetween(int participant, int rival) =>
        mechanism switch
        {
            _ when rival > participant || mechanism == Mechanism.LargestStable => TieBreak.NotByOrder,
            { SettlesTiesByOrder: true } when rules is null || (rules.Links is [] && !review.Intake.IsAtMinimum(allocation.TeamOf[participant])) =>
                TieBreak.ByOrder,
            _ => TieBreak.AgreesWithOrder,
        };
}
