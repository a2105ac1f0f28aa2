using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Results;

/// <summary>Certifies several mechanisms' allocations and sets each beside the first.</summary>
internal static class ComparisonBuilder
{
    public static Comparison Build(IReadOnlyList<(Mechanism Mechanism, IAllocation Allocation)> runs, CancellationToken cancellation)
    {
        var baseline = IExplainer.Of(runs[0].Allocation, runs[0].Mechanism, cancellation);
        MechanismOutcome Outcome(Mechanism mechanism, IAllocation allocation)
        {
            var audit = ResultBuilder.Certify(
                allocation == baseline.Allocation ? baseline : IExplainer.Of(allocation, mechanism, cancellation),
                cancellation
            );
            return new MechanismOutcome
            {
                Mechanism = mechanism.Name,
                Summary = audit.Summary,
                Optimality = allocation.Optimality,
                Certificate = audit.Certificate,
                BetterOff = ThoseWhoPrefer(allocation, baseline.Allocation),
                WorseOff = ThoseWhoPrefer(baseline.Allocation, allocation),
                TeamEnvy = audit.TeamEnvy,
            };
        }

        return new Comparison
        {
            Setting = baseline.Allocation.Instance.Setting,
            LotterySeed = baseline.Allocation.Instance.LotterySeed,
            Results = [.. runs.Select(run => Outcome(run.Mechanism, run.Allocation))],
            Warnings = baseline.Warnings(),
        };
    }

    private static ParticipantGroup ThoseWhoPrefer(IAllocation one, IAllocation other)
    {
        var participants = one.Instance.Participants;
        string[] ids = [.. participants.InSubmittedOrder.Where(index => one.CostTo(index) < other.CostTo(index)).Select(participants.Id)];
        return new ParticipantGroup { Count = ids.Length, Participants = ids };
    }
}
