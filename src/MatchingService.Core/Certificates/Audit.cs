using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Judges an allocation from it and its instance alone. Nothing in this folder knows how the allocation was made,
/// so that a solver's bug cannot vouch for itself.
/// </summary>
/// <param name="Certificate">The verdicts and hashes.</param>
/// <param name="Summary">The headline numbers.</param>
/// <param name="TeamEnvy">The first pairs of teams that break team-justified SD-EF1.</param>
internal sealed record Audit(Certificate Certificate, Summary Summary, IReadOnlyList<TeamEnvy> TeamEnvy)
{
    /// <summary>Checks every property. The guaranteed names only label the verdicts; they change no check.</summary>
    public static Audit Of(Review review, IReadOnlyList<string> guaranteed, CancellationToken cancellation)
    {
        var (allocation, instance) = (review.Allocation, review.Allocation.Instance);
        var (checks, hashes) = SideBySide.Run(
            instance.EntryCount,
            () => instance.Rules is null ? Checks.WithoutRules(allocation, cancellation) : ChecksWithRules.Run(review, cancellation),
            () => (Instance: instance.Sha256, Allocation: CanonicalForm.HashOf(allocation))
        );

        var verdicts = new OrderedDictionary<string, Verdict>();
        foreach (var property in Property.All.Where(property => property.IsReportedFor(instance)))
        {
            var finding = checks.Findings.GetValueOrDefault(property);
            verdicts[property.Name] = new Verdict
            {
                Holds = finding?.Holds,
                Guaranteed = guaranteed.Contains(property.Name),
                Reason = finding is null ? checks.WhyNotJudged : null,
                Witnesses = finding?.Witnesses ?? [],
            };
        }

        return new Audit(
            new Certificate
            {
                InstanceSha256 = hashes.Instance,
                AllocationSha256 = hashes.Allocation,
                Properties = verdicts,
            },
            Summarize(allocation, checks),
            checks.TeamEnvy
        );
    }

    private static Summary Summarize(Allocation allocation, Checks checks)
    {
        var rankCounts = new List<int>();
        for (var participant = 0; participant < allocation.TeamOf.Length; participant++)
        {
            if (allocation.ReportedRank(participant) is { } rank)
            {
                while (rankCounts.Count < rank)
                {
                    rankCounts.Add(0);
                }

                rankCounts[rank - 1]++;
            }
        }

        return new Summary
        {
            Placed = allocation.PlacedCount,
            Unplaced = allocation.TeamOf.Length - allocation.PlacedCount,
            EmptySeats = allocation.Instance.Seats.Select((seats, team) => (long)Math.Max(0, seats - allocation.Size(team))).Sum(),
            RankCounts = rankCounts,
            WrongedParticipants = checks.WrongedParticipants,
            EnviousTeamPairs = checks.Findings.GetValueOrDefault(Property.TeamJustifiedSdEf1)?.Count ?? 0,
        };
    }
}
