using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>What the rules add to a result: each person's basis, the cutoffs of open and reserved seats, closures and caps.</summary>
internal sealed class RuleReport
{
    private readonly Review review;
    private readonly Allocation allocation;
    private readonly Instance instance;
    private readonly RuleBook rules;

    public RuleReport(Review review)
    {
        (this.review, allocation) = (review, review.Allocation);
        (instance, rules) = (allocation.Instance, allocation.Instance.Rules!);
    }

    public Intake Intake => review.Intake;

    public CapResult[]? Caps => rules.Caps.Length == 0 ? null : [.. rules.Caps.Select(DescribeCap)];

    public LinkResult[]? Links =>
        rules.Links.Length == 0
            ? null
            : Array.ConvertAll(rules.Links, link => new LinkResult
            {
                Participants = instance.Participants.Ids(link.Members),
                Choice = allocation.OwnRank[link.Members[0]] is var rank && rank <= link.Choices.Length ? rank : null,
            });

    public Basis? BasisOf(int participant) =>
        allocation.TeamOf[participant] == Allocation.Unplaced ? null
        : rules.Uses(RuleKinds.Minimum) && review.Claims.IsDrafted[participant] ? Basis.Minimum
        : Intake.IsInHeldPlace(participant) ? (rules.IsPinned[participant] ? Basis.Pinned : Basis.Current)
        : Intake.TagOfSeat(participant) == RuleBook.None ? Basis.Open
        : Basis.Reserve;

    public string? TagOf(int participant) => BasisOf(participant) == Basis.Reserve ? instance.Tags.Name(Intake.TagOfSeat(participant)) : null;

    public Cutoff? CutoffOf(int team) => Intake.HasRoom(team) || Intake.IsClosed(team) ? null : StandingOf(Intake.RivalAt(team));

    public ReserveResult[] ReservesOf(int team) =>
        rules.Reserves[team].Length == 0
            ? []
            : [.. Intake.StagesOf(team).ToArray().Where(stage => stage.Tag != RuleBook.None).Select(DescribeReserve)];

    public Closure? ClosureOf(int team)
    {
        if (!Intake.IsClosed(team))
        {
            return null;
        }

        var needed = rules.Minimums[team];
        var had = allocation.SizeWhenClosed?.GetValueOrDefault(team) ?? review.Claims.WishesAtClosed[team];
        var finding =
            allocation.SizeWhenClosed is null ? $"{Wording.Number(had)} would rather be in it"
            : had == 0 ? "had none"
            : $"had {Wording.Number(had)} when it was closed";
        return new Closure
        {
            Had = had,
            Needed = needed,
            Message = $"It needed {Wording.Number(needed)} members, and {finding}.",
        };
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

    private ReserveResult DescribeReserve(Stage stage) =>
        new()
        {
            Tag = instance.Tags.Name(stage.Tag),
            Seats = stage.Seats,
            Filled = stage.Filled,
            Cutoff = stage.Filled < stage.Seats ? null : StandingOf(stage.LastNewcomer),
        };

    private CapResult DescribeCap(SharedCap cap, int index) =>
        new()
        {
            Id = rules.CapNames.Id(index),
            Name = rules.CapNames.Name(index),
            Teams = instance.Teams.Ids(cap.Teams),
            Quota = cap.Quota,
            Placed = Intake.LoadOf(index),
        };

    private Cutoff? StandingOf(int member) => member == Intake.Nobody ? null : allocation.StandingOf(member);
}
