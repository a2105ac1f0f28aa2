using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>The draft as docs/places.md words it: a whole request for each pick, given to the literal mechanisms.</summary>
internal sealed class LiteralDraft
{
    public const int Refused = RuleTable.Refused;

    private readonly MatchRequest request;

    public LiteralDraft(MatchRequest given)
    {
        IEnumerable<string?> SectionsOf(string? name) =>
            given.Teams.Where(team => name is not null && team.Subject == name).Select(team => (string?)team.Id).DefaultIfEmpty(name);
        var people = given.Participants.Select(person =>
            person with
            {
                Preferences = person.Preferences?.Select(tier => tier.SelectMany(SectionsOf).ToArray()).ToArray(),
            }
        );
        request = new LiteralCriteria(given with { Participants = [.. people] }).Plain();
    }

    public IReadOnlyList<Team> Teams => request.Teams;

    public IEnumerable<Participant> People => request.Participants.OrderBy(person => person.Late);

    public IReadOnlyList<Cap> Caps => request.Caps ?? [];

    public static IReadOnlyList<string> PinsOf(Participant person) => person.PinnedPlaces ?? (person.Pinned is null ? [] : [person.Pinned]);

    public int PlacesOf(Participant person) => person.Places ?? request.Options.Places ?? 1;

    public Team Team(string id) => Teams.Single(team => team.Id == id);

    public Cap? CapOf(string team) => Caps.SingleOrDefault(cap => cap.Teams.Contains(team));

    public bool Clash(string one, string other) =>
        (Team(one).Subject ?? one) == (Team(other).Subject ?? other) || (Team(one).Times ?? []).Intersect(Team(other).Times ?? []).Any();

    /// <summary>Hers of a team, or of no place.</summary>
    public static int Rank(Participant person, string? team) =>
        team is null
            ? Math.Min((person.Preferences?.Count ?? 0) + 2, Rank(person.Preferences ?? [], false, null))
            : Rank(person.Preferences, person.AcceptsUnlisted || PinsOf(person).Contains(team), team);

    /// <summary>The team's of her, or its cap's where that ranks; whether she is late or not.</summary>
    public int ListedRank(string team, Participant person)
    {
        var isPinned = PinsOf(person).Contains(team);
        var own = Rank(Team(team).Preferences, Team(team).AcceptsUnlisted || isPinned, person.Id);
        return own < Refused && CapOf(team) is { Sharing: CapSharing.ByRanking } cap
            ? Rank(cap.Preferences, cap.AcceptsUnlisted || isPinned, person.Id)
            : own;
    }

    public Dictionary<string, string[]> Solve()
    {
        HashSet<string> closed = [];
        while (true)
        {
            var timetables = People.ToDictionary(person => person.Id, person => PinsOf(person).ToArray());
            for (var pick = 1; pick <= People.Max(PlacesOf); pick++)
            {
                var market = PickOf(timetables, pick, closed);
                var table = market.Participants is [] ? null : new RuleTable(market);
                var places = table?.ToPlaces(
                    request.Options.Mechanism == "deferred-acceptance" ? LiteralRules.DeferredAcceptance(table) : LiteralRules.TwoSidedFair(table)
                );
                foreach (var (person, team) in market.Participants.Zip(places ?? []).Where(place => place.Second is not null))
                {
                    timetables[person.Id] = [.. timetables[person.Id], team];
                }
            }

            decimal Share(Team team) => (decimal)Size(timetables, team.Id) / team.Minimum.Value;
            var shortOnes = Teams
                .Reverse()
                .Where(team => team.Optional && !People.SelectMany(PinsOf).Contains(team.Id) && Share(team) is > 0 and < 1);
            if (shortOnes.MinBy(Share) is not { } emptiest)
            {
                return timetables;
            }

            closed.Add(emptiest.Id);
        }
    }

    public static int Size(Dictionary<string, string[]> timetables, string team) => timetables.Values.Count(own => own.Contains(team));

    /// <summary>The request for one place, given everyone's places so far.</summary>
    public Case PickOf(Dictionary<string, string[]> soFar, int pick, ICollection<string> closed)
    {
        var due = (pick % 2 == 1 ? People : People.Reverse()).Where(person => soFar[person.Id].Length < Math.Min(pick, PlacesOf(person))).ToList();
        string?[][]? AmongTheDue(IReadOnlyList<IReadOnlyList<string?>>? tiers) =>
            tiers?.Select(tier => tier.Where(id => due.Exists(person => person.Id == id)).ToArray()).ToArray();
        Participant Cut(Participant person)
        {
            var fits = Teams
                .Select(team => (string?)team.Id)
                .Where(team => !closed.Contains(team) && !soFar[person.Id].Any(own => Clash(own, team)))
                .Append(null)
                .ToList();
            var tiers = (person.Preferences?.Count ?? 0) + (person.Preferences is null || person.AcceptsUnlisted ? 1 : 0);
            return new(person.Id, [.. Enumerable.Range(1, tiers).Select(rank => fits.FindAll(team => Rank(person, team) == rank))])
            {
                Late = person.Late,
            };
        }

        return new(
            [
                .. Teams.Select(team => new Team(team.Id, team.Quota - Size(soFar, team.Id), AmongTheDue(team.Preferences))
                {
                    AcceptsUnlisted = team.AcceptsUnlisted,
                }),
            ],
            [.. due.Select(Cut)]
        )
        {
            Rules = new()
            {
                Caps =
                [
                    .. Caps.Select(cap =>
                        cap with
                        {
                            Quota = cap.Quota - cap.Teams.Sum(team => Size(soFar, team)),
                            Preferences = AmongTheDue(cap.Preferences),
                        }
                    ),
                ],
            },
        };
    }

    /// <summary>Everyone's pinned places, and those of the picks before this one.</summary>
    public Dictionary<string, string[]> Before(Dictionary<string, string[]> timetables, int pick) =>
        People.ToDictionary(
            person => person.Id,
            person => timetables[person.Id].Where((team, k) => k + 1 < pick || PinsOf(person).Contains(team)).ToArray()
        );

    public bool IsClosed(Dictionary<string, string[]> timetables, string team) =>
        Team(team) is { Optional: true, Minimum: > 1 } && Size(timetables, team) == 0;

    public Dictionary<string, bool> Feasibility(Dictionary<string, string[]> timetables) =>
        new()
        {
            ["withinQuotas"] = Teams.All(team => Size(timetables, team.Id) <= team.Quota),
            ["withinCaps"] = Caps.All(cap => cap.Teams.Sum(team => Size(timetables, team)) <= cap.Quota),
            ["individuallyRational"] = People.All(person =>
                timetables[person.Id].All(team => Rank(person, team) < Refused && ListedRank(team, person) < Refused)
            ),
            ["placesKept"] = People.All(person => PinsOf(person).All(timetables[person.Id].Contains)),
            ["timetablesValid"] = People.All(person =>
                timetables[person.Id] is var own && own.Length <= PlacesOf(person) && own.All(team => own.Count(other => Clash(team, other)) == 1)
            ),
        };

    private static int Rank(IReadOnlyList<IReadOnlyList<string?>>? tiers, bool acceptsUnlisted, string? id) =>
        (tiers ?? []).ToList().FindIndex(tier => tier.Contains(id)) is var found and >= 0 ? found + 1
        : tiers is null || acceptsUnlisted ? (tiers?.Count ?? 0) + 1
        : Refused;
}
