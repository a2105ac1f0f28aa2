using System.Collections;
using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations;
using MatchingService.Core.Explanations.Picks;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Results;

/// <summary>Certifies an allocation and turns its indexes back into ids. No result leaves the core any other way.</summary>
internal static class ResultBuilder
{
    /// <summary>The result for a mechanism's allocation or, with no mechanism, for one made elsewhere.</summary>
    public static MatchingResult Build(IAllocation allocation, Mechanism? mechanism, IEnumerable<string> explain, CancellationToken cancellation)
    {
        var (instance, explainer) = (allocation.Instance, IExplainer.Of(allocation, mechanism, cancellation));
        var (audit, (warnings, (assignments, teams, shortfalls))) = SideBySide.Run(
            instance.EntryCount,
            () => Certify(explainer, cancellation),
            () => (explainer.Warnings(), RowsOf(explainer))
        );
        return new MatchingResult
        {
            Mechanism = mechanism?.Name,
            Setting = instance.Setting,
            LotterySeed = instance.LotterySeed,
            Assignments = assignments,
            Teams = teams,
            Caps = RuleReport.CapsIn(allocation),
            Linked = (explainer as Explainer)?.Report?.Links,
            Shortfalls = shortfalls,
            Summary = audit.Summary,
            Optimality = allocation.Optimality,
            Certificate = audit.Certificate,
            Explanations = new LazyExplanations(explainer, [.. explain.Distinct().Select(instance.Participants.IndexOf)]),
            Warnings = warnings,
        };
    }

    /// <summary>Of the explainer it takes only the allocation, and what the checks have already found in it.</summary>
    public static Audit Certify(IExplainer explainer, CancellationToken cancellation)
    {
        var (allocation, mechanism) = (explainer.Allocation, explainer.Mechanism);
        Checks Check() => explainer is Explainer { Review: var review } ? Checks.Of(review, cancellation) : Checks.Of(allocation, cancellation);
        var audit = Audit.Of(allocation, Check, mechanism?.GuaranteesFor(allocation.Instance) ?? []);
        var broken = audit
            .Certificate.Properties.Where(named => named.Value.Guaranteed && named.Value.Holds != true)
            .Select(named => named.Key)
            .ToList();
        return broken.Count == 0 ? audit : throw new BrokenGuaranteeException(mechanism!, broken, audit.Certificate.InstanceSha256);
    }

    private static (Assignment[], TeamResult[], Shortfall[]?) RowsOf(IExplainer explainer)
    {
        if (explainer is not Explainer { Allocation: var allocation, Report: var rules } single)
        {
            var report = ((TimetableExplainer)explainer).Report;
            return (report.Assignments(), Teams(explainer.Allocation, report.AddTo), report.Shortfalls());
        }

        var vacancies = Vacancies.Of(single);
        TeamResult AddTo(TeamResult row, int team)
        {
            row = row with { Cutoff = allocation.CutoffOf(team), Vacancy = vacancies[team] };
            return rules?.AddTo(row, team) ?? row;
        }

        return (Assignments(allocation, rules), Teams(allocation, AddTo), null);
    }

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

    private static TeamResult[] Teams(IAllocation allocation, Func<TeamResult, int, TeamResult> addTo)
    {
        var (instance, criteria) = (allocation.Instance, CriteriaReport.Of(allocation.Instance));
        return Array.ConvertAll(instance.Teams.InSubmittedOrder, team =>
        {
            var result = addTo(Describe(team), team);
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
                Cutoff = null,
            };
    }

    /// <summary>Words each explanation when it is read: all of a national match's at once would fill gigabytes.</summary>
    private sealed class LazyExplanations(IExplainer explainer, int[] participants) : IReadOnlyList<Explanation>
    {
        public int Count => participants.Length;

        public Explanation this[int index] => explainer.Explain(participants[index]);

        public IEnumerator<Explanation> GetEnumerator() => participants.Select(explainer.Explain).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
