using static MatchingService.BestFit.Tests.Definitions;
using static MatchingService.Core.PassedOverReason;

namespace MatchingService.BestFit.Tests;

public class LetterTests
{
    [Fact]
    public void Every_better_choice_has_a_reason_that_is_true()
    {
        var seen = new HashSet<PassedOverReason>();
        foreach (var request in new RandomRequests(seed: 4, mostTeams: 5, mostPeople: 7).Many(1_500).Select(BestFitTests.WithNothingHeld))
        {
            var (x, result) = (new Definitions(request), request.Solve());
            var (round, places) = (new Round(request, result), PlacesIn(result));
            foreach (var person in request.Participants)
            {
                var (her, own) = (round.Explain(person.Id), places[person.Id]);
                var worst = own.Length < request.Options.Places ? int.MaxValue : own.Max(team => Rank(person, team));
                var better = request.Teams.Select(team => team.Id).Except(own).Where(team => Rank(person, team) < worst);

                Assert.Equal(better.Order(), her.PassedOver.Select(passed => passed.Team).Order());
                Assert.All(her.PassedOver, passed =>
                    Assert.True(IsTrue(request, x, places, person, passed), $"To {person.Id}: {passed.Message} {request.ToJson()}")
                );
                Assert.DoesNotMatch(@"\bp\d", her.Message + string.Concat(her.PassedOver.Select(passed => passed.Message)));
                Assert.Contains("honest lists are not always safe", her.Message);
                Assert.All(her.WaitingLists, place => Assert.Contains("not a promise", place.Message));
                seen.UnionWith(her.PassedOver.Select(passed => passed.Reason));
            }
        }

        Assert.Equal(
            [NotAcceptedByTeam, NoSeats, CapFull, TeamClosed, Clash, OtherSection, MixFull, KeptApart, KeptTogether, MostTeams, NotChosen],
            seen.Order()
        );
    }

    private static bool IsTrue(MatchRequest request, Definitions x, Dictionary<string, string[]> places, Participant person, PassedOver passed)
    {
        var (team, facts, size) = (x.Team(passed.Team), passed.Facts, Size(places, passed.Team));
        var cap = request.Caps.SingleOrDefault(one => one.Id == facts.Cap?.Id && one.Teams.Contains(team.Id));
        IEnumerable<string> OthersIn(IEnumerable<IReadOnlyList<string>> groups) =>
            groups.Where(group => group.Contains(person.Id)).SelectMany(group => group).Except([person.Id]);
        return passed.Reason switch
        {
            NotAcceptedByTeam => !x.Accepts(team.Id, person),
            NoSeats => team.Quota == 0,
            Clash or OtherSection => places[person.Id].Contains(facts.Clash.Team) && x.Clash(facts.Clash.Team, team.Id),
            TeamClosed => size == 0
                && x.MayClose(team)
                && facts.Closure.Had >= team.Minimum == passed.Message.Contains("leaves it empty", StringComparison.Ordinal),
            CapFull => cap.Teams.Sum(one => Size(places, one)) == cap.Quota,
            MostTeams => size == 0 && cap.Teams.Count(one => Size(places, one) > 0) == cap.MostTeams,
            MixFull => x.MixOf(team.Id).Contains(facts.Mix)
                && person.Tags.Contains(facts.Mix.Tag)
                && x.Holders(places, team.Id, facts.Mix.Tag) == facts.Mix.AtMost,
            KeptApart => OthersIn(request.Apart).Any(other => places[other].Contains(team.Id)),
            KeptTogether => OthersIn(request.Together).Select(x.Person).Any(other => Rank(other, team.Id) is null || !x.Accepts(team.Id, other)),
            _ => x.Accepts(team.Id, person) && passed.Message.Contains(size < team.Quota ? "has a free seat" : "is full", StringComparison.Ordinal),
        };
    }
}
