using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Explains under rules: which of a team's seats she was considered for, and how each kind was decided.</summary>
internal class RuleExplainer(Review review, bool orderSettledTies) : Explainer(review.Allocation, orderSettledTies)
{
    private readonly Intake intake = review.Intake;
    private readonly Instance instance = review.Allocation.Instance;
    private readonly RuleBook rules = review.Allocation.Instance.Rules!;

    public RuleReport Report { get; } = new(review);

    public override PassedOverReason ReasonFor(int participant, int team, int rankAtTeam) =>
        rankAtTeam switch
        {
            _ when rules.HeldAt[participant] == team => PassedOverReason.JustifiedClaim,
            _ when rules.IsPinned[participant] => PassedOverReason.Pinned,
            PreferenceLists.Unacceptable => PassedOverReason.NotAcceptedByTeam,
            _ when intake.IsClosed(team) => PassedOverReason.TeamClosed,
            _ when Claim.Of(intake, participant, team, rankAtTeam).Stands => intake.IsAtMinimum(Allocation.TeamOf[participant])
                ? PassedOverReason.NeededForMinimum
                : PassedOverReason.JustifiedClaim,
            _ when instance.Seats[team] == 0 => PassedOverReason.NoSeats,
            _ when Allocation.HasFreeSeat(team) => PassedOverReason.CapFull,
            _ => ReasonAtFullTeam(participant, team, rankAtTeam),
        };

    public override bool LostByOrder(int participant, int team, int rankAtTeam)
    {
        // It is asked of every refusal, so the quick test comes first.
        var isAfterAnEqual = IsEarlierEqual(intake.RivalAt(team));
        foreach (var stage in intake.StagesOf(team))
        {
            isAfterAnEqual |= IsEarlierEqual(stage.LastNewcomer) && stage.Tag != RuleBook.None && intake.IsOpenTo(stage, participant);
        }

        return isAfterAnEqual && ReasonFor(participant, team, rankAtTeam) is PassedOverReason.LostTieBreak or PassedOverReason.CapFull;

        bool IsEarlierEqual(int rival) => rival != Intake.Nobody && rival < participant && Allocation.RankAtTeam[rival] == rankAtTeam;
    }

    protected override string DescribeOutcome(int participant, bool gotBest)
    {
        var isOnlyHeld =
            intake.IsInHeldPlace(participant) && Allocation.OwnRank[participant] > instance.ParticipantLists.Shapes[participant].TierCount;
        return (isOnlyHeld ? $"You are placed in {NameOf(Allocation.TeamOf[participant], "team")}." : base.DescribeOutcome(participant, gotBest))
            + DescribeGround(participant);
    }

    protected string DescribeGround(int participant)
    {
        var team = Allocation.TeamOf[participant];
        var ground = Report.BasisOf(participant) switch
        {
            Basis.Pinned => " This place was fixed for you before the match.",
            Basis.Current => " You keep the place that you held.",
            Basis.Reserve => $" You have one of the seats that it keeps for {Wording.Quote(Report.TagOf(participant)!)}.",
            Basis.Minimum => $" You were placed there because it must have at least {Wording.Count(rules.Minimums[team], "member")}.",
            _ => "",
        };
        return ground
            + (
                rules.IsLate(participant) && !rules.IsPinned[participant]
                    ? " Your answer was late or missing, so those who answered on time came first."
                    : ""
            );
    }

    protected override PassedOver PassOver(int participant, Choice choice) =>
        base.PassOver(participant, choice) with
        {
            Cutoff = Report.CutoffOf(choice.Team),
            Reserves = rules.Reserves[choice.Team].Length == 0 ? null : Report.ReservesOf(choice.Team),
        };

    protected override string DescribeRefusal(int participant, int team, int rankAtTeam, PassedOverReason reason)
    {
        var own = Allocation.TeamOf[participant];
        return reason switch
        {
            PassedOverReason.NotAcceptedByTeam when rules.IsSupervised(team) =>
                $"{NameOf(team, "Team")} or {NameOfCap(team)} did not include you in its list, so it could not take you.",
            PassedOverReason.NotAcceptedByTeam or PassedOverReason.NoSeats => base.DescribeRefusal(participant, team, rankAtTeam, reason),
            PassedOverReason.Pinned => $"Your place was fixed before the match, so you were not considered for {NameOf(team, "team")}.",
            PassedOverReason.TeamClosed => $"{NameOf(team, "Team")} does not run. {Report.ClosureOf(team)!.Message}",
            PassedOverReason.NeededForMinimum => $"{NameOf(team, "Team")} could have taken you, but {NameOf(own, "team")} must have at least "
                + $"{Wording.Count(rules.Minimums[own], "member")} and cannot spare you.",
            PassedOverReason.JustifiedClaim => $"You have a claim on {NameOf(team, "team")}: {DescribeClaim(participant, team, rankAtTeam)}.",
            _ => string.Join(' ', DescribeSeats(participant, team, rankAtTeam)),
        };
    }

    private PassedOverReason ReasonAtFullTeam(int participant, int team, int rankAtTeam)
    {
        var rivals = RivalsOf(participant, team);
        bool IsNoBetter(int member) => member != Intake.Nobody && (rivals.Count == 0 || Allocation.RankAtTeam[member] >= rankAtTeam);
        bool IsKeptForOthers(Stage stage) => !intake.IsOpenTo(stage, participant) && IsNoBetter(stage.LastNewcomer);
        return rivals.Exists(rival => Allocation.RankAtTeam[rival] == rankAtTeam) ? PassedOverReason.LostTieBreak
            : rules.IsLate(participant) && rivals.Count > 0 && !rivals.Exists(rules.IsLate) ? PassedOverReason.Late
            : Array.Exists(intake.StagesOf(team).ToArray(), IsKeptForOthers) ? PassedOverReason.SeatsReserved
            : IsNoBetter(intake.LastHolderIn(team)) ? PassedOverReason.SeatsHeld
            : PassedOverReason.FilledByHigherRanked;
    }

    /// <summary>Whoever got the last of each kind of seat for which she was considered.</summary>
    private List<int> RivalsOf(int participant, int team)
    {
        var rivals = new List<int> { intake.RivalAt(team) };
        foreach (var stage in intake.StagesOf(team))
        {
            rivals.Add(stage.Tag != RuleBook.None && intake.IsOpenTo(stage, participant) ? stage.LastNewcomer : Intake.Nobody);
        }

        return rivals.FindAll(rival => rival != Intake.Nobody);
    }

    private string DescribeClaim(int participant, int team, int rankAtTeam) =>
        Claim.Of(intake, participant, team, rankAtTeam) switch
        {
            _ when rules.HeldAt[participant] == team => "you held a place there",
            { Waste: { } waste } => $"it accepts you and {waste}",
            { ReserveRival: not Intake.Nobody } claim =>
                $"a seat that it keeps for {Wording.Quote(instance.Tags.Name(claim.Tag))} went to someone who comes after you for it",
            _ => $"your rank there is {rankAtTeam}, and a place that was open to you went to someone ranked below you",
        };

    private IEnumerable<string> DescribeSeats(int participant, int team, int rankAtTeam)
    {
        var (name, seats, holders) = (NameOf(team, "Team"), Wording.Count(instance.Seats[team], "seat"), intake.HoldersIn(team));
        var stages = intake.StagesOf(team).ToArray();
        if (Allocation.HasFreeSeat(team))
        {
            var cap = rules.Caps[rules.CapOf(team)];
            yield return $"{name} comes under {NameOfCap(team)}, which may take {Wording.Count(cap.Quota, "person", "people")} in all and is full.";
            if (cap.Sharing == CapSharing.ByRanking)
            {
                var rival = intake.RivalAt(team);
                yield return rival == Intake.Nobody
                    ? "None of its places was open to a newcomer."
                    : $"You were considered for its places, and {DescribeLoss(participant, rankAtTeam, rival)}";
                yield break;
            }

            yield return $"Its teams took turns, and this one could fill {Wording.Number(Allocation.Size(team))} of its {seats}.";
            name = "It";
        }

        if (holders > 0)
        {
            yield return $"{name} gave {Wording.Number(holders)} of its {seats} to people who already held a place there.";
            name = "It";
        }

        foreach (var reserve in stages.Where(stage => stage.Tag != RuleBook.None && stage.Seats > 0))
        {
            yield return $"{name} keeps {Wording.Number(reserve.Seats)} of its {seats} for {Wording.Quote(instance.Tags.Name(reserve.Tag))}{DescribeUse(reserve)}.";
            name = "It";
            if (reserve.Newcomers > 0 && intake.IsOpenTo(reserve, participant))
            {
                yield return $"You were considered for those, and {DescribeLoss(participant, rankAtTeam, reserve.LastNewcomer)}";
            }
        }

        var open = stages.Where(stage => stage.Tag == RuleBook.None).Sum(stage => stage.Newcomers);
        var which =
            open == Allocation.Size(team) ? (name == "It" ? "those" : $"the {seats} of {NameOf(team, "team")}") : $"the other {Wording.Number(open)}";
        yield return open == 0
            ? "No seat was left open to all."
            : $"You were considered for {which}, and {DescribeLoss(participant, rankAtTeam, intake.LastInOpenSeats(team))}";
    }

    private static string DescribeUse(Stage reserve)
    {
        var (held, unused) = (reserve.Filled - reserve.Newcomers, reserve.Seats - reserve.Filled);
        string?[] parts =
        [
            held > 0 ? $"{Wording.Number(held)} went to people who held a place" : null,
            unused > 0 ? $"{Wording.Number(unused)} did not go to anyone on that ground" : null,
        ];
        return held + unused == 0 ? "" : $", of which {Wording.List(parts.OfType<string>())}";
    }

    private string DescribeLoss(int participant, int rank, int rival) =>
        Allocation.RankAtTeam[rival] == rank
            ? $"you were ranked level with the person who got the last, at rank {rank}. {DescribeTieBreak(participant + 1, rival + 1)}"
        : rules.IsLate(participant) && !rules.IsLate(rival) ? "all went to people who answered on time."
        : $"all went to people ranked above you: your rank there is {rank}, and the last went to rank {Allocation.RankAtTeam[rival]}.";

    private string NameOfCap(int team) => NameIn(rules.CapNames, rules.CapOf(team), "the cap");
}
