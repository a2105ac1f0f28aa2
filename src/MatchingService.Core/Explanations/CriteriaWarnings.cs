using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>Signs that criteria and facts do not meet as their owner meant.</summary>
internal static class CriteriaWarnings
{
    // A location is far when it is beyond both: so many metres from the middle, and so many times as far as most are.
    private const int NearEnough = 10_000;
    private const int TimesTheUsual = 20;

    public static DataWarning?[] About(Instance instance, Policy policy)
    {
        var (facts, named) = (policy.Facts, policy.FactsNamed.ToHashSet());
        var hasLocations = facts.Homes.Concat(facts.Sites).Any(point => point.Exists);
        var unknown = policy
            .FactsNamed.Except(facts.Names)
            .Where(name => name != FactValue.Choice && !(name == FactValue.Distance && hasLocations))
            .ToList();
        var nearest = unknown
            .Take(5)
            .Select(name => NearestName.Among([.. facts.Names, FactValue.Choice, FactValue.Distance], name))
            .OfType<string>()
            .Except(unknown)
            .ToList();
        return
        [
            DataWarnings.Report(
                "fact-unknown",
                unknown,
                "Facts that criteria name, but that nobody has",
                nearest.Count > 0 ? $"Did you mean {Wording.List(nearest.Select(Wording.Quote))}?" : "Check the spelling: names are compared exactly."
            ),
            DataWarnings.Report(
                "fact-unused",
                facts
                    .Names.Where(name => facts.GivenNames.Contains(name) && !named.Contains(name))
                    .Concat(hasLocations && !named.Contains(FactValue.Distance) ? ["location"] : []),
                "Facts that no criterion uses",
                "They have no effect. Check the spelling, or leave them out: they are personal data."
            ),
            DataWarnings.Report(
                "fact-missing",
                instance.Participants.InSubmittedOrder.Where(person => policy.Lacking[person]).Select(instance.Participants.Id),
                "Applicants who lack a number that a step needs, or a distance because they or the team have no location",
                "They meet no bound on it, come last where it orders, and get no points for it. Check that nothing was lost."
            ),
            DataWarnings.Report(
                "location-far",
                hasLocations ? FarFromTheRest(instance, facts) : [],
                "Locations that are far from most others",
                "Check that the two numbers are not exchanged, and that no sign is lost."
            ),
            DataWarnings.Report(
                "criteria-use-choice",
                instance
                    .Teams.InSubmittedOrder.Where(team =>
                        named.Contains(FactValue.Choice) && policy.StepsOf(team).Any(step => step.FactsNamed.Contains(FactValue.Choice))
                    )
                    .Select(instance.Teams.Id),
                "Teams whose criteria go by how highly an applicant ranked them",
                "A family can then gain by putting a safer team first, under any mechanism. Do not promise that an honest list is safe."
            ),
        ];
    }

    private static IEnumerable<string> FarFromTheRest(Instance instance, FactTable facts)
    {
        var all = facts.Homes.Concat(facts.Sites).Where(point => point.Exists);
        var (north, east) = ((decimal)Quantile(all.Select(point => point.North), 0.5), (decimal)Quantile(all.Select(point => point.East), 0.5));
        var middle = new Point(all.First().IsOnGrid ? new() { X = east, Y = north } : new() { Latitude = north, Longitude = east });
        int[] MetresFromMiddle(Point[] points) => Array.ConvertAll(points, point => point.Exists ? point.MetresTo(middle) : -1);
        var (homes, sites) = (MetresFromMiddle(facts.Homes), MetresFromMiddle(facts.Sites));
        var farthest = Math.Max(NearEnough, (long)TimesTheUsual * Quantile(homes.Concat(sites).Where(metres => metres >= 0), 0.75));
        IEnumerable<string> Far(Roster side, int[] metres) => side.InSubmittedOrder.Where(party => metres[party] > farthest).Select(side.Id);
        return Far(instance.Teams, sites).Concat(Far(instance.Participants, homes));
    }

    private static T Quantile<T>(IEnumerable<T> values, double share)
    {
        var all = values.ToArray();
        return all.Order().ElementAt((int)(share * (all.Length - 1)));
    }
}
