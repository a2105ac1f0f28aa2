using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>What the rules add to a result: each person's basis, the cutoffs of open and reserved seats, closures and caps.</summary>
internal sealed class RuleReport
{
    private readonly Review review;
    private readonly Refusals refusals;
    private readonly Allocation allocation;
    private readonly Instance instance;
    private readonly RuleBook rules;

    public RuleReport(Review review, Refusals refusals)
    {
        (this.review, this.refusals, allocation) = (review, refusals, review.Allocation);
        (instance, rules) = (allocation.Instance, allocation.Instance.Rules!);
    }

    private Intake Intake => review.Intake;

    public static CapResult[]? CapsIn(IAllocation allocation) =>
        allocation.Instance.Rules?.Caps is [_, ..] caps ? [.. caps.Select((cap, index) => DescribeCap(allocation, cap, index))] : null;

    public LinkResult[]? Links =>
        rules.Links.Length == 0
            ? null
            : Array.ConvertAll(rules.Links, link => new LinkResult
            {
                Participants = instance.Participants.Ids(link.Members),
                Choice = allocation.ChoiceOf(link),
            });

    public Basis? BasisOf(int participant) =>
        allocation.TeamOf[participant] switch
        {
            Allocation.Unplaced => null,
            _ when allocation.HasOfferedSeat(participant) => Basis.EmptySeat,
            var team when Intake.IsAtMinimum(team) && IsKeptFromABetterTeam(participant) => Basis.Minimum,
            _ when Intake.IsInHeldPlace(participant) => rules.IsPinned[participant] ? Basis.Pinned : Basis.Current,
            _ => Intake.TagOfSeat(participant) == RuleBook.None ? Basis.Open : Basis.Reserve,
        };

    public string? TagOf(int participant, Basis? basis) => basis == Basis.Reserve ? instance.Tags.Name(Intake.TagOfSeat(participant)) : null;

    public Cutoff? CutoffOf(int team) => Intake.HasRoom(team) || Intake.IsClosed(team) ? null : StandingOf(Intake.RivalAt(team));

    public ReserveResult[] ReservesOf(int team) =>
        rules.Reserves[team].Length == 0
            ? []
            : [.. Intake.StagesOf(team).ToArray().Where(stage => stage.Tag != RuleBook.None).Select(DescribeReserve)];

    /// <summary>With the public seed, the order of a reserve's last member would tell her who holds its tag. Null when it has none.</summary>
    public ReserveResult[]? ReservesAsToldTo(int participant, int team) =>
        rules.Reserves[team].Length == 0
            ? null
            :
            [
                .. ReservesOf(team)
                    .Zip(rules.Reserves[team], (told, reserve) =>
                        instance.Tags.IsHeldBy(reserve.Tag, participant) ? told : told with { Cutoff = null }
                    ),
            ];

    public Closure? ClosureOf(int team)
    {
        if (!Intake.IsClosed(team))
        {
            return null;
        }

        var wishes = review.Claims.WishesAtClosed[team];
        var closure = new Closure
        {
            Had = allocation.SizeWhenClosed?.GetValueOrDefault(team) ?? wishes,
            Needed = rules.Minimums[team],
            KeptOutByCap = wishes > 0 && refusals.IsEmptiedByCap(team) ? wishes : null,
            Message = "",
        };
        return closure with { Message = Sentences.Closure(closure, isMadeHere: allocation.SizeWhenClosed is not null) };
    }

    public TeamResult AddTo(TeamResult row, int team) =>
        row with
        {
            Cutoff = CutoffOf(team),
            Minimum = rules.Minimums[team] > 0 ? rules.Minimums[team] : null,
            Closed = Intake.IsClosed(team),
            Closure = ClosureOf(team),
            Reserves = ReservesOf(team),
        };

    private bool IsKeptFromABetterTeam(int participant) =>
        OwnChoices
            .EntriesPreferredBy(allocation, participant)
            .Any(choice => refusals.ReasonFor(participant, choice) == PassedOverReason.NeededForMinimum);

    private ReserveResult DescribeReserve(Stage stage) =>
        new()
        {
            Tag = instance.Tags.Name(stage.Tag),
            Seats = stage.Seats,
            Filled = stage.Filled,
            Cutoff = stage.Filled < stage.Seats ? null : StandingOf(stage.LastNewcomer),
        };

    private static CapResult DescribeCap(IAllocation allocation, SharedCap cap, int index) =>
        new()
        {
            Id = allocation.Instance.Caps.Id(index),
            Name = allocation.Instance.Caps.Name(index),
            Teams = allocation.Instance.Teams.Ids(cap.Teams),
            Quota = cap.Quota,
            Minimum = cap.Minimum > 0 ? cap.Minimum : null,
            MostTeams = cap.MostTeams,
            Placed = cap.LoadIn(allocation),
        };

    private Cutoff? StandingOf(int member) => member == Intake.Nobody ? null : allocation.StandingOf(member);
}
