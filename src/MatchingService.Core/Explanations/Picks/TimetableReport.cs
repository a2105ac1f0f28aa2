using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The rows of a result with several places: each place, each team, and who is short.</summary>
internal sealed class TimetableReport(Timetables timetables, PickRefusals refusals)
{
    private readonly Instance instance = timetables.Instance;
    private readonly RuleBook rules = timetables.Instance.Rules!;
    private readonly Roster people = timetables.Instance.Participants;

    private Vacancies.Tally[] Tallies => field ??= CountApplicants();

    public static Basis BasisOf(Place place) => place.IsPinned ? Basis.Pinned : Basis.Open;

    public Assignment[] Assignments() =>
        [
            .. people.InSubmittedOrder.SelectMany(
                person => timetables.Of(person).Select(place => (Place?)place).DefaultIfEmpty(),
                (person, place) =>
                    new Assignment
                    {
                        Participant = people.Id(person),
                        Name = people.Name(person),
                        Team = place is null ? null : instance.Teams.Id(place.Value.Team),
                        Rank = place?.ReportedRank,
                        Order = person + 1,
                        Basis = place is null ? null : BasisOf(place.Value),
                        Pick = place?.Pick,
                    }
            ),
        ];

    public TeamResult AddTo(TeamResult row, int team) =>
        row with
        {
            Cutoff = CutoffOf(team),
            Vacancy = timetables.Size(team) < instance.Seats[team] ? Vacancies.Describe(timetables, team, Tallies[team]) : null,
            Minimum = rules.Minimums[team] > 0 ? rules.Minimums[team] : null,
            Closed = timetables.IsClosed(team),
            Closure = ClosureOf(team),
            Reserves = [],
            Subject = instance.Places!.SubjectNameOf(team),
            Times = instance.Places.TimeNamesOf(team),
            FilledInPick = timetables.Size(team) < instance.Seats[team] ? null : refusals.Intakes.LatestAt(team),
        };

    public Cutoff? CutoffOf(int team) =>
        timetables.Size(team) >= instance.Seats[team]
        && refusals.Intakes.LatestAt(team) is { } pick
        && refusals.Intakes.At(team, pick).Last is { } last
            ? new() { Rank = Math.Min(last.RankAtTeam, instance.TeamLists.Shapes[team].TierCount + 1), Order = last.Participant + 1 }
            : null;

    public Closure? ClosureOf(int team)
    {
        if (!timetables.IsClosed(team))
        {
            return null;
        }

        int KeptOutBy(PassedOverReason reason) => Tallies[team].KeptOut?.GetValueOrDefault(reason) ?? 0;
        var closure = new Closure
        {
            Had = timetables.SizeWhenClosed?.GetValueOrDefault(team) ?? KeptOutBy(PassedOverReason.TeamClosed),
            Needed = rules.Minimums[team],
            KeptOutByCap = KeptOutBy(PassedOverReason.CapFull) is var wanting and > 0 ? wanting : null,
            Message = "",
        };
        return closure with { Message = Sentences.Closure(closure, isMadeHere: timetables.SizeWhenClosed is not null) };
    }

    public Shortfall[] Shortfalls()
    {
        var inFullCaps = rules.Caps.Where(cap => cap.LoadIn(timetables) >= cap.Quota).SelectMany(cap => cap.Teams).ToHashSet();
        return [.. people.InSubmittedOrder.Where(timetables.IsShort).Select(person => ShortfallOf(person, inFullCaps))];
    }

    private Shortfall ShortfallOf(int person, HashSet<int> inFullCaps)
    {
        var (clashing, refusing, closed, full, free) = (0, 0, 0, 0, 0);
        foreach (var choice in OwnChoices.OnListOf(instance, person).Where(choice => !timetables.TeamsOf(person).Contains(choice.Team)))
        {
            _ = choice.Team switch
            {
                var team when refusals.ObstacleTo(person, team, int.MaxValue) is not null => clashing++,
                _ when choice.RankAtTeam == PreferenceLists.Unacceptable => refusing++,
                var team when timetables.IsClosed(team) => closed++,
                var team when timetables.Size(team) >= instance.Seats[team] || inFullCaps.Contains(team) => full++,
                _ => free++,
            };
        }

        var her = new Shortfall
        {
            Participant = people.Id(person),
            Name = people.Name(person),
            Places = instance.Places!.Wanted[person],
            Filled = timetables.Of(person).Count,
            Clashing = clashing,
            Refusing = refusing,
            Closed = closed,
            Full = full,
            Free = free,
            Message = "",
        };
        return her with { Message = TimetableSentences.Shortfall(her) };
    }

    /// <summary>What became of everyone who accepts a team that has room.</summary>
    private Vacancies.Tally[] CountApplicants()
    {
        var (lists, tallies) = (instance.ParticipantLists, new Vacancies.Tally[instance.Teams.Count]);
        for (var person = 0; person < lists.PartyCount; person++)
        {
            for (var entry = lists.Start[person]; entry < lists.Start[person + 1]; entry++)
            {
                if (Choice.At(lists, entry) is var choice && timetables.Size(choice.Team) < instance.Seats[choice.Team])
                {
                    Count(ref tallies[choice.Team], person, choice);
                }
            }
        }

        // Whoever has an open list accepts every team, but has no entry for one that refuses her.
        var open = lists.Shapes.Count(shape => shape.IsOpen);
        for (var team = 0; team < tallies.Length; team++)
        {
            var members = timetables.In(team).Count(place => lists.Shapes[place.Participant].IsOpen && lists.EntryFor(place.Participant, team) < 0);
            tallies[team].Applicants += open - tallies[team].OpenListsSeen;
            tallies[team].Refused += open - tallies[team].OpenListsSeen - members;
        }

        return tallies;
    }

    private void Count(ref Vacancies.Tally tally, int person, Choice choice)
    {
        tally.Applicants++;
        tally.OpenListsSeen += instance.ParticipantLists.Shapes[person].IsOpen ? 1 : 0;
        if (timetables.TeamsOf(person).Contains(choice.Team))
        {
            return;
        }

        if (choice.RankAtTeam == PreferenceLists.Unacceptable)
        {
            tally.Refused++;
        }
        else if (refusals.Lost(person, choice) is { } lost)
        {
            tally.AddWish(
                refusals.ReasonFor(lost) switch
                {
                    PassedOverReason.OtherSection => PassedOverReason.Clash,
                    PassedOverReason.FilledInEarlierPick => PassedOverReason.CapFull,
                    var reason => reason,
                }
            );
        }
        else if (timetables.Of(person).Any(place => place.IsPinned && place.Rank > choice.Rank))
        {
            tally.AddWish(PassedOverReason.Pinned);
        }
        else
        {
            tally.ContentElsewhere++;
        }
    }
}
