using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;
using static MatchingService.Core.PassedOverReason;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>Finds why a participant with several places is not in a team that she prefers, from the timetables alone.</summary>
internal sealed class PickRefusals(Timetables timetables, Mechanism? mechanism) : PlaceRefusals(timetables)
{
    private readonly CriteriaReport? criteria = CriteriaReport.Of(timetables.Instance);
    private readonly PickIntakes intakes = new(timetables);

    public override Place? LastTakenBy(int team) => intakes.LatestAt(team) is { } pick ? intakes.At(team, pick).Last : null;

    public override PassedOverReason ReasonFor(LostChoice lost) =>
        lost.Team switch
        {
            var team when ObstacleTo(lost) is { } own => Book.Subject[own] == Book.Subject[team] ? OtherSection : Clash,
            var team when Rules.HeldBy(lost.Participant).Contains(team) => JustifiedClaim,
            _ when lost.Choice.RankAtTeam == PreferenceLists.Unacceptable => NotAcceptedByTeam,
            var team when Instance.Seats[team] == 0 => NoSeats,
            var team when Timetables.IsClosed(team) && !IsEmptiedByCap(lost) => TeamClosed,
            _ => ReasonAmongRivals(lost),
        };

    public override bool LostToAnEarlierEqual(LostChoice lost) =>
        ReasonFor(lost) is LostTieBreak or CapFull
        && RivalsOf(lost).Last is { } last
        && last.RankAtTeam == lost.Choice.RankAtTeam
        && IsBeforeHer(last, lost);

    public override (PassedOverReason Reason, RefusalFacts Facts) Describe(LostChoice lost)
    {
        var (team, reason, rivals) = (lost.Team, ReasonFor(lost), RivalsOf(lost));
        var competed = reason is JustifiedClaim or CapFull or LostTieBreak or Late or FilledByHigherRanked;
        return (
            reason,
            new RefusalFacts
            {
                TeamName = Instance.Teams.Name(team),
                DecidedBy = DeciderOf(reason, lost),
                Claim = reason == JustifiedClaim ? GroundOfClaim(lost) : null,
                ListedRank = ListedRankOf(lost),
                Unmet = reason == NotAcceptedByTeam ? criteria?.RequirementUnmet(lost.Participant, team) : null,
                Pick = lost.Pick,
                FilledInPick = reason == FilledInEarlierPick ? rivals.LatestBefore : null,
                Clash = reason is Clash or OtherSection ? ClashOf(team, ObstacleTo(lost)!.Value) : null,
                Seats = Instance.Seats[team],
                Groups = [.. GroupsOf(lost, rivals, competed).Where(group => group.Count > 0)],
                GroupsAreOfCap = IsUpToCap(lost),
                Cap = Refusals.CapOf(Instance, team),
            }
        );
    }

    /// <summary>Among the places that she had by then.</summary>
    private int? ObstacleTo(LostChoice lost) => ObstacleTo(lost.Participant, lost.Team, beforePick: lost.Pick);

    private static bool IsBeforeHer(Place rival, LostChoice lost) =>
        PickIntakes.TurnOf(rival.Participant, lost.Pick) < PickIntakes.TurnOf(lost.Participant, lost.Pick);

    private bool HadFreeSeat(LostChoice lost) => intakes.At(lost.Team, lost.Pick).After < Instance.Seats[lost.Team];

    private bool WasCapFull(LostChoice lost) =>
        Rules.CapOf(lost.Team) is var cap and not RuleBook.None && intakes.InCap(cap, lost.Pick).After >= Rules.Caps[cap].Quota;

    /// <summary>Whether the draft never closed the team, and left it empty because its cap was full.</summary>
    private bool IsEmptiedByCap(LostChoice lost) => Timetables.SizeWhenClosed?.GetValueOrDefault(lost.Team) == 0 && WasCapFull(lost);

    /// <summary>Whether what counts is the places of the team's whole cap: it ranks for the team, or was full before that pick.</summary>
    private bool IsUpToCap(LostChoice lost) =>
        HadFreeSeat(lost) && WasCapFull(lost) && (Rules.IsSupervised(lost.Team) || intakes.InCap(Rules.CapOf(lost.Team), lost.Pick).Count == 0);

    private PickIntake RivalsOf(LostChoice lost) =>
        IsUpToCap(lost) ? intakes.InCap(Rules.CapOf(lost.Team), lost.Pick) : intakes.At(lost.Team, lost.Pick);

    private PassedOverReason ReasonAmongRivals(LostChoice lost) =>
        RivalsOf(lost) switch
        {
            _ when !Timetables.IsClosed(lost.Team) && GroundOfClaim(lost) is not null => JustifiedClaim,
            { Count: 0, LatestBefore: > 0 } when !HadFreeSeat(lost) || IsUpToCap(lost) => FilledInEarlierPick,
            _ when HadFreeSeat(lost) => CapFull,
            { Count: 0 } => SeatsHeld,
            var rivals => StandingOf(lost, rivals) switch
            {
                Standing.LastLevel => LostTieBreak,
                Standing.AllOnTime => Late,
                _ => FilledByHigherRanked,
            },
        };

    private ClaimGround? GroundOfClaim(LostChoice lost)
    {
        var (cap, own) = (Rules.CapOf(lost.Team), Timetables.Of(lost.Participant));
        var isInCap = own.Count >= lost.Pick && Rules.CapOf(own[lost.Pick - 1].Team) == cap;
        int TakenBy(int team) => intakes.At(team, lost.Pick).Count;
        return lost switch
        {
            _ when Rules.HeldBy(lost.Participant).Contains(lost.Team) => ClaimGround.HeldPlace,
            _ when HadFreeSeat(lost) && !WasCapFull(lost) => ClaimGround.FreeSeat,
            _ when HadFreeSeat(lost) && Rules.IsSupervised(lost.Team) && isInCap => ClaimGround.MoveWithinCap,
            _ when RivalsOf(lost).Last?.RankAtTeam > lost.Choice.RankAtTeam => ClaimGround.RankedBelow,
            _ when HadFreeSeat(lost) && !Rules.IsSupervised(lost.Team) && Rules.Caps[cap].Teams.Max(TakenBy) >= TakenBy(lost.Team) + 2 =>
                ClaimGround.MissedTurn,
            _ => null,
        };
    }

    private DecidedBy DeciderOf(PassedOverReason reason, LostChoice lost) =>
        reason switch
        {
            Clash or OtherSection => DecidedBy.Timetable,
            NotAcceptedByTeam => Refusals.ListThatRefuses(Instance, lost.Participant, lost.Team),
            NoSeats => DecidedBy.NoSeats,
            TeamClosed => DecidedBy.Closure,
            JustifiedClaim => DecidedBy.Nothing,
            _ => HadFreeSeat(lost) ? DecidedBy.Cap : DecidedBy.Seats,
        };

    private IEnumerable<SeatGroup> GroupsOf(LostChoice lost, PickIntake rivals, bool competed)
    {
        static SeatGroup Group(SeatKind kind, int count) =>
            new()
            {
                Kind = kind,
                Count = count,
                Considered = false,
            };
        var open = Group(SeatKind.Open, rivals.Count);
        return
        [
            Group(SeatKind.Held, rivals.Held),
            Group(SeatKind.EarlierRound, rivals.Before - rivals.Held),
            competed && rivals.Count > 0 ? Compare(open, lost, rivals) : open,
            Group(SeatKind.Empty, IsUpToCap(lost) ? 0 : Instance.Seats[lost.Team] - rivals.After),
        ];
    }

    private SeatGroup Compare(SeatGroup group, LostChoice lost, PickIntake rivals)
    {
        var (standing, last, own) = (StandingOf(lost, rivals), rivals.Last!.Value, ListedRankOf(lost));
        var worstListed = rivals.LastOnTime is { } onTime && AsListed(onTime) > AsListed(last) ? onTime : last;
        TieBreak? tieBreak = (standing, IsBeforeHer(last, lost)) switch
        {
            (not Standing.LastLevel, _) => null,
            (_, false) => TieBreak.NotByOrder,
            _ => mechanism is null ? TieBreak.AgreesWithOrder : TieBreak.ByOrder,
        };
        var isComparable = standing is Standing.AllRankedAbove or Standing.LastLevel;
        var compared = standing == Standing.LastLevel ? last : worstListed;
        return group with
        {
            Considered = true,
            Standing = standing,
            LastRank = isComparable && own is not null ? AsListed(compared) : null,
            TieBreak = tieBreak,
            LastOrder = tieBreak is TieBreak.ByOrder or TieBreak.AgreesWithOrder ? last.Participant + 1 : null,
            Criteria = isComparable ? criteria?.Compare(lost.Participant, compared.Participant, lost.Team) : null,
        };
    }

    private Standing StandingOf(LostChoice lost, PickIntake rivals) =>
        rivals.Last!.Value.RankAtTeam.CompareTo(lost.Choice.RankAtTeam) switch
        {
            > 0 => Standing.LastBelow,
            0 => Standing.LastLevel,
            _ when rivals.LastOnTime is not { } onTime || AsListed(onTime) < Contest.AsListed(Instance, lost.Participant, lost.Choice) =>
                Standing.AllRankedAbove,
            _ => rivals.Last == rivals.LastOnTime ? Standing.AllOnTime : Standing.OnTimeOrRankedAbove,
        };

    private int? ListedRankOf(LostChoice lost) => Contest.ListedRankOf(Instance, lost.Participant, lost.Choice);

    private int AsListed(Place place) => Contest.AsListed(Instance, place.Participant, new(place.Rank, place.Team, place.RankAtTeam));
}
