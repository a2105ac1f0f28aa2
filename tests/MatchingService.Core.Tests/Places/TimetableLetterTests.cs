using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;
using static MatchingService.Core.PassedOverReason;
using static MatchingService.Core.Tests.Oracle.LiteralDraft;

namespace MatchingService.Core.Tests.Places;

public class TimetableLetterTests
{
    [Fact]
    public void Every_fact_in_a_letter_is_true_and_every_better_choice_has_its_reason()
    {
        var (random, seen) = (new RandomPlaces(seed: 71), new HashSet<PassedOverReason>());
        foreach (var drawn in random.Many(2_500))
        {
            var request = random.OneIn(3) ? drawn with { Timetables = random.Edited(drawn) } : drawn;
            var (x, result) = (new LiteralDraft(request), request.Solve());
            var (round, timetables, claimants) = (new Round(request, result), Timetable.Of(result), 0);
            foreach (var person in x.People)
            {
                var (her, own) = (round.Explain(person.Id), timetables[person.Id]);
                int? FirstPickWithLess(string team) =>
                    Enumerable
                        .Range(1, x.PlacesOf(person))
                        .Where(pick =>
                            !PinsOf(person).Contains(own.ElementAtOrDefault(pick - 1))
                            && Rank(person, team) < Rank(person, own.ElementAtOrDefault(pick - 1))
                        )
                        .Select(pick => (int?)pick)
                        .FirstOrDefault();
                Assert.Equal(own, her.Timetable.Select(place => place.Team));
                Assert.Equal(
                    x.Teams.Select(team => team.Id).Except(own).Where(team => FirstPickWithLess(team) is not null).Order(),
                    her.PassedOver.Select(passed => passed.Team).Order()
                );
                Assert.All(her.PassedOver, passed =>
                    Assert.True(
                        passed.Facts.Pick == FirstPickWithLess(passed.Team) && IsTrue(x, timetables, person, passed),
                        $"To {person.Id}: {passed.Message} {request.ToJson()}"
                    )
                );
                Assert.DoesNotMatch(@"\bp\d", her.Message + string.Concat(her.PassedOver.Select(passed => passed.Message)));
                seen.UnionWith(her.PassedOver.Select(passed => passed.Reason));
                claimants += her.PassedOver.Any(passed => passed.Reason == JustifiedClaim) ? 1 : 0;
            }

            // She is told of no claim on a team that a later pick gave her.
            var areInOrder = x.People.All(person =>
                timetables[person.Id].Except(PinsOf(person)).Select(team => Rank(person, team)).ToList() is var ranks
                && ranks.SequenceEqual(ranks.Order())
            );
            Assert.True(
                x.Feasibility(timetables).ContainsValue(false) || !areInOrder || claimants == result.Summary.WrongedParticipants,
                request.ToJson()
            );
        }

        Assert.Equal(
            [
                NotAcceptedByTeam,
                NoSeats,
                FilledByHigherRanked,
                LostTieBreak,
                JustifiedClaim,
                CapFull,
                TeamClosed,
                Late,
                SeatsHeld,
                Clash,
                OtherSection,
                FilledInEarlierPick,
            ],
            seen.Order()
        );
    }

    [Fact]
    public void Shortfalls_and_vacancies_account_for_every_team_and_applicant()
    {
        foreach (var request in new RandomPlaces(seed: 72).Many(1_000))
        {
            var (x, result) = (new LiteralDraft(request), request.Solve());
            var timetables = Timetable.Of(result);
            Assert.Equal(
                x.People.Where(person => timetables[person.Id].Length < x.PlacesOf(person)).Select(person => person.Id).Order(),
                result.Shortfalls.Select(her => her.Participant).Order()
            );
            foreach (var (her, person) in result.Shortfalls.Join(x.People, her => her.Participant, person => person.Id, ValueTuple.Create))
            {
                var others = x.Teams.Select(team => team.Id).Except(timetables[person.Id]).Where(team => Rank(person, team) < Refused).ToList();
                Assert.Equal(others.Count, her.Clashing + her.Refusing + her.Closed + her.Full + her.Free);
                Assert.Equal(others.Count(team => timetables[person.Id].Any(own => x.Clash(own, team))), her.Clashing);
                Assert.InRange(her.Free, 0, others.Count(team => Rank(person, team) == Rank(person, null)));
            }

            foreach (var team in result.Teams.Where(team => team.Vacancy is not null))
            {
                var why = team.Vacancy;
                Assert.Equal(x.People.Count(person => Rank(person, team.Id) < Refused), why.Applicants);
                Assert.Equal((why.Applicants, 0), (team.Members.Count + why.Refused + why.ContentElsewhere + (why.KeptOut ?? 0), why.Claimants));
                Assert.DoesNotContain("linked", why.Message);
            }
        }
    }

    [Fact]
    public void Number_one_on_a_waiting_list_gets_the_next_seat_and_nobody_off_the_list_does()
    {
        var promises = 0;
        foreach (var first in new RandomPlaces(seed: 73, mostPeople: 10).Many(1_200).Select(request => new SolvedRound(request)))
        {
            foreach (var team in first.Result.Teams.Where(team => team.Members.Count == team.Seats))
            {
                var waiting = first.Round.WaitingListOf(team.Id).Waiting.ToList();
                var next = first.Revise(new { keepPlaces = true, teams = new[] { new { id = team.Id, quota = team.Seats + 1 } } });
                var newcomers = next.Result.Teams.Single(own => own.Id == team.Id).Members.Except(team.Members).ToList();
                Assert.Empty(newcomers.Except(waiting));
                if (
                    waiting is [var top, ..]
                    && first.Round.Explain(top).WaitingLists.Single(place => place.Team == team.Id) is { Position: 1, Caveats: [] }
                )
                {
                    Assert.True(newcomers is [var only] && only == top, $"{next}");
                    promises++;
                }
            }
        }

        Assert.InRange(promises, 200, int.MaxValue);
    }

    [Fact]
    public void A_letter_gives_her_timetable_and_each_reason_in_words()
    {
        var round = SolvedRound.Of(DraftTests.Week).Round;
        var (ana, cy) = (round.Explain("ana"), round.Explain("cy"));

        Assert.Equal(
            "You have 2 places. Pick 1 gave you team 'clay pm' ('afternoon'), your choice number 1. Pick 2 gave you team 'chess' ('morning'), your choice number 2.",
            ana.Message
        );
        Assert.Equal("Team 'clay am' is a section of 'clay', and you have another: team 'clay pm'.", ana.PassedOver.Single().Message);
        Assert.StartsWith("You have 1 of your 2 places.", cy.Message);
        Assert.Equal(
            "Team 'clay pm' filled in pick 1, in which you would have taken it. You were considered for the 1 seat that it gave in that pick. Applicants were not ranked. "
                + "The tie was settled by the order of submission: your number is 3, and the last seat went to number 1.",
            cy.PassedOver[1].Message
        );
        Assert.Equal("clay pm", cy.WaitingLists.Single().Team);
    }

    private static bool IsTrue(LiteralDraft x, Dictionary<string, string[]> timetables, Participant person, PassedOver passed)
    {
        var (team, facts, pick) = (passed.Team, passed.Facts, passed.Facts.Pick.Value);
        var (cap, earlier) = (x.CapOf(team), timetables[person.Id].Take(pick - 1).ToList());
        IReadOnlyList<string> contested = facts.GroupsAreOfCap ? cap.Teams : [team];
        int TakenBefore(int own, IEnumerable<string> teams) => teams.Sum(one => Size(x.Before(timetables, own), one));
        bool IsFullBefore(int own) =>
            facts.DecidedBy == DecidedBy.Cap ? TakenBefore(own, cap.Teams) >= cap.Quota : TakenBefore(own, [team]) >= x.Team(team).Quota;
        var rivals = (pick % 2 == 1 ? x.People : x.People.Reverse())
            .Select(other => (Person: other, Team: timetables[other.Id].ElementAtOrDefault(pick - 1)))
            .Where(rival => contested.Contains(rival.Team) && !PinsOf(rival.Person).Contains(rival.Team))
            .Select(rival => (rival.Person, Rank: x.ListedRank(rival.Team, rival.Person)))
            .OrderBy(rival =>
                rival.Rank == Refused ? 2
                : rival.Person.Late ? 1
                : 0
            )
            .ThenBy(rival => rival.Rank)
            .ToList();
        var (own, numbers) = (x.ListedRank(team, person), x.People.Select(other => other.Id).ToList());
        var hasWrittenRanks = facts.ListedRank is not null && facts.Groups.All(group => group.Criteria is null);
        bool StandsSo(SeatGroup group) =>
            group.Count == rivals.Count
            && group.Standing switch
            {
                Standing.AllRankedAbove => rivals.TrueForAll(rival => rival.Rank < own)
                    && (!hasWrittenRanks || (group.LastRank, facts.ListedRank) == (rivals.Max(rival => rival.Rank), own)),
                Standing.AllOnTime => person.Late && rivals.TrueForAll(rival => !rival.Person.Late),
                Standing.OnTimeOrRankedAbove => person.Late && rivals.TrueForAll(rival => !rival.Person.Late || rival.Rank < own),
                Standing.LastLevel => (rivals[^1].Rank, rivals[^1].Person.Late) == (own, person.Late)
                    && (
                        group.LastOrder is not { } last
                        || (numbers[last - 1] == rivals[^1].Person.Id && last < numbers.IndexOf(person.Id) + 1 == (pick % 2 == 1))
                    ),
                _ => passed.Reason == JustifiedClaim,
            };
        return passed.Reason switch
        {
            OtherSection => earlier.Contains(facts.Clash.Team)
                && x.Team(facts.Clash.Team).Subject == facts.Clash.Subject
                && x.Team(team).Subject == facts.Clash.Subject,
            Clash => earlier.Contains(facts.Clash.Team)
                && facts.Clash.Times.Count > 0
                && facts.Clash.Times.All(time => x.Team(team).Times.Contains(time) && x.Team(facts.Clash.Team).Times.Contains(time)),
            _ when earlier.Exists(other => x.Clash(other, team)) => false,
            NotAcceptedByTeam => own == Refused,
            NoSeats => x.Team(team).Quota == 0,
            TeamClosed => x.IsClosed(timetables, team),
            JustifiedClaim => own < Refused,
            FilledInEarlierPick => facts.FilledInPick < pick
                && IsFullBefore(facts.FilledInPick.Value + 1)
                && (!IsFullBefore(facts.FilledInPick.Value) || x.Feasibility(timetables).ContainsValue(false)),
            _ when passed.Message.Contains("before the first pick") => IsFullBefore(1),
            _ => IsFullBefore(pick + 1)
                && (!IsFullBefore(pick) || x.Feasibility(timetables).ContainsValue(false))
                && facts.Groups.Where(group => group.Considered).All(StandsSo),
        };
    }
}
