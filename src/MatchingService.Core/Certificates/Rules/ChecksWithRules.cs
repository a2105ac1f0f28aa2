using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>Every property of an allocation whose instance has rules. One method for each that the rules add.</summary>
internal static class ChecksWithRules
{
    public static Checks Run(Review review, CancellationToken cancellation)
    {
        var (intake, allocation) = (review.Intake, review.Allocation);
        var checks = new Checks();
        var findings = checks.Findings;
        findings[Property.MinimumsMet] = SizeChecks.CheckMinimumsMet(allocation);
        findings[Property.NoTeamRunsShort] = SizeChecks.CheckNoTeamRunsShort(allocation);
        findings[Property.EmptySeatsOffered] = CheckEmptySeatsOffered(allocation);
        var feasibility = findings[Property.Stable] = Finding.AllOf(
            findings[Property.WithinQuotas] = Feasibility.CheckWithinQuotas(allocation),
            findings[Property.WithinCaps] = SizeChecks.CheckWithinCaps(allocation),
            findings[Property.IndividuallyRational] = Feasibility.CheckIndividuallyRational(allocation.BeforeOffers),
            findings[Property.PlacesKept] = CheckPlacesKept(allocation)
        );
        if (!feasibility.Holds)
        {
            checks.WhyNotJudged =
                "Not judged: the allocation breaks a quota, a cap or a held place, or pairs parties that do not accept each other. Mend that first.";
            checks.Wronged =
            [
                .. Enumerable
                    .Range(0, allocation.TeamOf.Length)
                    .Where(person => allocation.OwnRank[person] == PreferenceLists.Unacceptable || HasLostHerPlace(allocation, person)),
            ];
            return checks;
        }

        var (claims, links) = (review.Claims, review.Links);
        checks.Wronged = [.. claims.Wronged, .. links.BlockingLinks.SelectMany(link => link.Members)];
        findings[Property.ClosuresJustified] = CheckClosuresJustified(intake.Allocation, claims.WishesAtClosed);
        findings[Property.Stable] = Finding.AllOf(
            findings[Property.NonWasteful] = claims.Waste,
            findings[Property.ParticipantJustifiedEnvyFree] = claims.JustifiedEnvy,
            findings[Property.ReservesRespected] = claims.Reserves,
            findings[Property.LinkedStable] = links.Blocking
        );
        CheckOpenMarket(intake, checks, cancellation);
        return checks;
    }

    private static void CheckOpenMarket(Intake intake, Checks checks, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var market = new OpenMarket(intake, withSupervised: false);
        var envy = new TeamEnvyCheck(market.Allocation);
        (checks.Findings[Property.TeamJustifiedSdEf1], checks.TeamEnvy) = (envy.JustifiedEnvy, envy.JustifiedPairs);
        if (intake.Allocation.Instance.Rules!.Uses(RuleKinds.CapPreferences))
        {
            checks.WhyNotJudged = "Not judged: where a cap ranks people, it is not defined which rearrangements leave its teams no worse off.";
            return;
        }

        market = market.Pools.Length == 0 ? market : new OpenMarket(intake, withSupervised: true);
        checks.LookForImprovements(market.Allocation, market.Pools, cancellation);
    }

    public static Finding CheckPlacesKept(Allocation allocation)
    {
        var (teams, participants, rules) = (allocation.Instance.Teams, allocation.Instance.Participants, allocation.Instance.Rules!);
        return Finding.Of(Enumerable.Range(0, participants.Count).Where(participant => HasLostHerPlace(allocation, participant)), Describe);

        Witness Describe(int participant)
        {
            var (held, own) = (rules.HeldAt[participant], allocation.TeamOf[participant]);
            var place =
                own == Allocation.Unplaced
                    ? "is unplaced"
                    : $"is in team {teams.Label(own)}{(rules.IsPinned[participant] ? "" : ", which they like less")}";
            return new Witness
            {
                Participant = participants.Id(participant),
                Team = teams.Id(held),
                Message =
                    $"Participant {participants.Label(participant)} {(rules.IsPinned[participant] ? "is pinned to" : "held a place in")} team {teams.Label(held)}, but {place}.",
            };
        }
    }

    private static bool HasLostHerPlace(Allocation allocation, int participant)
    {
        var rules = allocation.Instance.Rules!;
        var held = rules.HeldAt[participant];
        return held != RuleBook.None
            && held != allocation.TeamOf[participant]
            && (rules.IsPinned[participant] || allocation.OwnRank[participant] > allocation.Instance.ParticipantLists.RankOf(participant, held));
    }

    private static Finding CheckEmptySeatsOffered(Allocation allocation)
    {
        var (instance, rules) = (allocation.Instance, allocation.Instance.Rules!);
        if (!rules.Uses(RuleKinds.TakesEmptySeat))
        {
            return new();
        }

        var inFullCaps = rules.Caps.Where(cap => cap.LoadIn(allocation) >= cap.Quota).SelectMany(cap => cap.Teams);
        var withRoom = Enumerable
            .Range(0, instance.Teams.Count)
            .Where(team => allocation.HasFreeSeat(team) && !rules.IsClosedAt(team, allocation.Size(team)))
            .Except(inFullCaps)
            .ToHashSet();
        var unplaced = Enumerable.Range(0, instance.Participants.Count).Where(person => allocation.TeamOf[person] == Allocation.Unplaced);
        return Finding.Of(unplaced.Where(person => rules.TakesEmptySeat(person) && SeatsFor(person).Any()), Describe);

        IEnumerable<int> SeatsFor(int participant) =>
            rules.HasDeclinedUnlisted(participant)
                ? instance.ParticipantLists.Of(participant).Where(withRoom.Contains)
                : withRoom.Where(team => !rules.HasDeclined(participant, team));

        Witness Describe(int participant) =>
            new()
            {
                Participant = instance.Participants.Id(participant),
                Team = instance.Teams.Id(SeatsFor(participant).Min()),
                Message =
                    $"Participant {instance.Participants.Label(participant)} takes any empty seat and is unplaced, but team {instance.Teams.Label(SeatsFor(participant).Min())} has one.",
            };
    }

    public static Finding CheckClosuresJustified(IAllocation allocation, int[] wishesAtClosed)
    {
        var (teams, minimums) = (allocation.Instance.Teams, allocation.Instance.Rules!.Minimums);
        return Finding.Of(
            Enumerable
                .Range(0, teams.Count)
                .Where(team => allocation.Instance.Rules.IsClosedAt(team, allocation.Size(team)) && wishesAtClosed[team] >= minimums[team]),
            Describe
        );

        Witness Describe(int team) =>
            new()
            {
                Team = teams.Id(team),
                Message =
                    $"Team {teams.Label(team)} is closed, but {Wording.Number(wishesAtClosed[team])} whom it accepts would rather be in it, "
                    + $"and it needs {Wording.Number(minimums[team])}. Their own teams may fall short if they leave.",
            };
    }
}
