using System.Collections;
using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Results;

/// <summary>Certifies an allocation and turns its indexes back into ids. No result leaves the core any other way.</summary>
internal static class ResultBuilder
{
    /// <summary>The result for a mechanism's allocation or, with no mechanism, for one made elsewhere.</summary>
    public static MatchingResult Build(Allocation allocation, Mechanism? mechanism, IEnumerable<string> explain, CancellationToken cancellation)
    {
        var (instance, review) = (allocation.Instance, new Review(allocation, cancellation));
        var explainer = new Explainer(review, mechanism);
        var rules = explainer.Report;
        var (audit, (warnings, assignments, teams)) = SideBySide.Run(
            instance.EntryCount,
            () => Certify(review, mechanism, cancellation),
            () => (Warnings(explainer), Assignments(allocation, rules), Teams(explainer, rules))
        );
        return new MatchingResult
        {
            Mechanism = mechanism?.Name,
            Setting = instance.Setting,
            LotterySeed = instance.LotterySeed,
            Assignments = assignments,
            Teams = teams,
            Caps = rules?.Caps,
            Linked = rules?.Links,
            Summary = audit.Summary,
            Certificate = audit.Certificate,
            Explanations = new LazyExplanations(explainer, [.. explain.Distinct().Select(instance.Participants.IndexOf)]),
            Warnings = warnings,
        };
    }

    public static Audit Certify(Review review, Mechanism? mechanism, CancellationToken cancellation)
    {
        var audit = Audit.Of(review, mechanism?.GuaranteesFor(review.Allocation.Instance) ?? [], cancellation);
        var broken = audit
            .Certificate.Properties.Where(named => named.Value.Guaranteed && named.Value.Holds != true)
            .Select(named => named.Key)
            .ToList();
        return broken.Count == 0 ? audit : throw new BrokenGuaranteeException(mechanism!, broken, audit.Certificate.InstanceSha256);
    }

    /// <summary>Those that someone must act on come first.</summary>
    public static DataWarning[] Warnings(Explainer explainer) =>
        [
            .. RuleWarnings.About(explainer.Review, explainer.Mechanism),
            .. DataWarnings.About(explainer.Allocation.Instance),
            .. DataWarnings.About(explainer),
        ];

    private static Assignment[] Assignments(Allocation allocation, RuleReport? rules)
    {
        var participants = allocation.Instance.Participants;
        return Array.ConvertAll(participants.InSubmittedOrder, participant => Describe(participant, rules?.BasisOf(participant)));

        Assignment Describe(int participant, Basis? basis) =>
            new()
            {
                Participant = participants.Id(participant),
                Name = participants.Name(participant),
                Team = allocation.TeamId(participant),
                Rank = allocation.ReportedRank(participant),
                Order = participant + 1,
                Basis = basis,
                Tag = rules?.TagOf(participant, basis),
            };
    }

    private static TeamResult[] Teams(Explainer explainer, RuleReport? rules)
    {
        var (allocation, instance) = (explainer.Allocation, explainer.Allocation.Instance);
        var vacancies = Vacancies.Of(explainer);
        var criteria = CriteriaReport.Of(instance);
        return Array.ConvertAll(instance.Teams.InSubmittedOrder, team =>
        {
            var result = rules is null ? Describe(team) : rules.AddTo(Describe(team), team);
            return criteria?.AddTo(result, allocation, team) ?? result;
        });

        TeamResult Describe(int team) =>
            new()
            {
                Id = instance.Teams.Id(team),
                Name = instance.Teams.Name(team),
                Seats = instance.Seats[team],
                Order = team + 1,
                Members = instance.Participants.Ids(allocation.Members(team)),
                Cutoff = allocation.CutoffOf(team),
                Vacancy = vacancies[team],
            };
    }

    /// <summary>Words each explanation when it is read: all of a national match's at once would fill gigabytes.</summary>
    private sealed class LazyExplanations(Explainer explainer, int[] participants) : IReadOnlyList<Explanation>
    {
        public int Count => participants.Length;

        public Explanation this[int index] => explainer.Explain(participants[index]);

        public IEnumerator<Explanation> GetEnumerator() => participants.Select(explainer.Explain).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
