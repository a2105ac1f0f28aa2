using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Gathers the teams' times and subjects, and everyone's places.</summary>
internal sealed class TimetableBook(IdBook teams, ImportBudget budget, ImportLog log)
{
    private readonly Dictionary<string, string[]> times = [];
    private readonly Dictionary<string, string> subjects = [];
    private readonly Dictionary<string, int> places = [];
    private IdBook? withSubjects;

    /// <summary>What a participant's list may name: the teams, and their subjects.</summary>
    public IdBook Listable => withSubjects ?? teams;

    public IEnumerable<string> SectionsOf(string listed) =>
        teams.Declares(listed) ? [listed] : subjects.Where(team => team.Value == listed).Select(team => team.Key);

    /// <summary>Call it when all teams are declared.</summary>
    public void AddTeams(RawSide? side, List<(string Id, RawList List)> lists)
    {
        var names = side is null ? null : new TimeNames(lists.SelectMany(own => own.List.Facts), side.Sheet, log);
        foreach (var (id, fact) in lists.SelectMany(own => own.List.Facts, (own, fact) => (own.Id, fact)).Where(own => !own.fact.Cell.IsBlank))
        {
            if (
                fact.Role.Kind == RoleKind.Times
                && names!.In(fact).Distinct().ToArray() is [_, ..] own
                && !times.TryAdd(id, own)
                && !times[id].ToHashSet().SetEquals(own)
            )
            {
                log.Fault(side!.Sheet, fact.Cell, $"Team {Wording.Quote(id)} has other times elsewhere. Keep one.");
            }

            // A team that is its own subject needs none, unless it has other sections. The core then says that they must differ.
            if (fact.Role.Kind == RoleKind.Subject && !CellWords.IsNoAnswer(fact.Cell.Text) && teams.Find(fact.Cell.Text) != id)
            {
                subjects[id] = (withSubjects ??= IdBook.Of(teams, budget, log)).Declare(side!.Sheet, fact.Cell)!;
            }
        }
    }

    public void AddParticipants(RawSide side, List<(string Id, RawList List)> lists)
    {
        foreach (
            var (id, fact) in lists
                .SelectMany(own => own.List.Facts, (own, fact) => (own.Id, fact))
                .Where(own => own.fact is { Role.Kind: RoleKind.Places, Cell.IsBlank: false })
        )
        {
            if (Numerals.Seats(fact.Cell.Text) is >= 1 and <= Field.MostPlaces and var wanted)
            {
                places[id] = wanted;
            }
            else
            {
                log.Fault(
                    side.Sheet,
                    fact.Cell,
                    $"The places of {Wording.Quote(id)} are {Wording.Quote(fact.Cell.Text)}. Give a whole number from 1 to {Field.MostPlaces}, or leave it blank."
                );
            }
        }
    }

    /// <param name="request">Without any of this.</param>
    /// <param name="usualPlaces">The form's field.</param>
    /// <param name="timesChosen">How many times people choose for. They get a place at each, unless the form says otherwise.</param>
    public MatchRequest Describe(MatchRequest request, int? usualPlaces, int timesChosen)
    {
        usualPlaces ??= timesChosen > 1 ? Math.Min(timesChosen, Field.MostPlaces) : null;
        foreach (var team in times.Keys.Where(_ => usualPlaces is null && places.Count == 0))
        {
            log.Warn(
                "one-place",
                "Teams that have times, although everyone gets only one place",
                $"Set \"{Form.Places}\" to give each person several.",
                Wording.Quote(team),
                team
            );
        }

        var shares = timesChosen > 0 && request.Teams[0].Quota is null ? EvenShares(request.Participants.Count) : null;
        return request with
        {
            Teams =
                times.Count + subjects.Count == 0
                    ? request.Teams
                    :
                    [
                        .. request.Teams.Select(team =>
                            team with
                            {
                                Times = times.GetValueOrDefault(team.Id),
                                Subject = subjects.GetValueOrDefault(team.Id),
                                Quota = shares?.GetValueOrDefault(team.Id) ?? team.Quota,
                            }
                        ),
                    ],
            Participants =
                places.Count == 0
                    ? request.Participants
                    : [.. request.Participants.Select(person => person with { Places = places.TryGetValue(person.Id, out var own) ? own : null })],
            Options = usualPlaces > 1 ? (request.Options ?? new()) with { Places = usualPlaces } : request.Options,
        };
    }

    /// <summary>As without quotas and with one place, the teams are to be even in size.</summary>
    private Dictionary<string, int> EvenShares(int people)
    {
        var teamsAt = times.Values.SelectMany(own => own).CountBy(time => time).ToDictionary();
        var shares = times.ToDictionary(team => team.Key, team => team.Value.Min(time => (people + teamsAt[time] - 1) / teamsAt[time]));
        foreach (var (team, seats) in shares)
        {
            log.Warn(
                "even-shares",
                "Teams that got an even share of their time's seats, because no file gives any",
                "Add a sheet of the activities with their seats.",
                $"{Wording.Quote(team)} with {Wording.Number(seats)}",
                team
            );
        }

        return shares;
    }
}
