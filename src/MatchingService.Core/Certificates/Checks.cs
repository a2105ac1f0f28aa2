using MatchingService.Core.Certificates.Picks;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>What checking one allocation found.</summary>
internal sealed class Checks
{
    /// <summary>A property that has none was not judged.</summary>
    public Dictionary<Property, Finding> Findings { get; } = [];

    public string WhyNotJudged { get; set; } =
        "Not judged: the allocation breaks a quota or pairs parties that do not accept each other. Mend that first.";

    public IReadOnlyCollection<int> Wronged { get; set; } = [];

    public IReadOnlyList<TeamEnvy> TeamEnvy { get; set; } = [];

    public static Checks Of(IAllocation allocation, CancellationToken cancellation) =>
        allocation is Allocation { Instance.NeedsBestFit: false } onePlace
            ? Of(new Review(onePlace, cancellation), cancellation)
            : TimetableChecks.Run(allocation, cancellation);

    public static Checks Of(Review review, CancellationToken cancellation) =>
        review.Allocation.Instance.Rules is null ? WithoutRules(review.Allocation, cancellation) : ChecksWithRules.Run(review, cancellation);

    public static Checks WithoutRules(Allocation allocation, CancellationToken cancellation)
    {
        var participants = new ParticipantEnvy(allocation);
        var teams = new TeamEnvyCheck(allocation);
        var checks = new Checks { Wronged = participants.Wronged, TeamEnvy = teams.JustifiedPairs };
        var findings = checks.Findings;
        findings[Property.ParticipantEnvyFree] = participants.AnyEnvy;
        findings[Property.ParticipantJustifiedEnvyFree] = participants.JustifiedEnvy;
        findings[Property.TeamSdEf1] = teams.AnyEnvy;
        findings[Property.TeamJustifiedSdEf1] = teams.JustifiedEnvy;

        var isFeasible = true;
        if (allocation.Instance.Setting == Setting.Balanced)
        {
            findings[Property.Balanced] = Feasibility.CheckBalanced(allocation);
        }
        else
        {
            var quotas = findings[Property.WithinQuotas] = Feasibility.CheckWithinQuotas(allocation);
            var rational = findings[Property.IndividuallyRational] = Feasibility.CheckIndividuallyRational(allocation);
            findings[Property.NonWasteful] = participants.Waste;
            findings[Property.Stable] = Finding.AllOf(quotas, rational, participants.Waste, participants.JustifiedEnvy);
            isFeasible = quotas.Holds && rational.Holds;
        }

        if (isFeasible)
        {
            checks.LookForImprovements(allocation, pools: [], cancellation);
        }

        return checks;
    }

    public void LookForImprovements(Allocation allocation, IReadOnlyList<SeatPool> pools, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var pareto = Findings[Property.ParetoOptimal] = ParetoCheck.Run(allocation, pools);
        cancellation.ThrowIfCancellationRequested();

        // A beneficial swap is a Pareto improvement, so where there is none of those there is no need to look.
        Findings[Property.SwapStable] = pareto.Holds ? pareto : SwapCheck.Run(allocation);
    }
}
