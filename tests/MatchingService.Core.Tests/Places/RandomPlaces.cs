using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Places;

/// <summary>Seeded requests with several places, and every rule that the draft takes.</summary>
internal sealed class RandomPlaces(int seed, int mostTeams = 7, int mostPeople = 8)
{
    private readonly Random random = new(seed);

    public IEnumerable<MatchRequest> Many(int count) => Enumerable.Range(0, count).Select(_ => One());

    public MatchRequest One()
    {
        var (ids, people) = (RandomCases.Ids("t", random.Next(2, mostTeams + 1)), RandomCases.Ids("p", random.Next(1, mostPeople + 1)));
        var (hasCaps, mayClose, hasLate, hasPins, hasCriteria) = (OneIn(3), OneIn(3), OneIn(3), OneIn(3), OneIn(6));
        List<Cap> caps =
        [
            .. ids.Where(_ => hasCaps && !OneIn(3)).GroupBy(_ => random.Next(2)).Select(teams => NewCap($"c{teams.Key}", [.. teams], people)),
        ];
        bool IsSupervised(string id) => caps.Exists(cap => cap.Teams.Contains(id) && cap.Sharing == CapSharing.ByRanking);
        List<Team> teams = [.. ids.Select(id => NewTeam(id, people, IsSupervised(id), mayClose, hasCriteria))];
        string[] listable = [.. ids, .. teams.Select(team => team.Subject).OfType<string>().Distinct()];
        var request = new MatchRequest(teams, [.. people.Select(id => NewPerson(id, listable, hasLate))])
        {
            Caps = caps,
            Options = new()
            {
                Places = random.Next(2, 5),
                LotterySeed = OneIn(2) ? $"draw {random.Next()}" : null,
                Mechanism = caps.Exists(cap => cap.Preferences is not null) || OneIn(3) ? "deferred-acceptance" : "two-sided-fair",
            },
        };
        request = request with { Participants = [request.Participants[0] with { Places = null }, .. request.Participants.Skip(1)] };
        return hasPins ? WithPins(request) : request;
    }

    /// <summary>The draft's timetables after a few edits: often unfair, and sometimes not feasible.</summary>
    public Dictionary<string, IReadOnlyList<string>> Edited(MatchRequest request)
    {
        var timetables = Timetable.Of(request.Solve()).ToDictionary(own => own.Key, own => own.Value.ToList());
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (own, team) = (timetables.Values.ElementAt(random.Next(timetables.Count)), request.Teams[random.Next(request.Teams.Count)].Id);
            if (own.Count > 0 && !OneIn(4))
            {
                own.RemoveAt(random.Next(own.Count));
            }

            if (OneIn(2) && !own.Contains(team))
            {
                own.Insert(random.Next(own.Count + 1), team);
            }
        }

        return timetables.ToDictionary(own => own.Key, IReadOnlyList<string> (own) => own.Value);
    }

    public bool OneIn(int chances) => random.Next(chances) == 0;

    /// <summary>Some of what another draw would give, so that the pins fit.</summary>
    private MatchRequest WithPins(MatchRequest request)
    {
        var open = request with { Participants = [.. request.Participants.Select(person => person with { Preferences = null })] };
        var some = Timetable.Of(open.Solve());
        return request with
        {
            Participants = [.. request.Participants.Select(person => person with { PinnedPlaces = [.. some[person.Id].Where(_ => OneIn(4))] })],
        };
    }

    private Cap NewCap(string id, string[] teams, string[] people) =>
        OneIn(2)
            ? new(id, teams, random.Next(7)) { Sharing = CapSharing.ByTurns }
            : new(id, teams, random.Next(7)) { Preferences = OneIn(2) ? Tiers(people, 2) : null };

    private Team NewTeam(string id, string[] people, bool isSupervised, bool mayClose, bool hasCriteria)
    {
        var quota = OneIn(12) ? 0 : random.Next(1, 2 + (mostPeople / 2));
        var minimum = mayClose && quota > 0 && OneIn(2) ? random.Next(1, quota + 1) : (int?)null;
        return new(
            id,
            quota,
            OneIn(2) ? null
                : isSupervised
                    ?
                    [
                        [.. people.Where(_ => !OneIn(5))],
                    ]
                : Tiers(people, 3)
        )
        {
            AcceptsUnlisted = !isSupervised && OneIn(4),
            Subject = OneIn(2) ? random.GetItems(["art", "chess"], 1)[0] : null,
            Times = [.. random.GetItems(["mon", "tue", "wed", "thu"], random.GetItems([0, 1, 1, 1, 2], 1)[0])],
            Minimum = minimum,
            Optional = minimum is not null,
            Criteria = hasCriteria && !isSupervised ? [new() { Highest = "marks" }] : null,
        };
    }

    private Participant NewPerson(string id, string[] listable, bool hasLate)
    {
        var (tiers, isOpen) = (OneIn(10) ? null : Tiers(listable, 2), OneIn(4));
        if (tiers is [_, ..] && !isOpen && OneIn(8))
        {
            tiers[^1] = [.. tiers[^1], null];
        }

        return new(id, tiers)
        {
            AcceptsUnlisted = isOpen,
            Late = hasLate && OneIn(3),
            Places = OneIn(4) ? random.Next(1, 4) : null,
            Facts = new Dictionary<string, FactValue> { ["marks"] = random.Next(3) },
        };
    }

    private string?[][] Tiers(string[] ids, int widest) =>
        [.. ids.Where(_ => !OneIn(5)).OrderBy(_ => random.Next()).Chunk(random.Next(1, widest + 1))];
}

internal static class Timetable
{
    public static Dictionary<string, string[]> Of(MatchingResult result) =>
        result
            .Assignments.GroupBy(row => row.Participant)
            .ToDictionary(rows => rows.Key, rows => rows.Select(row => row.Team).OfType<string>().ToArray());

    public static string InWords(IEnumerable<KeyValuePair<string, string[]>> timetables) =>
        string.Join(' ', timetables.OrderBy(own => own.Key, StringComparer.Ordinal).Select(own => $"{own.Key}:{string.Join(',', own.Value)}"));
}
