namespace MatchingService.BestFit.Tests;

/// <summary>Seeded requests that mix every rule of best-fit. Their held places may contradict the other rules.</summary>
internal sealed class RandomRequests(int seed, int mostTeams = 4, int mostPeople = 4)
{
    private static readonly string[] Tags = ["girl", "senior"];

    private readonly Random random = new(seed);

    public IEnumerable<MatchRequest> Many(int count) => Enumerable.Range(0, count).Select(_ => One());

    public T[] Shuffled<T>(IEnumerable<T> items) => items is null ? null : [.. items.OrderBy(_ => random.Next())];

    /// <summary>Mostly not within the rules.</summary>
    public Dictionary<string, IReadOnlyList<string>> AnyAllocation(MatchRequest request) =>
        request.Participants.ToDictionary(
            person => person.Id,
            IReadOnlyList<string> (_) => Shuffled(request.Teams.Select(team => team.Id))[..random.Next(request.Options.Places > 1 ? 3 : 2)]
        );

    private MatchRequest One()
    {
        var (ids, people, places) = (Ids("t", mostTeams), Ids("p", mostPeople), random.Next(1, 3));
        var teams = Array.ConvertAll(ids, id => NewTeam(id, people));
        var caps = Ids("c", 3).Where(_ => OneIn(3)).Select(id => NewCap(id, ids, people)).ToList();

        // One person at most holds a place, and only where the quotas allow it.
        var held = Array.Find(teams, team => team.Quota > 0 && OneIn(6) && caps.TrueForAll(cap => cap.Quota > 0))?.Id;
        var participants = Array.ConvertAll(people, id => NewPerson(id, ids));
        participants[0] = places == 1 && OneIn(2) ? participants[0] with { Current = held } : participants[0] with { Pinned = held };
        return new(teams, participants)
        {
            Caps = caps,
            Apart = Groups(people),
            Together = Groups(people),
            Options = new()
            {
                Mechanism = "best-fit",
                Places = places,
                Goal = (Goal)random.Next(3),
                Mix = NewMix(),
                LotterySeed = $"draw {random.Next()}",
            },
        };
    }

    private bool OneIn(int chances) => random.Next(chances) == 0;

    private string[] Ids(string prefix, int most) => [.. Enumerable.Range(1, random.Next(2, most + 1)).Select(k => $"{prefix}{k}")];

    private string[] Some(string[] ids) => Shuffled(ids.Where(_ => !OneIn(5)));

    private string[][] Groups(string[] people) =>
        [.. Enumerable.Range(0, 2).Where(_ => OneIn(4)).Select(_ => Shuffled(people).Take(random.Next(2, 4)).ToArray())];

    private Mix[] NewMix() =>
        OneIn(4)
            ? [.. Tags.Take(random.Next(1, 3)).Select(tag => OneIn(2) ? new Mix(tag) { AtLeast = 1 } : new Mix(tag) { AtMost = random.Next(2) })]
            : null;

    private Team NewTeam(string id, string[] people)
    {
        var quota = OneIn(12) ? 0 : random.Next(1, 2 + (mostPeople / 2));
        var minimum = quota > 0 && OneIn(3) ? random.Next(1, quota + 1) : (int?)null;
        return new(id, quota, OneIn(4) ? [Some(people)] : null)
        {
            Minimum = minimum,
            Optional = minimum is not null && OneIn(2),
            Subject = OneIn(3) ? "art" : null,
            Times = OneIn(2) ? [OneIn(2) ? "am" : "pm"] : null,
            Mix = NewMix(),
        };
    }

    private Cap NewCap(string id, string[] teams, string[] people)
    {
        var quota = random.Next(1 + mostPeople);
        return new(id, Shuffled(teams)[..2], quota)
        {
            MostTeams = OneIn(2) ? 1 : null,
            Minimum = quota > 0 && OneIn(3) ? random.Next(1, quota + 1) : null,
            Preferences = OneIn(5) ? [Some(people)] : null,
        };
    }

    private Participant NewPerson(string id, string[] teams) =>
        new(id, OneIn(10) ? null : [.. Some(teams).Chunk(OneIn(4) ? 2 : 1)])
        {
            AcceptsUnlisted = OneIn(3),
            Late = OneIn(6),
            Tags = [.. Tags.Where(_ => OneIn(2))],
        };
}
