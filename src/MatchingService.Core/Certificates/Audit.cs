using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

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
    public static Audit Of(IAllocation allocation, Func<Checks> check, IReadOnlyList<string> guaranteed)
    {
        var instance = allocation.Instance;
        var (checks, hashes) = SideBySide.Run(instance.EntryCount, check, () =>
            (Instance: instance.Sha256, Allocation: CanonicalForm.HashOf(allocation))
        );

        var verdicts = new OrderedDictionary<string, Verdict>();
        foreach (
            var property in Property.All.Where(property =>
                property.IsReportedFor(instance) && (instance.IsForBestFit || !property.IsOnlyForBestFit || guaranteed.Contains(property.Name))
            )
        )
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

    private static Summary Summarize(IAllocation allocation, Checks checks)
    {
        var (people, rankCounts) = (allocation.Instance.Participants.Count, new List<int>());
        var placed = Enumerable.Range(0, people).Count(participant => allocation.TeamsOf(participant).Length > 0);
        foreach (var rank in allocation.Ranks.Where(rank => rank != PreferenceLists.Unacceptable))
        {
            while (rankCounts.Count < rank)
            {
                rankCounts.Add(0);
            }

            rankCounts[rank - 1]++;
        }

        return new Summary
        {
            Placed = placed,
            Unplaced = people - placed,
            EmptySeats = allocation.Instance.Seats.Select((seats, team) => (long)Math.Max(0, seats - allocation.Size(team))).Sum(),
            RankCounts = rankCounts,
            WrongedParticipants = checks.Wronged.Count,
            EnviousTeamPairs = checks.Findings.GetValueOrDefault(Property.TeamJustifiedSdEf1)?.Count ?? 0,
            Places = allocation is Timetables timetables && allocation.Instance.HasSeveralPlaces ? CountPlaces(timetables) : null,
        };
    }

    private static PlaceCounts CountPlaces(Timetables timetables) =>
        new()
        {
            Wanted = timetables.Instance.Places!.Wanted.Sum(),
            Filled = timetables.All.Count,
            OffList = timetables.All.Count(timetables.IsOffList),
            PeopleShort = Enumerable.Range(0, timetables.Instance.Participants.Count).Count(timetables.IsShort),
        };
}
