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
    private const string Infeasible = "Not judged: the allocation breaks a quota or pairs parties that do not accept each other. Mend that first.";

    /// <summary>Checks every property. The guaranteed names only label the verdicts; they change no check.</summary>
    public static Audit Of(Allocation allocation, IReadOnlyList<string> guaranteed, CancellationToken cancellation)
    {
        var instance = allocation.Instance;
        var (checks, hashes) = SideBySide.Run(
            instance.EntryCount,
            () => Check(allocation, cancellation),
            () => (Instance: CanonicalForm.HashOf(instance), Allocation: CanonicalForm.HashOf(allocation))
        );

        var verdicts = new OrderedDictionary<string, Verdict>();
        foreach (var property in Property.All.Where(property => property.IsDefinedIn(instance.Setting)))
        {
            var finding = checks.Findings.GetValueOrDefault(property);
            verdicts[property.Name] = new Verdict
            {
                Holds = finding?.Holds,
                Guaranteed = guaranteed.Contains(property.Name),
                Reason = finding is null ? Infeasible : null,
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
            checks.Teams.JustifiedPairs
        );
    }

    private static Checks Check(Allocation allocation, CancellationToken cancellation)
    {
        var participants = new ParticipantEnvy(allocation);
        var teams = new TeamEnvyCheck(allocation);
        var findings = new Dictionary<Property, Finding>
        {
            [Property.ParticipantEnvyFree] = participants.AnyEnvy,
            [Property.ParticipantJustifiedEnvyFree] = participants.JustifiedEnvy,
            [Property.TeamSdEf1] = teams.AnyEnvy,
            [Property.TeamJustifiedSdEf1] = teams.JustifiedEnvy,
        };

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
            findings[Property.Stable] = AllOf(quotas, rational, participants.Waste, participants.JustifiedEnvy);
            isFeasible = quotas.Holds && rational.Holds;
        }

        if (isFeasible)
        {
            cancellation.ThrowIfCancellationRequested();
            var pareto = findings[Property.ParetoOptimal] = ParetoCheck.Run(allocation);
            cancellation.ThrowIfCancellationRequested();

            // A beneficial swap is a Pareto improvement, so where there is none of those there is no need to look.
            findings[Property.SwapStable] = pareto.Holds ? pareto : SwapCheck.Run(allocation);
        }

        return new Checks(findings, participants, teams);
    }

    private static Finding AllOf(params Finding[] parts)
    {
        var whole = new Finding();
        foreach (var witness in parts.SelectMany(part => part.Witnesses))
        {
            whole.Add(witness);
        }

        return whole;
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
            WrongedParticipants = checks.Participants.WrongedParticipants,
            EnviousTeamPairs = checks.Teams.JustifiedEnvy.Count,
        };
    }

    private sealed record Checks(Dictionary<Property, Finding> Findings, ParticipantEnvy Participants, TeamEnvyCheck Teams);
}
