using System.Text.Json;
using System.Text.Json.Nodes;
using MatchingService.Testing;

// The JSON is our own, so every field that is read is there.
#nullable disable warnings

namespace MatchingService.Benchmarks;

/// <summary>Adds rules to the plain families.</summary>
internal static class RuleFamilies
{
    /// <summary>Two overlapping tags, and a tenth of the participants already hold a place at their last choice.</summary>
    public static byte[] WithReserves(SyntheticMarket market) => Change(market, (request, random) =>
        {
            var left = Teams(request).ToDictionary(team => (string)team["id"], team => (int)team["quota"] / 2);
            foreach (var team in Teams(request))
            {
                team["reserves"] = Json(
                    new[] { new { tag = "needs", seats = (int)team["quota"] / 12 }, new { tag = "income", seats = (int)team["quota"] * 3 / 10 } }
                );
            }

            foreach (var person in request["participants"].AsArray())
            {
                person["tags"] = Json(
                    new[] { random.NextDouble() < 0.06 ? "needs" : null, random.NextDouble() < 0.3 ? "income" : null }.OfType<string>()
                );
                if (random.NextDouble() < 0.1 && person["preferences"].AsArray()[^1] is JsonValue last && left[(string)last]-- > 0)
                {
                    person["current"] = (string)last;
                }
            }
        });

    /// <summary>Schools rank by category and then by distance, across a large city.</summary>
    public static byte[] WithCriteria(SyntheticMarket market) => Change(market with { TeamsAreIndifferent = true }, (request, random) =>
        {
            foreach (var party in Teams(request).Concat(request["participants"].AsArray()))
            {
                party["location"] = Json(new { latitude = random.Next(5_130_000, 5_170_000) / 1e5, longitude = random.Next(-50_000, 30_000) / 1e5 });
            }

            foreach (var person in request["participants"].AsArray())
            {
                string[] TeamAt(int choice) => [(string)person["preferences"][choice]];
                var facts = new Dictionary<string, object>
                {
                    ["catchment"] = TeamAt(random.Next(3)),
                    ["sibling"] = random.NextDouble() < 0.3 ? TeamAt(0) : null,
                    ["in care"] = random.NextDouble() < 0.01 ? true : null,
                };
                person["facts"] = Json(facts.Where(fact => fact.Value is not null).ToDictionary());
            }

            request["options"] = JsonNode.Parse(
                """{"lotterySeed": "public draw", "criteria": [{"first": ["in care", ["catchment", "sibling"], "catchment", "sibling"]}, {"lowest": "distance"}]}"""
            );
        });

    /// <summary>47 regions, each with 80 to 99% of its teams' seats.</summary>
    public static byte[] WithRegions(SyntheticMarket market) => Change(market, (request, _) => request["caps"] = Json(
                Teams(request)
                    .Index()
                    .GroupBy(team => team.Index % 47, team => team.Item)
                    .Select(region => new
                    {
                        id = $"r{region.Key}",
                        sharing = "by-turns",
                        teams = region.Select(team => (string)team["id"]),
                        quota = region.Sum(team => (int)team["quota"]) * (80 + (region.Key % 20)) / 100,
                    })
            ));

    /// <summary>Four projects to a supervisor. Either supervisors rank and students' lists are strict, or neither.</summary>
    public static byte[] Projects(bool ranked, bool mayClose = false) =>
        Change(new SyntheticMarket(10_000, 8_000, 8, ranked ? 1 : 3, null, 2.0), (request, random) =>
        {
            request["caps"] = Json(
                Teams(request)
                    .Chunk(4)
                    .Select(
                        (projects, index) =>
                            new
                            {
                                id = $"s{index}",
                                teams = projects.Select(team => (string)team["id"]),
                                quota = random.Next(3, 9),
                                preferences = ranked
                                    ? projects
                                        .SelectMany(team => team["preferences"].AsArray().GetValues<string>())
                                        .Distinct()
                                        .OrderBy(_ => random.Next())
                                    : null,
                            }
                    )
            );
            Array.ForEach(Teams(request), team => team.Remove("preferences"));
            Array.ForEach(mayClose ? Teams(request) : [], team => (team["minimum"], team["optional"]) = (Math.Min(2, (int)team["quota"]), true));
        });

    /// <summary>Teams do not rank. Each needs a third of its quota, and four in five may close.</summary>
    public static byte[] Electives(int widestTie, int people = 5_000, bool withOneCap = false) =>
        Change(new SyntheticMarket(people, people / 16, 8, widestTie, null, 1.8) { TeamsAreIndifferent = true }, (request, random) =>
        {
            Array.ForEach(Teams(request), team => (team["minimum"], team["optional"]) = ((int)team["quota"] / 3, random.NextDouble() < 0.8));
            var two = Teams(request).Where(team => (bool)team["optional"]).Take(2).ToArray();
            var cap = new
            {
                id = "c",
                teams = two.Select(team => (string)team["id"]),
                quota = two.Sum(team => (int)team["quota"]) * 3 / 4,
            };
            request["caps"] = withOneCap ? Json(new[] { cap }) : null;
        });

    /// <summary>Two people who hold no place ask for each of the first one's teams together.</summary>
    public static byte[] WithOneCouple(byte[] json) => Change(json, (request, _) =>
        {
            var couple = request["participants"].AsArray().Cast<JsonObject>().Where(person => person["current"] is null).Take(2).ToArray();
            var choices = couple[0]["preferences"].AsArray().GetValues<string>().Select(team => new[] { team, team });
            request["linked"] = Json(new[] { new { participants = couple.Select(person => (string)person["id"]), choices } });
            Array.ForEach(couple, person => person.Remove("preferences"));
        });

    /// <summary>One participant in 18 is in a couple that ranks up to 60 pairs, and then each partner alone.</summary>
    public static byte[] WithCouples(SyntheticMarket market) => Change(market, (request, random) =>
        {
            var people = request["participants"].AsArray().Cast<JsonObject>().OrderBy(_ => random.Next()).ToArray();
            request["linked"] = Json(
                people
                    .Chunk(2)
                    .Take(people.Length / 36)
                    .Select(couple =>
                    {
                        var lists = Array.ConvertAll(couple, person => person["preferences"].AsArray().GetValues<string>().ToArray());
                        Array.ForEach(couple, person => person.Remove("preferences"));
                        var pairs = lists[0]
                            .Index()
                            .SelectMany(_ => lists[1].Index(), (one, other) => (Sum: one.Index + other.Index, Teams: new[] { one.Item, other.Item }));
                        var both = pairs.OrderBy(pair => pair.Sum).Where(_ => random.NextDouble() < 0.4).Take(60).Select(pair => pair.Teams);
                        return new
                        {
                            participants = couple.Select(person => (string)person["id"]),
                            choices = both.Concat(lists[0].Select(team => new[] { team, null }))
                                .Concat(lists[1].Select(team => new[] { null, team })),
                        };
                    })
            );
        });

    private static byte[] Change(SyntheticMarket market, Action<JsonNode, Random> change) => Change(market.ToJson(), change);

    private static byte[] Change(byte[] json, Action<JsonNode, Random> change)
    {
        var request = JsonNode.Parse(json);
        change(request, new Random(1));
        return JsonSerializer.SerializeToUtf8Bytes(request);
    }

    private static JsonObject[] Teams(JsonNode request) => [.. request["teams"].AsArray().Cast<JsonObject>()];

    private static JsonNode Json(object value) => JsonSerializer.SerializeToNode(value);
}
