using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rules;

/// <summary>Seeded instances with linked people, beside reserves, latecomers and held places.</summary>
internal static class RandomLinks
{
    /// <summary>As <see cref="RandomRules.Places"/>, with some links put in any of their choices.</summary>
    public static string?[] Places(Random random, Case instance)
    {
        var table = new RuleTable(instance);
        var places = table.FromPlaces(RandomRules.Places(random, instance));
        foreach (var (members, choices) in table.Links.Where(_ => random.Next(2) == 0))
        {
            var choice = choices.ElementAtOrDefault(random.Next(choices.Length + 1));
            Array.ForEach(members, p => places[p] = choice?[Array.IndexOf(members, p)] ?? table.N);
        }

        return table.ToPlaces(places);
    }

    public static IEnumerable<Case> Many(int seed, int count, int mostTeams, int mostParticipants)
    {
        var random = new Random(seed);
        Case AddLinks(Case plain)
        {
            var free = plain.Participants.Where(person => person is { Pinned: null, Current: null }).OrderBy(_ => random.Next());
            string? AnyTeam() => random.Next(6) == 0 ? null : random.GetItems(plain.Teams, 1)[0].Id;
            Link[] links =
            [
                .. free.Chunk(random.Next(4) == 0 ? 3 : 2)
                    .Where(people => people.Length > 1 && random.Next(3) > 0)
                    .Select(people => new Link(
                        [.. people.Select(person => person.Id)],
                        [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Array.ConvertAll(people, _ => AnyTeam()))]
                    )),
            ];
            return plain with
            {
                Participants = Array.ConvertAll(plain.Participants, person =>
                    links.Any(link => link.Participants.Contains(person.Id)) ? person with { Preferences = null, AcceptsUnlisted = false } : person
                ),

                // Links go round in circles only where seats are scarce.
                Teams = Array.ConvertAll(plain.Teams, team =>
                    team with
                    {
                        Quota = Math.Max(
                            random.Next(1, 2 + (plain.Participants.Length / plain.Teams.Length / 2)),
                            Math.Max(
                                team.Reserves.Sum(reserve => reserve.Seats),
                                plain.Participants.Count(person => (person.Pinned ?? person.Current) == team.Id)
                            )
                        ),
                    }
                ),
                Rules = plain.Rules with { Linked = links },
            };
        }

        return RandomRules
            .Many(seed, count, mostTeams, mostParticipants, "supervisor", "ranking supervisor", "region", "minimum", "optional")
            .Select(AddLinks)
            .Where(instance => instance.Rules.Linked.Count > 0);
    }
}
