using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The rows of a result with several places, or by best-fit: each place, each team, and who is short.</summary>
/// <param name="allocation">What is reported.</param>
/// <param name="timetables">The same, also where people have one place each.</param>
/// <param name="refusals">Why people are not where they would rather be.</param>
/// <param name="mechanism">Null for an allocation made elsewhere.</param>
internal sealed class TimetableReport(IAllocation allocation, Timetables timetables, PlaceRefusals refusals, Mechanism? mechanism)
{
    private readonly Instance instance = timetables.Instance;
    private readonly RuleBook rules = timetables.Rules;
    private readonly Roster people = timetables.Instance.Participants;

    private Vacancies.Tally[] Tallies => field ??= CountApplicants();

    public Basis? BasisOf(Place place) =>
        place switch
        {
            _ when instance.Rules is null => null,
            { IsPinned: true } => Basis.Pinned,
            _ when allocation is Allocation onePlace && onePlace.HasOfferedSeat(place.Participant) => Basis.EmptySeat,
            _ => rules.HeldAt[place.Participant] == place.Team ? Basis.Current : Basis.Open,
        };

    /// <summary>An empty seat that she was offered has a rank, although she does not list it.</summary>
    public int? RankOf(Place place) => allocation is Allocation onePlace ? onePlace.ReportedRank(place.Participant) : place.ReportedRank;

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
                        Rank = place is null ? null : RankOf(place.Value),
                        Order = person + 1,
                        Basis = place is null ? null : BasisOf(place.Value),
                        Pick = instance.HasSeveralPlaces ? place?.Pick : null,
                    }
            ),
        ];

    public TeamResult AddTo(TeamResult row, int team) =>
        row with
        {
            Cutoff = CutoffOf(team),
            Vacancy = timetables.Size(team) < instance.Seats[team] ? Vacancies.Describe(timetables, team, Tallies[team]) : null,
            Minimum = rules.Minimums[team] > 0 ? rules.Minimums[team] : null,
            Closed = instance.Rules is null ? null : timetables.IsClosed(team),
            Closure = ClosureOf(team),
            Reserves = instance.Rules is null ? null : [],
            Subject = instance.HasSeveralPlaces ? timetables.Book.SubjectNameOf(team) : null,
            Times = instance.HasSeveralPlaces ? timetables.Book.TimeNamesOf(team) : null,
            FilledInPick = timetables.Size(team) < instance.Seats[team] ? null : refusals.LastTakenBy(team)?.Pick,
        };

    public Cutoff? CutoffOf(int team) =>
        timetables.Size(team) >= instance.Seats[team] && refusals.LastTakenBy(team) is { } last
            ? new() { Rank = Math.Min(last.RankAtTeam, instance.TeamLists.Shapes[team].TierCount + 1), Order = last.Participant + 1 }
            : null;

    public Closure? ClosureOf(int team)
    {
        if (!timetables.IsClosed(team))
        {
            return null;
        }

        // Only the draft closes teams one by one.
        var (keptOut, closed) = (Tallies[team].KeptOut ?? [], refusals is PickRefusals ? timetables.SizeWhenClosed : null);
        var closure = new Closure
        {
            Had = closed?.GetValueOrDefault(team) ?? keptOut.GetValueOrDefault(PassedOverReason.TeamClosed),
            Needed = rules.Minimums[team],
            KeptOutByCap = keptOut.GetValueOrDefault(PassedOverReason.CapFull) is var wanting and > 0 ? wanting : null,
            Message = "",
        };
        return closure with
        {
            Message = mechanism == Mechanism.BestFit ? BestFitSentences.Closure(closure) : Sentences.Closure(closure, isMadeHere: closed is not null),
        };
    }

    public Shortfall[]? Shortfalls()
    {
        var inFullCaps = rules.Caps.Where(cap => cap.LoadIn(timetables) >= cap.Quota).SelectMany(cap => cap.Teams).ToHashSet();
        return instance.HasSeveralPlaces
            ? [.. people.InSubmittedOrder.Where(timetables.IsShort).Select(person => ShortfallOf(person, inFullCaps))]
            : null;
    }

    private Shortfall ShortfallOf(int person, HashSet<int> inFullCaps)
    {
        var (clashing, refusing, closed, full, free) = (0, 0, 0, 0, 0);
        foreach (var choice in OwnChoices.OnListOf(instance, person).Where(choice => !timetables.TeamsOf(person).Contains(choice.Team)))
        {
            _ = choice.Team switch
            {
                var team when refusals.ObstacleTo(person, team) is not null => clashing++,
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
            Places = timetables.Book.Wanted[person],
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

        Vacancies.CountWithoutEntries(timetables, tallies);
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
                    PassedOverReason.MixFull or PassedOverReason.KeptApart or PassedOverReason.KeptTogether or PassedOverReason.MostTeams =>
                        PassedOverReason.NotChosen,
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
