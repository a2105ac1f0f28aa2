using MatchingService.Core.Certificates;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rules;

public class RuleCertificateTests
{
    private static readonly Lazy<Audited[]> Audits = new(() =>
    {
        var random = new Random(41);
        return
        [
            .. from instance in RandomRules
                .Many(seed: 42, count: 6_000, mostTeams: 4, mostParticipants: 7)
                .Concat(RandomLinks.Many(seed: 43, count: 3_000, mostTeams: 4, mostParticipants: 8))
                .Concat(
                    RandomRules
                        .Many(seed: 44, count: 1_500, mostTeams: 4, mostParticipants: 7)
                        .Select(drawn => RandomRules.WithReplies(random, drawn))
                )
            let places = instance.Rules.Linked is null ? RandomRules.Places(random, instance) : RandomLinks.Places(random, instance)
            let table = new RuleTable(instance)
            select new Audited(instance, table, table.FromPlaces(places), instance.Verify(places)),
        ];
    });

    // The tests of timetables and of best-fit see these fail.
    private static readonly Property[] OfOthers =
    [
        Property.TimetablesValid,
        Property.MixKept,
        Property.KeptApart,
        Property.KeptTogether,
        Property.NoTeamRunsShort,
    ];

    public static TheoryData<string> PropertyNames =>
        [
            .. Property
                .All.Except(OfOthers)
                .Where(property => !property.IsOnlyWithoutRules && property.OnlyIn != Setting.Balanced)
                .Select(property => property.Name),
        ];

    [Fact]
    public void Every_verdict_agrees_with_its_definition()
    {
        foreach (var audit in Audits.Value)
        {
            var expected = audit.Definitions.Verdicts();
            Assert.Equal(expected.Keys.Order(), audit.Result.Certificate.Properties.Keys.Order());
            foreach (var (name, verdict) in audit.Result.Certificate.Properties.Where(named => named.Value.Holds != expected[named.Key]))
            {
                Assert.Fail($"{name} is {verdict.Holds} {audit}");
            }

            Assert.Equal(audit.Definitions.IsFeasible ? audit.Definitions.EnviousPairs().Count() : 0, audit.Result.Summary.EnviousTeamPairs);
        }
    }

    [Theory]
    [MemberData(nameof(PropertyNames))]
    public void Each_checker_is_seen_to_fail_and_its_witnesses_can_be_acted_on(string name)
    {
        var failing = Audits.Value.Where(audit => audit.Result.Certificate.Properties.GetValueOrDefault(name)?.Holds == false).ToArray();

        Assert.NotEmpty(failing);
        foreach (var audit in failing)
        {
            var witnesses = audit.Result.Certificate.Properties[name].Witnesses;
            Assert.NotEmpty(witnesses);
            Assert.All(witnesses, witness => Assert.True(IsReal(name, witness, audit), $"\"{witness.Message}\" is false {audit}"));
        }
    }

    [Fact]
    public void Each_basis_and_reserve_agrees_with_how_the_team_chooses()
    {
        foreach (var audit in Audits.Value.Where(audit => audit.Definitions.IsFeasible))
        {
            var (x, definitions) = (audit.Table, audit.Definitions);
            foreach (var row in audit.Result.Assignments.Where(row => row.Team is not null))
            {
                var (p, t) = (x.Participant(row.Participant), x.Team(row.Team));
                if (x.BeforeOffers(audit.Places)[p] != t)
                {
                    Assert.Equal(Basis.EmptySeat, row.Basis);
                    continue;
                }

                var isDrafted =
                    definitions.IsAtMinimum(t) && x.Teams.Any(u => x.Own[p][u] < x.Own[p][t] && x.Mutual(p, u) && definitions.Claims(p, u).Any());
                var tag = definitions.Seat(t)[p].Tag;
                var expected =
                    x.Pinned[p] ? Basis.Pinned
                    : isDrafted ? Basis.Minimum
                    : x.Held[p] == t ? Basis.Current
                    : tag is null ? Basis.Open
                    : Basis.Reserve;
                Assert.Equal((expected, expected == Basis.Reserve ? tag : null), (row.Basis, row.Tag));
            }

            Assert.All(audit.Result.Teams, team =>
                Assert.All(team.Reserves, reserve =>
                    Assert.Equal(definitions.Seat(x.Team(team.Id)).Values.Count(pass => pass.Tag == reserve.Tag), reserve.Filled)
                )
            );
        }
    }

    private static bool IsReal(string name, Witness witness, Audited audit)
    {
        var (x, whole, places, definitions) = (audit.Table, audit.Places, audit.Table.BeforeOffers(audit.Places), audit.Definitions);
        var (p, t) = (x.Participant(witness.Participant), x.Team(witness.Team));
        return name switch
        {
            "participantJustifiedEnvyFree" or "reservesRespected" or "nonWasteful" => x.Own[p][t] < x.Own[p][places[p]]
                && definitions.Claims(p, t).Contains(name),
            "teamJustifiedSdEf1" => definitions.EnviousPairs().Contains((t, x.Team(witness.OtherTeam))),
            "swapStable" or "paretoOptimal" => definitions.Improves([
                .. places.Select(
                    (own, q) => witness.Moves.SingleOrDefault(move => move.Participant == x.People[q].Id) is { } move ? x.Team(move.To) : own
                ),
            ]),
            "withinCaps" => x.Caps.Single(cap => cap.Id == witness.Cap) is var cap && x.TeamsOf(cap).Sum(u => whole.Count(u)) > cap.Quota,
            "withinQuotas" => whole.Count(t) > x.Quotas[t],
            "individuallyRational" => !x.Mutual(p, t) || (x.IsLinked(p) && !definitions.HasAChoiceOfHerLink(p)),
            "linkedStable" => definitions.Blocks(p, witness.Rank.Value),
            "placesKept" => x.Held[p] == t && places[p] != t,
            "minimumsMet" => whole.Count(t) < x.Minimum(t),
            "emptySeatsOffered" => definitions.IsLeftBeside(p, t),
            "closuresJustified" => definitions.IsClosed(t),
            _ => audit.Result.Certificate.Properties.Any(part => part.Key != name && part.Value.Witnesses.Contains(witness)),
        };
    }

    private sealed record Audited(Case Instance, RuleTable Table, int[] Places, MatchingResult Result)
    {
        public RuleDefinitions Definitions => new(Table, Places);

        public override string ToString() => $"for [{string.Join(' ', Table.ToPlaces(Places).Select(team => team ?? "-"))}] in {Instance}";
    }
}
