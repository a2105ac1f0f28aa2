using System.Text.Json;

namespace MatchingService.Core.Tests.Support;

/// <summary>An instance as plain records, which both the product and the oracle can read.</summary>
internal sealed record Case(Team[] Teams, Participant[] Participants, string? Seed = null)
{
    public MatchRules Rules { get; init; } = new();

    public bool HasQuotas => Teams[0].Quota is not null;

    /// <summary>Reads "a b,c -" as a, then b and c tied, then null.</summary>
    public static string?[][] Tiers(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(tier => tier.Split(',').Select(id => id == "-" ? null : id).ToArray())];

    /// <summary>Teams t1, t2, … and participants p1, p2, …, each given by its list; null for indifference.</summary>
    public static Case Of(string?[] teams, string?[] participants, int[]? quotas = null) =>
        new(
            [.. teams.Select((list, k) => new Team($"t{k + 1}", quotas?[k], list is null ? null : Tiers(list)))],
            [.. participants.Select((list, k) => new Participant($"p{k + 1}", list is null ? null : Tiers(list)))]
        );

    public static string?[] Places(MatchingResult result) => [.. result.Assignments.Select(assignment => assignment.Team)];

    public static Case Of(MatchRequest request) =>
        new([.. request.Teams], [.. request.Participants], request.Options?.LotterySeed)
        {
            Rules = new()
            {
                Caps = request.Caps,
                Linked = request.Linked,
                Reserves = request.Options?.Reserves ?? default,
            },
        };

    public MatchRequest ToRequest(Mechanism mechanism) =>
        new(Teams, Participants)
        {
            Caps = Rules.Caps,
            Linked = Rules.Linked,
            Options = new()
            {
                LotterySeed = Seed,
                Reserves = Rules.Reserves,
                Mechanism = mechanism.Name,
            },
        };

    public Instance ToInstance() => Instance.CreateWithRules(Teams, Participants, Rules, Seed);

    public MatchingResult Solve(Mechanism? mechanism = null) => Matcher.Solve(ToInstance(), mechanism, [.. Participants.Select(p => p.Id)]);

    /// <summary>Judges the places, given in the participants' submitted order.</summary>
    public MatchingResult Verify(params string?[] places) =>
        Matcher.Verify(
            ToInstance(),
            Participants.Zip(places).ToDictionary(pair => pair.First.Id, pair => pair.Second),
            [.. Participants.Select(p => p.Id)]
        );

    public void AssertSamePlaces(string?[] expected, string?[] actual)
    {
        if (!expected.SequenceEqual(actual))
        {
            Assert.Fail(
                $"Expected [{string.Join(' ', expected.Select(t => t ?? "-"))}], got [{string.Join(' ', actual.Select(t => t ?? "-"))}] for {this}"
            );
        }
    }

    public override string ToString() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}
