using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Results;

/// <summary>Certifies several mechanisms' allocations and sets each beside the first.</summary>
internal static class ComparisonBuilder
{
    public static Comparison Build(IReadOnlyList<(Mechanism Mechanism, Allocation Allocation)> runs, CancellationToken cancellation)
    {
        var baseline = new Review(runs[0].Allocation, cancellation);
        MechanismOutcome Outcome(Mechanism mechanism, Allocation allocation)
        {
            var audit = ResultBuilder.Certify(allocation == baseline.Allocation ? baseline : new(allocation, cancellation), mechanism, cancellation);
            return new MechanismOutcome
            {
                Mechanism = mechanism.Name,
                Summary = audit.Summary,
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
            Warnings = ResultBuilder.Warnings(new Explainer(baseline, runs[0].Mechanism)),
        };
    }

    private static ParticipantGroup ThoseWhoPrefer(Allocation one, Allocation other)
    {
        var participants = one.Instance.Participants;
        string[] ids = [.. participants.InSubmittedOrder.Where(index => one.OwnRank[index] < other.OwnRank[index]).Select(participants.Id)];
        return new ParticipantGroup { Count = ids.Length, Participants = ids };
    }
}
