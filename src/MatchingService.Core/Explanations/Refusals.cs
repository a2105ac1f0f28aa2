using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using static MatchingService.Core.PassedOverReason;

namespace MatchingService.Core.Explanations;

/// <summary>Finds why a participant is not in a team that she prefers, from the allocation and from what its mechanism is known to do.</summary>
/// <param name="review">Seats that were offered after the match kept nobody out, so they play no part in a reason.</param>
/// <param name="mechanism">Null for an allocation that was made elsewhere.</param>
internal sealed class Refusals(Review review, Mechanism? mechanism)
{
    private readonly Allocation allocation = review.Allocation.BeforeOffers;
    private readonly Instance instance = review.Allocation.Instance;
    private readonly RuleBook? rules = review.Allocation.Instance.Rules;
    private readonly SeatGroups seats = new(review, mechanism);

    public LinkRefusals OfLinks { get; } = new(review);

    private Intake Intake => review.Intake;

    public PassedOverReason ReasonFor(int participant, Choice choice) => ReasonFor(participant, choice, OfLinks.ObstacleTo(participant, choice));

    /// <summary>Whether she lost that team to someone ranked level with her, who comes earlier in the order.</summary>
    public bool LostToAnEarlierEqual(int participant, Choice choice)
    {
        // It is asked of every refusal, so the quick test comes first.
        if (rules is null)
        {
            return allocation.WorstRank(choice.Team) == choice.RankAtTeam
                && ReasonFor(participant, choice) == LostTieBreak
                && (mechanism == Mechanism.ImmediateAcceptance || allocation.LastMember(choice.Team) < participant);
        }

        var isAfterAnEqual = IsEarlierEqual(Intake.RivalAt(choice.Team));
        foreach (var stage in Intake.StagesOf(choice.Team))
        {
            isAfterAnEqual |= IsEarlierEqual(stage.LastNewcomer) && stage.Tag != RuleBook.None && Intake.IsOpenTo(stage, participant);
        }

        return isAfterAnEqual && ReasonUnderRules(participant, choice, OfLinks.ObstacleTo(participant, choice)) is null or CapFull;

        bool IsEarlierEqual(int rival) => rival != Intake.Nobody && rival < participant && allocation.RankAtTeam[rival] == choice.RankAtTeam;
    }

    public (PassedOverReason Reason, RefusalFacts Facts) Describe(int participant, Choice choice)
    {
        var (team, obstacle) = (choice.Team, OfLinks.ObstacleTo(participant, choice));
        var reason = ReasonFor(participant, choice, obstacle);
        var contest = seats.ContestOf(participant, choice);
        var competed = obstacle is null && reason is not (Declined or Pinned or NotAcceptedByTeam or NoSeats or TeamClosed or NeededForMinimum);
        SeatGroup[] groups = [.. seats.GroupsOf(contest, competed)];
        var (ground, tag) = reason == JustifiedClaim && obstacle is null ? GroundOfClaim(participant, choice) : default;
        return (
            reason,
            new RefusalFacts
            {
                TeamName = instance.Teams.Name(team),
                DecidedBy = obstacle ?? DeciderOf(reason, participant, team, groups),
                Claim = ground,
                ClaimedTag = tag,
                ListedRank = contest.ListedRank,
                Unmet = reason == NotAcceptedByTeam ? CriteriaReport.Of(instance)?.RequirementUnmet(participant, team) : null,
                Round = seats.Takers.RoundOf(participant, team),
                Seats = instance.Seats[team],
                Groups = groups,
                GroupsAreOfCap = seats.AreOfCap(team),
                Cap = CapOf(instance, team),
            }
        );
    }

    public static CapFacts? CapOf(Instance instance, int team) =>
        instance.Rules?.CapOf(team) is { } cap and not RuleBook.None ? FactsOfCap(instance, cap) : null;

    public static CapFacts FactsOfCap(Instance instance, int cap) =>
        new()
        {
            Id = instance.Caps.Id(cap),
            Name = instance.Caps.Name(cap),
            Quota = instance.Rules!.Caps[cap].Quota,
            Sharing = instance.Rules.Caps[cap].Sharing,
        };

    /// <summary>For a team that does not accept her.</summary>
    public static DecidedBy ListThatRefuses(Instance instance, int participant, int team) =>
        instance.Rules?.IsSupervised(team) == true && instance.WrittenTeamLists.RankOf(team, participant) != PreferenceLists.Unacceptable
            ? DecidedBy.CapList
            : DecidedBy.TeamList;

    /// <summary>Whether a mechanism never closed the team, and left it empty because its cap is full.</summary>
    public bool IsEmptiedByCap(int team) => allocation.SizeWhenClosed?.GetValueOrDefault(team) == 0 && !Intake.CapHasRoom(rules!.CapOf(team));

    private PassedOverReason ReasonFor(int participant, Choice choice, DecidedBy? obstacleToLink) =>
        rules is null
            ? ReasonWithoutRules(participant, choice)
            : ReasonUnderRules(participant, choice, obstacleToLink) ?? ReasonAtFullTeam(seats.ContestOf(participant, choice));

    private PassedOverReason ReasonWithoutRules(int participant, Choice choice) =>
        choice.RankAtTeam switch
        {
            PreferenceLists.Unacceptable => NotAcceptedByTeam,
            var rank when allocation.HasFreeSeat(choice.Team) || rank < allocation.WorstRank(choice.Team) => JustifiedClaim,
            _ when instance.Seats[choice.Team] == 0 => NoSeats,
            var rank when rank > allocation.WorstRank(choice.Team) => FilledByHigherRanked,
            _ when mechanism == Mechanism.ImmediateAcceptance && seats.ContestOf(participant, choice).Peer is null => FilledInEarlierRound,
            _ => LostTieBreak,
        };

    /// <summary>Null when the team is full, and it comes down to who got its seats.</summary>
    private PassedOverReason? ReasonUnderRules(int participant, Choice choice, DecidedBy? obstacleToLink) =>
        obstacleToLink switch
        {
            DecidedBy.Nothing => JustifiedClaim,
            DecidedBy.WaitingList => OthersWaitAhead,
            not null => PartnerNotPlaced,
            _ when rules!.HasDeclined(participant, choice.Team) => Declined,
            _ when rules.HeldAt[participant] == choice.Team => JustifiedClaim,
            _ when rules.IsPinned[participant] => Pinned,
            _ when choice.RankAtTeam == PreferenceLists.Unacceptable => NotAcceptedByTeam,
            _ => ReasonWhereSheApplied(participant, choice),
        };

    private PassedOverReason? ReasonWhereSheApplied(int participant, Choice choice)
    {
        var claim = Claim.Of(Intake, participant, choice.Team, choice.RankAtTeam);
        var isNeeded = Intake.IsAtMinimum(allocation.TeamOf[participant]) && WouldHaveWon(participant, choice, claim);
        return choice.Team switch
        {
            var team when Intake.IsClosed(team) => IsEmptiedByCap(team) && !isNeeded && instance.Seats[team] > 0 ? CapFull : TeamClosed,
            _ when isNeeded => NeededForMinimum,
            _ when claim.Stands => JustifiedClaim,
            var team when instance.Seats[team] == 0 => NoSeats,
            var team when allocation.HasFreeSeat(team) => CapFull,
            _ => null,
        };
    }

    /// <summary>Had she been free to go. Only a draft makes someone lose to an equal who is later in the order.</summary>
    private bool WouldHaveWon(int participant, Choice choice, Claim claim) =>
        seats.IgnoresRanks
            ? claim.Waste is ClaimGround.FreeSeat or ClaimGround.MoveWithinCap
            : claim.Stands || (mechanism is not null && seats.ContestOf(participant, choice).Peer > participant);

    private static PassedOverReason ReasonAtFullTeam(Contest contest) =>
        contest switch
        {
            { Peer: not null } => LostTieBreak,
            { WasLostByBeingLate: true } => Late,
            _ when contest.WasKeptFrom(SeatKind.Reserved) => SeatsReserved,
            _ when contest.WasKeptFrom(SeatKind.Held) => SeatsHeld,
            _ => FilledByHigherRanked,
        };

    private DecidedBy DeciderOf(PassedOverReason reason, int participant, int team, SeatGroup[] groups) =>
        reason switch
        {
            Declined => DecidedBy.Reply,
            Pinned => DecidedBy.Pin,
            NotAcceptedByTeam => ListThatRefuses(instance, participant, team),
            NoSeats => DecidedBy.NoSeats,
            TeamClosed => DecidedBy.Closure,
            NeededForMinimum => DecidedBy.OwnMinimum,
            JustifiedClaim => mechanism is { PassesPeopleOver: true } ? DecidedBy.Mechanism : DecidedBy.Nothing,
            _ when Array.Exists(groups, IsUpToTheMechanism) => DecidedBy.Mechanism,
            CapFull => DecidedBy.Cap,
            _ => DecidedBy.Seats,
        };

    private bool IsUpToTheMechanism(SeatGroup group) =>
        group is { Considered: true, Count: > 0 } && (seats.IgnoresRanks || (group.TieBreak == TieBreak.NotByOrder && mechanism is not null));

    private (ClaimGround?, string?) GroundOfClaim(int participant, Choice choice)
    {
        if (rules is null)
        {
            var freeSeat = instance.Setting == Setting.Balanced ? ClaimGround.EvenShare : ClaimGround.FreeSeat;
            return (allocation.HasFreeSeat(choice.Team) ? freeSeat : ClaimGround.RankedBelow, null);
        }

        return Claim.Of(Intake, participant, choice.Team, choice.RankAtTeam) switch
        {
            _ when rules.HeldAt[participant] == choice.Team => (ClaimGround.HeldPlace, null),
            { Waste: ClaimGround.MissedTurn, OpenRival: not Intake.Nobody } => (ClaimGround.RankedBelow, null),
            { Waste: { } waste } => (waste, null),
            { ReserveRival: not Intake.Nobody } claim => (ClaimGround.Reserve, instance.Tags.Name(claim.Tag)),
            _ => (ClaimGround.RankedBelow, null),
        };
    }
}
