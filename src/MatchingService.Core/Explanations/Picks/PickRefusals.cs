using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;
using static MatchingService.Core.PassedOverReason;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>A team that she would have taken, in the first pick in which she got something that she likes less, or nothing.</summary>
internal readonly record struct LostChoice(int Participant, Choice Choice, int Pick)
{
    public int Team => Choice.Team;
}

/// <summary>Finds why a participant with several places is not in a team that she prefers, from the timetables alone.</summary>
internal sealed class PickRefusals(Timetables timetables, Mechanism? mechanism)
{
    private readonly Instance instance = timetables.Instance;
    private readonly RuleBook rules = timetables.Instance.Rules!;
    private readonly PlaceBook book = timetables.Instance.Places!;
    private readonly CriteriaReport? criteria = CriteriaReport.Of(timetables.Instance);

    public PickIntakes Intakes { get; } = new(timetables);

    /// <summary>The rank that a choice must beat for her to have wanted it in some pick; 0 when all her places were pinned.</summary>
    public int RankToBeat(int participant) =>
        timetables
            .Of(participant)
            .Take(book.Wanted[participant])
            .Where(place => !place.IsPinned)
            .Select(place => place.Rank)
            .Append(timetables.IsShort(participant) ? instance.ParticipantLists.NullRank(participant) : 0)
            .Max();

    /// <summary>Null when she has it, or never got less.</summary>
    public LostChoice? Lost(int participant, Choice choice)
    {
        if (timetables.TeamsOf(participant).Contains(choice.Team))
        {
            return null;
        }

        foreach (var place in timetables.Of(participant).AsSpan())
        {
            if (!place.IsPinned && place.Rank > choice.Rank && place.Pick <= book.Wanted[participant])
            {
                return new(participant, choice, place.Pick);
            }
        }

        return timetables.IsShort(participant) && choice.Rank < instance.ParticipantLists.NullRank(participant)
            ? new(participant, choice, timetables.Of(participant).Count + 1)
            : null;
    }

    /// <summary>Among her places before that pick. Another section comes first, since it explains more.</summary>
    public int? ObstacleTo(int participant, int team, int pick)
    {
        int? found = null;
        foreach (var own in timetables.TeamsOf(participant)[..Math.Min(pick - 1, timetables.TeamsOf(participant).Length)])
        {
            found = book.Subject[own] == book.Subject[team] || (found is null && book.Clash(own, team)) ? own : found;
        }

        return found;
    }

    public PassedOverReason ReasonFor(LostChoice lost) =>
        lost.Team switch
        {
            var team when ObstacleTo(lost.Participant, team, lost.Pick) is { } own => book.Subject[own] == book.Subject[team] ? OtherSection : Clash,
            var team when rules.HeldBy(lost.Participant).Contains(team) => JustifiedClaim,
            _ when lost.Choice.RankAtTeam == PreferenceLists.Unacceptable => NotAcceptedByTeam,
            var team when instance.Seats[team] == 0 => NoSeats,
            var team when timetables.IsClosed(team) && !IsEmptiedByCap(lost) => TeamClosed,
            _ => ReasonAmongRivals(lost),
        };

    public bool LostToAnEarlierEqual(LostChoice lost) =>
        ReasonFor(lost) is LostTieBreak or CapFull
        && RivalsOf(lost).Last is { } last
        && last.RankAtTeam == lost.Choice.RankAtTeam
        && IsBeforeHer(last, lost);

    public (PassedOverReason Reason, RefusalFacts Facts) Describe(LostChoice lost)
    {
        var (team, reason, rivals) = (lost.Team, ReasonFor(lost), RivalsOf(lost));
        var competed = reason is JustifiedClaim or CapFull or LostTieBreak or Late or FilledByHigherRanked;
        return (
            reason,
            new RefusalFacts
            {
                TeamName = instance.Teams.Name(team),
                DecidedBy = DeciderOf(reason, lost),
                Claim = reason == JustifiedClaim ? GroundOfClaim(lost) : null,
                ListedRank = ListedRankOf(lost),
                Unmet = reason == NotAcceptedByTeam ? criteria?.RequirementUnmet(lost.Participant, team) : null,
                Pick = lost.Pick,
                FilledInPick = reason == FilledInEarlierPick ? rivals.LatestBefore : null,
                Clash = reason is Clash or OtherSection ? ClashOf(team, ObstacleTo(lost.Participant, team, lost.Pick)!.Value) : null,
                Seats = instance.Seats[team],
                Groups = [.. GroupsOf(lost, rivals, competed).Where(group => group.Count > 0)],
                GroupsAreOfCap = IsUpToCap(lost),
                Cap = Refusals.CapOf(instance, team),
            }
        );
    }

    private static bool IsBeforeHer(Place rival, LostChoice lost) =>
        PickIntakes.TurnOf(rival.Participant, lost.Pick) < PickIntakes.TurnOf(lost.Participant, lost.Pick);

    private bool HadFreeSeat(LostChoice lost) => Intakes.At(lost.Team, lost.Pick).After < instance.Seats[lost.Team];

    private bool WasCapFull(LostChoice lost) =>
        rules.CapOf(lost.Team) is var cap and not RuleBook.None && Intakes.InCap(cap, lost.Pick).After >= rules.Caps[cap].Quota;

    /// <summary>Whether the draft never closed the team, and left it empty because its cap was full.</summary>
    private bool IsEmptiedByCap(LostChoice lost) => timetables.SizeWhenClosed?.GetValueOrDefault(lost.Team) == 0 && WasCapFull(lost);

    /// <summary>Whether what counts is the places of the team's whole cap: it ranks for the team, or was full before that pick.</summary>
    private bool IsUpToCap(LostChoice lost) =>
        HadFreeSeat(lost) && WasCapFull(lost) && (rules.IsSupervised(lost.Team) || Intakes.InCap(rules.CapOf(lost.Team), lost.Pick).Count == 0);

    private PickIntake RivalsOf(LostChoice lost) =>
        IsUpToCap(lost) ? Intakes.InCap(rules.CapOf(lost.Team), lost.Pick) : Intakes.At(lost.Team, lost.Pick);

    private PassedOverReason ReasonAmongRivals(LostChoice lost) =>
        RivalsOf(lost) switch
        {
            _ when !timetables.IsClosed(lost.Team) && GroundOfClaim(lost) is not null => JustifiedClaim,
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
        var (cap, own) = (rules.CapOf(lost.Team), timetables.Of(lost.Participant));
        var isInCap = own.Count >= lost.Pick && rules.CapOf(own[lost.Pick - 1].Team) == cap;
        int TakenBy(int team) => Intakes.At(team, lost.Pick).Count;
        return lost switch
        {
            _ when rules.HeldBy(lost.Participant).Contains(lost.Team) => ClaimGround.HeldPlace,
            _ when HadFreeSeat(lost) && !WasCapFull(lost) => ClaimGround.FreeSeat,
            _ when HadFreeSeat(lost) && rules.IsSupervised(lost.Team) && isInCap => ClaimGround.MoveWithinCap,
            _ when RivalsOf(lost).Last?.RankAtTeam > lost.Choice.RankAtTeam => ClaimGround.RankedBelow,
            _ when HadFreeSeat(lost) && !rules.IsSupervised(lost.Team) && rules.Caps[cap].Teams.Max(TakenBy) >= TakenBy(lost.Team) + 2 =>
                ClaimGround.MissedTurn,
            _ => null,
        };
    }

    private DecidedBy DeciderOf(PassedOverReason reason, LostChoice lost) =>
        reason switch
        {
            Clash or OtherSection => DecidedBy.Timetable,
            NotAcceptedByTeam => Refusals.ListThatRefuses(instance, lost.Participant, lost.Team),
            NoSeats => DecidedBy.NoSeats,
            TeamClosed => DecidedBy.Closure,
            JustifiedClaim => DecidedBy.Nothing,
            _ => HadFreeSeat(lost) ? DecidedBy.Cap : DecidedBy.Seats,
        };

    private ClashFacts ClashOf(int team, int own) =>
        new()
        {
            Team = instance.Teams.Id(own),
            TeamName = instance.Teams.Name(own),
            Subject = book.Subject[own] == book.Subject[team] ? book.SubjectNameOf(team) : null,
            Times = [.. book.TimeNamesOf(team).Intersect(book.TimeNamesOf(own))],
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
            Group(SeatKind.Empty, IsUpToCap(lost) ? 0 : instance.Seats[lost.Team] - rivals.After),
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
            _ when rivals.LastOnTime is not { } onTime || AsListed(onTime) < Contest.AsListed(instance, lost.Participant, lost.Choice) =>
                Standing.AllRankedAbove,
            _ => rivals.Last == rivals.LastOnTime ? Standing.AllOnTime : Standing.OnTimeOrRankedAbove,
        };

    private int? ListedRankOf(LostChoice lost) => Contest.ListedRankOf(instance, lost.Participant, lost.Choice);

    private int AsListed(Place place) => Contest.AsListed(instance, place.Participant, new(place.Rank, place.Team, place.RankAtTeam));
}
