using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Certificates.Picks;

/// <summary>Every property of timetables. Feasibility is judged on the whole, and the rest by the ordinary checks on each pick.</summary>
internal static class TimetableChecks
{
    private static readonly Property[] OfEachPick =
    [
        Property.NonWasteful,
        Property.ParticipantJustifiedEnvyFree,
        Property.Stable,
        Property.TeamJustifiedSdEf1,
        Property.SwapStable,
        Property.ParetoOptimal,
    ];

    /// <param name="allocation">With several places, or with rules that only best-fit takes.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Checks Run(IAllocation allocation, CancellationToken cancellation)
    {
        var (timetables, company, checks) = (Timetables.Of(allocation), new CompanyChecks(allocation), new Checks());
        var (own, findings) = (new TimetableFeasibility(timetables), checks.Findings);
        findings[Property.MinimumsMet] = SizeChecks.CheckMinimumsMet(timetables);
        findings[Property.NoTeamRunsShort] = SizeChecks.CheckNoTeamRunsShort(timetables);
        var feasibility = Finding.AllOf(
            findings[Property.WithinQuotas] = Feasibility.CheckWithinQuotas(timetables),
            findings[Property.WithinCaps] = SizeChecks.CheckWithinCaps(timetables),
            findings[Property.IndividuallyRational] = own.CheckIndividuallyRational(),
            findings[Property.PlacesKept] = allocation is Allocation onePlace ? ChecksWithRules.CheckPlacesKept(onePlace) : own.CheckPlacesKept(),
            findings[Property.TimetablesValid] = own.CheckTimetablesValid(),
            findings[Property.MixKept] = company.CheckMixKept(),
            findings[Property.KeptApart] = company.CheckKeptApart(),
            findings[Property.KeptTogether] = company.CheckKeptTogether()
        );
        checks.Wronged = own.Wronged;
        if (allocation.Instance.NeedsBestFit)
        {
            checks.WhyNotJudged = "Not judged: under rules that only best-fit takes, it is not defined who has a claim on a seat.";
        }
        else if (feasibility.Holds)
        {
            CheckPicks(timetables, checks, cancellation);
        }
        else
        {
            findings[Property.Stable] = feasibility;
            checks.WhyNotJudged =
                "Not judged: the allocation breaks a quota, a cap, a held place or a timetable, or pairs parties that do not accept each other. Mend that first.";
        }

        return checks;
    }

    private static void CheckPicks(Timetables timetables, Checks checks, CancellationToken cancellation)
    {
        var (wronged, wishes) = (new HashSet<int>(), new HashSet<(int Team, int Participant)>());
        Array.ForEach(OfEachPick, property => checks.Findings[property] = new());

        // After a pick in which nobody got a place, any other would be the same again.
        var picks = Math.Min(timetables.Instance.Places!.Wanted.Max(), timetables.All.Select(place => place.Pick).DefaultIfEmpty().Max() + 1);
        for (var pick = 1; pick <= picks; pick++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (new RebuiltPick(timetables, pick) is { People: [_, ..] } rebuilt)
            {
                var found = Checks.Of(new Review(rebuilt.ToAllocation(), cancellation), cancellation);
                AddPick(checks, found, pick);
                wronged.UnionWith(found.Wronged.Select(person => rebuilt.People[person]));
                wishes.UnionWith(rebuilt.WishesAtClosed);
            }
        }

        var wishesAtClosed = new int[timetables.Instance.Teams.Count];
        wishes.ToList().ForEach(wish => wishesAtClosed[wish.Team]++);
        (checks.Wronged, checks.Findings[Property.ClosuresJustified]) = (wronged, ChecksWithRules.CheckClosuresJustified(timetables, wishesAtClosed));
    }

    private static void AddPick(Checks checks, Checks found, int pick)
    {
        checks.TeamEnvy = [.. checks.TeamEnvy.Union(found.TeamEnvy).Take(TeamEnvyCheck.MostPairsListed)];
        foreach (var property in OfEachPick)
        {
            if (found.Findings.TryGetValue(property, out var finding))
            {
                checks
                    .Findings.GetValueOrDefault(property)
                    ?.Add(finding, witness => witness with { Pick = pick, Message = $"Pick {pick}: {witness.Message}" });
            }
            else
            {
                checks.Findings.Remove(property);
                checks.WhyNotJudged = found.WhyNotJudged;
            }
        }
    }
}
