using MatchingService.Core.Certificates;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class CertificateTests
{
    private static readonly Lazy<(Case Instance, string?[] Places, MatchingResult Result)[]> Audits = new(() =>
    {
        var random = new Random(9);
        return
        [
            .. from instance in RandomCases.Many(seed: 10, count: 5_000, mostTeams: 4, mostParticipants: 6)
            let places = RandomCases.Places(random, instance)
            select (instance, places, instance.Verify(places)),
        ];
    });

    public static TheoryData<string> PropertyNames => [.. Property.All.Where(property => property.OnlyWith == 0).Select(property => property.Name)];

    [Fact]
    public void Every_verdict_and_count_agrees_with_its_definition()
    {
        foreach (var (instance, places, result) in Audits.Value)
        {
            var table = new RankTable(instance);
            var definitions = new Definitions(table, table.FromPlaces(places));
            var expected = definitions.Verdicts();
            Assert.Equal(expected.Keys.Order(), result.Certificate.Properties.Keys.Order());
            foreach (var (name, verdict) in result.Certificate.Properties.Where(named => named.Value.Holds != expected[named.Key]))
            {
                Assert.Fail($"{name} is {verdict.Holds} for [{string.Join(' ', places)}] in {instance}");
            }

            Assert.Equal(definitions.WrongedParticipants, result.Summary.WrongedParticipants);
            Assert.Equal(definitions.EnviousPairs(justified: true).Count(), result.Summary.EnviousTeamPairs);
        }
    }

    [Theory]
    [MemberData(nameof(PropertyNames))]
    public void Each_checker_is_seen_to_fail_and_its_witnesses_are_real(string name)
    {
        var failures = 0;
        foreach (var (instance, places, result) in Audits.Value)
        {
            if (result.Certificate.Properties.GetValueOrDefault(name) is not { } verdict)
            {
                continue;
            }

            Assert.Equal(verdict.Holds == false, verdict.Witnesses.Count > 0);
            Assert.Equal(verdict.Holds is null, verdict.Reason is not null);
            failures += verdict.Holds == false ? 1 : 0;
            var table = new RankTable(instance);
            foreach (var witness in verdict.Witnesses.Where(witness => !IsReal(name, witness, table, table.FromPlaces(places))))
            {
                Assert.Fail($"\"{witness.Message}\" is false for [{string.Join(' ', places)}] in {instance}");
            }
        }

        Assert.InRange(failures, 50, Audits.Value.Length - 50);
    }

    [Fact]
    public void Swaps_are_found_among_many_candidates()
    {
        var random = new Random(11);
        foreach (var instance in RandomCases.Many(seed: 12, count: 600, mostTeams: 4, mostParticipants: 18))
        {
            var (table, places) = (new RankTable(instance), RandomCases.Places(random, instance));
            if (instance.Verify(places).Certificate.Properties["swapStable"].Holds is { } holds)
            {
                var definitions = new Definitions(table, table.FromPlaces(places));
                Assert.Equal(!definitions.Swaps().Any(definitions.IsImprovedBy), holds);
            }
        }
    }

    [Fact]
    public void A_cycle_of_100_000_moves_is_found_whole_and_told_briefly()
    {
        const int Length = 100_000;
        var instance = new Case(
            [.. Enumerable.Range(0, Length).Select(k => new Team($"t{k}", 1, Case.Tiers($"p{k},p{(k + Length - 1) % Length}")))],
            [.. Enumerable.Range(0, Length).Select(k => new Participant($"p{k}", Case.Tiers($"t{(k + 1) % Length} t{k}")))]
        );

        var properties = instance.Verify([.. instance.Teams.Select(team => team.Id)]).Certificate.Properties;

        var witness = Assert.Single(properties["paretoOptimal"].Witnesses);
        Assert.Equal(Length, witness.Moves!.Count);
        Assert.Contains("99,994 more", witness.Message);
        Assert.True(properties["swapStable"].Holds);
        Assert.Equal(20, properties["participantEnvyFree"].Witnesses.Count);
    }

    [Fact]
    public void The_certificates_code_never_refers_to_a_mechanism()
    {
        var files = Directory.GetFiles(Repository.PathOf("src/MatchingService.Core/Certificates"), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.DoesNotMatch(@"\b(Mechanisms?|Matcher|Results|Explanations)\b", File.ReadAllText(file)));
    }

    private static bool IsReal(string name, Witness witness, RankTable table, int[] teamOf)
    {
        var facts = new Definitions(table, teamOf);
        var (participant, team, rival) = (table.Participant(witness.Participant), table.Team(witness.Team), table.Team(witness.OtherTeam));
        var member = table.Participant(witness.OtherParticipant);
        int AsGood(int[] people) => people.Count(person => table.ByTeam[team][person] <= witness.Rank);
        return name switch
        {
            "participantEnvyFree" => facts.Prefers(participant, team) && facts.Members(team).Length > 0,
            "participantJustifiedEnvyFree" => member >= 0
                && facts.Prefers(participant, team)
                && teamOf[member] == team
                && table.ByTeam[team][participant] < table.ByTeam[team][member],
            "teamSdEf1" or "teamJustifiedSdEf1" => facts.EnviousPairs(name != "teamSdEf1").Contains((team, rival))
                && AsGood(facts.Coveted(team, rival, name != "teamSdEf1")) >= AsGood(facts.Members(team)) + 2,
            "swapStable" => witness.Moves is [var one, var other]
                && (one.From, one.To) == (other.To, other.From)
                && IsReal("paretoOptimal", witness, table, teamOf),
            "paretoOptimal" => facts.IsImprovedBy(Apply(witness.Moves!, table, teamOf)),
            "balanced" => facts.Members(team).Length > facts.Members(rival).Length + 1,
            "withinQuotas" => facts.Members(team).Length > table.Seats[team],
            "individuallyRational" => teamOf[participant] == team && !table.AcceptEachOther(participant, team),
            "nonWasteful" => facts.Prefers(participant, team) && facts.HasSeatFor(participant, team),
            _ => (participant < 0 ? ["withinQuotas"] : new[] { "individuallyRational", "nonWasteful", "participantJustifiedEnvyFree" }).Any(part =>
                IsReal(part, witness, table, teamOf)
            ),
        };
    }

    private static int[] Apply(IReadOnlyList<Move> moves, RankTable table, int[] teamOf)
    {
        int[] after = [.. teamOf];
        foreach (var move in moves)
        {
            Assert.Equal(table.Team(move.From), after[table.Participant(move.Participant)]);
            after[table.Participant(move.Participant)] = table.Team(move.To);
        }

        return after;
    }
}
