using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Certificates.Picks;

/// <summary>The properties of timetables that concern each person's places as a whole.</summary>
internal sealed class TimetableFeasibility(Timetables timetables)
{
    private readonly Instance instance = timetables.Instance;
    private readonly Roster teams = timetables.Instance.Teams;
    private readonly Roster people = timetables.Instance.Participants;

    /// <summary>Those in a team that they do not accept, and those who lost a held place.</summary>
    public int[] Wronged =>
        [
            .. timetables
                .All.Where(place => place.Rank == PreferenceLists.Unacceptable)
                .Select(place => place.Participant)
                .Union(LostPlaces().Select(lost => lost.Participant)),
        ];

    public Finding CheckIndividuallyRational() =>
        Finding.Of(timetables.All.Where(place => Math.Max(place.Rank, place.RankAtTeam) == PreferenceLists.Unacceptable), place =>
            Describe(place, $"but {Feasibility.WhoRefuses(place.Rank, place.RankAtTeam)}")
        );

    public Finding CheckTimetablesValid() =>
        Finding.Of(Clashes(), clash =>
            clash.Obstacle is { } obstacle ? DescribeClash(clash.Place, obstacle.Team, obstacle.Time) : DescribeExcess(clash.Place)
        );

    public Finding CheckPlacesKept() => Finding.Of(LostPlaces(), DescribeLost);

    private Witness DescribeLost((int Participant, int Team) lost) =>
        new()
        {
            Participant = people.Id(lost.Participant),
            Team = teams.Id(lost.Team),
            Message = $"Participant {people.Label(lost.Participant)} is pinned to team {teams.Label(lost.Team)}, but is not in it.",
        };

    private IEnumerable<(int Participant, int Team)> LostPlaces() =>
        from person in Enumerable.Range(0, people.Count)
        where timetables.Rules.IsPinned[person]
        from team in timetables.Rules.HeldBy(person).ToArray()
        where !timetables.TeamsOf(person).Contains(team)
        select (person, team);

    /// <summary>A place that has no obstacle is one too many.</summary>
    private IEnumerable<(Place Place, (int Team, int? Time)? Obstacle)> Clashes()
    {
        var occupancy = new Occupancy(timetables.Book);
        foreach (var place in timetables.All)
        {
            if (place.Pick == 1)
            {
                occupancy.Clear();
            }

            if (occupancy.ObstacleTo(place.Team) is var obstacle && (obstacle is not null || place.Pick > timetables.Book.Wanted[place.Participant]))
            {
                yield return (place, obstacle);
            }

            occupancy.Take(place.Team);
        }
    }

    private Witness DescribeExcess(Place place) =>
        Describe(place, $"but may have only {Wording.Count(timetables.Book.Wanted[place.Participant], "place")}");

    private Witness DescribeClash(Place place, int other, int? time)
    {
        var shared = time is null
            ? $"is also a section of {Wording.Quote(timetables.Book.SubjectNameOf(other)!)}"
            : $"also takes up {Wording.Quote(timetables.Book.TimeNames[time.Value])}";
        return Describe(place, $"and in team {teams.Label(other)}, which {shared}") with { OtherTeam = teams.Id(other) };
    }

    private Witness Describe(Place place, string ending) =>
        new()
        {
            Participant = people.Id(place.Participant),
            Team = teams.Id(place.Team),
            Pick = instance.HasSeveralPlaces ? place.Pick : null,
            Message = $"Participant {people.Label(place.Participant)} is in team {teams.Label(place.Team)}, {ending}.",
        };
}
