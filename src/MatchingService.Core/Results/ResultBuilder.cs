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
        var instance = allocation.Instance;
        var audit = Certify(allocation, mechanism, cancellation);
        var (warnings, rows) = SideBySide.Run(
            instance.EntryCount,
            () => Warnings(allocation, isMadeHere: mechanism is not null),
            () => (Assignments: Assignments(allocation), Teams: Teams(allocation))
        );
        return new MatchingResult
        {
            Mechanism = mechanism?.Name,
            Setting = instance.Setting,
            LotterySeed = instance.LotterySeed,
            Assignments = rows.Assignments,
            Teams = rows.Teams,
            Summary = audit.Summary,
            Certificate = audit.Certificate,
            Explanations = new LazyExplanations(
                new Explainer(allocation, mechanism is null),
                [.. explain.Distinct().Select(instance.Participants.IndexOf)]
            ),
            Warnings = warnings,
        };
    }

    public static Audit Certify(Allocation allocation, Mechanism? mechanism, CancellationToken cancellation)
    {
        var audit = Audit.Of(allocation, mechanism?.Guarantees(allocation.Instance.Setting) ?? [], cancellation);
        var broken = audit
            .Certificate.Properties.Where(named => named.Value.Guaranteed && named.Value.Holds != true)
            .Select(named => named.Key)
            .ToList();
        return broken.Count == 0 ? audit : throw new BrokenGuaranteeException(mechanism!, broken, audit.Certificate.InstanceSha256);
    }

    public static DataWarning[] Warnings(Allocation allocation, bool isMadeHere) =>
        [.. DataWarnings.About(allocation.Instance), .. DataWarnings.About(allocation, isMadeHere)];

    private static Assignment[] Assignments(Allocation allocation)
    {
        var participants = allocation.Instance.Participants;
        return Array.ConvertAll(participants.InSubmittedOrder, participant => new Assignment
        {
            Participant = participants.Id(participant),
            Name = participants.Name(participant),
            Team = allocation.TeamId(participant),
            Rank = allocation.ReportedRank(participant),
            Order = participant + 1,
        });
    }

    private static TeamResult[] Teams(Allocation allocation)
    {
        var instance = allocation.Instance;
        var vacancies = Vacancies.Of(allocation);
        return Array.ConvertAll(instance.Teams.InSubmittedOrder, team => new TeamResult
        {
            Id = instance.Teams.Id(team),
            Name = instance.Teams.Name(team),
            Seats = instance.Seats[team],
            Order = team + 1,
            Members = Array.ConvertAll(allocation.Members(team).ToArray(), instance.Participants.Id),
            Cutoff = allocation.CutoffOf(team),
            Vacancy = vacancies[team],
        });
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
