using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Results;

/// <summary>Certifies several mechanisms' allocations and sets each beside the first.</summary>
internal static class ComparisonBuilder
{
    public static Comparison Build(IReadOnlyList<(Mechanism Mechanism, Allocation Allocation)> runs, CancellationToken cancellation)
    {
        var baseline = runs[0].Allocation;
        return new Comparison
        {
            Setting = baseline.Instance.Setting,
            LotterySeed = baseline.Instance.LotterySeed,
            Results = [.. runs.Select(run => Outcome(run.Mechanism, run.Allocation, baseline, cancellation))],
            Warnings = ResultBuilder.Warnings(
                Explainer.For(baseline, RuleReview.Of(baseline, cancellation), orderSettledTies: true),
                isMadeHere: true
            ),
        };
    }

    private static MechanismOutcome Outcome(Mechanism mechanism, Allocation allocation, Allocation baseline, CancellationToken cancellation)
    {
        var audit = ResultBuilder.Certify(allocation, RuleReview.Of(allocation, cancellation), mechanism, cancellation);
        return new MechanismOutcome
        {
            Mechanism = mechanism.Name,
            Summary = audit.Summary,
            Certificate = audit.Certificate,
            BetterOff = ThoseWhoPrefer(allocation, baseline),
            WorseOff = ThoseWhoPrefer(baseline, allocation),
            TeamEnvy = audit.TeamEnvy,
        };
    }

    private static ParticipantGroup ThoseWhoPrefer(Allocation one, Allocation other)
    {
        var participants = one.Instance.Participants;
        string[] ids = [.. participants.InSubmittedOrder.Where(index => one.OwnRank[index] < other.OwnRank[index]).Select(participants.Id)];
        return new ParticipantGroup { Count = ids.Length, Participants = ids };
    }
}
