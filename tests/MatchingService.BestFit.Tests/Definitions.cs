using Places = System.Collections.Generic.Dictionary<string, string[]>;

namespace MatchingService.BestFit.Tests;

/// <summary>What is allowed and what is best, as docs/best-fit.md words it.</summary>
internal sealed class Definitions(MatchRequest request)
{
    public static Places PlacesIn(MatchingResult result) =>
        result
            .Assignments.GroupBy(row => row.Participant)
            .ToDictionary(rows => rows.Key, rows => rows.Select(row => row.Team).OfType<string>().ToArray());

    public static int Size(Places places, string team) => places.Values.Count(own => own.Contains(team));

    /// <summary>Null for a team that she does not accept.</summary>
    public static int? Rank(Participant person, string team) =>
        person.Preferences is null ? 1
        : person.Preferences.ToList().FindIndex(tier => tier.Contains(team)) is var tier and >= 0 ? tier + 1
        : person.AcceptsUnlisted || Held(person) == team ? person.Preferences.Count + 1
        : null;

    public Team Team(string id) => request.Teams.Single(team => team.Id == id);

    public Participant Person(string id) => request.Participants.Single(person => person.Id == id);

    public IReadOnlyList<Mix> MixOf(string team) => Team(team).Mix ?? request.Options.Mix ?? [];

    public int Holders(Places places, string team, string tag) =>
        request.Participants.Count(person => places[person.Id].Contains(team) && person.Tags.Contains(tag));

    public bool Accepts(string team, Participant person) =>
        Held(person) == team
        || request
            .Caps.Where(cap => cap.Teams.Contains(team))
            .Select(cap => cap.Preferences)
            .Append(Team(team).Preferences)
            .All(list => list?.Any(tier => tier.Contains(person.Id)) != false);

    public bool Clash(string one, string other) =>
        (Team(one).Subject ?? one) == (Team(other).Subject ?? other) || (Team(one).Times ?? []).Intersect(Team(other).Times ?? []).Any();

    public bool MayClose(Team team) => team.Optional && !request.Participants.Any(person => Held(person) == team.Id);

    /// <summary>By the name of the property that checks it.</summary>
    public IEnumerable<(string Property, bool Holds)> Rules(Places places)
    {
        var running = request.Teams.Where(team => Size(places, team.Id) > 0).ToList();
        yield return ("withinQuotas", running.TrueForAll(team => Size(places, team.Id) <= team.Quota));
        yield return ("keptApart", request.Apart.All(group => group.SelectMany(id => places[id]).CountBy(team => team).All(team => team.Value == 1)));
        yield return ("keptTogether", request.Together.All(group => group.All(id => places[id].ToHashSet().SetEquals(places[group[0]]))));
        yield return ("noTeamRunsShort", running.TrueForAll(team => !MayClose(team) || Size(places, team.Id) >= team.Minimum));
        yield return (
            "withinCaps",
            request.Caps.All(cap =>
                cap.Teams.Sum(team => Size(places, team)) <= cap.Quota && !(running.Count(team => cap.Teams.Contains(team.Id)) > cap.MostTeams)
            )
        );
        yield return (
            "mixKept",
            running.TrueForAll(team =>
                MixOf(team.Id).All(mix => Holders(places, team.Id, mix.Tag) is var count && !(count < mix.AtLeast || count > mix.AtMost))
            )
        );
    }

    public bool Allows(Places places) =>
        request.Participants.All(person => Suits(person, places[person.Id])) && Rules(places).All(rule => rule.Holds);

    /// <summary>Null when nothing is allowed.</summary>
    public int[] BestScore()
    {
        IEnumerable<Places> all =
        [
            [],
        ];
        foreach (var person in request.Participants)
        {
            var subsets = Enumerable
                .Range(0, 1 << request.Teams.Count)
                .Select(bits => request.Teams.Where((_, k) => (bits >> k) % 2 == 1).Select(team => team.Id).ToArray());
            var hers = subsets.Where(teams => Suits(person, teams)).ToList();
            all = all.SelectMany(_ => hers, (before, teams) => new Places(before) { [person.Id] = teams });
        }

        return all.Where(places => Rules(places).All(rule => rule.Holds))
            .Select(ScoreOf)
            .Max(Comparer<int[]>.Create((one, other) => one.AsSpan().SequenceCompareTo(other)));
    }

    public int[] ScoreOf(Places places) =>
        [
            request.Teams.Where(team => !MayClose(team)).Sum(team => Math.Min(Size(places, team.Id), team.Minimum ?? 0))
                + request.Caps.Sum(cap => Math.Min(cap.Teams.Sum(team => Size(places, team)), cap.Minimum ?? 0)),
            .. ScoreOf(places, late: false),
            .. ScoreOf(places, late: true),
        ];

    private static string Held(Participant person) => person.Pinned ?? person.Current;

    private int[] ScoreOf(Places places, bool late)
    {
        var people = request.Participants.Where(person => person.Late == late).ToList();
        var filled = people.Sum(person => places[person.Id].Length);
        var listed = people
            .SelectMany(person => places[person.Id].Select(team => Rank(person, team).Value).Where(rank => !(rank > person.Preferences?.Count)))
            .ToList();
        var counts = Enumerable.Range(1, request.Teams.Count).Select(rank => listed.Count(own => own == rank));
        return
        [
            people.Count(person => places[person.Id].Length > 0),
            filled,
            listed.Count - filled,
            .. request.Options.Goal switch
            {
                Goal.RankSum => [-listed.Sum()],
                Goal.MostFirstChoices => counts,
                _ => counts.Reverse().Select(count => -count),
            },
        ];
    }

    private bool Suits(Participant person, string[] teams) =>
        teams.Length <= request.Options.Places
        && teams.All(team => Rank(person, team) is not null && Accepts(team, person) && teams.Count(other => Clash(team, other)) == 1)
        && (
            Held(person) is not { } held
            || teams.Contains(held)
            || (person.Current is not null && teams.Any(team => Rank(person, team) < Rank(person, held)))
        );
}
