using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances.Places;

/// <summary>One of the places that a participant has.</summary>
/// <param name="Participant">Whose.</param>
/// <param name="Team">Where.</param>
/// <param name="Pick">Which of her places it is, from 1.</param>
/// <param name="Rank">Hers of the team.</param>
/// <param name="RankAtTeam">The team's of her.</param>
/// <param name="IsPinned">Then its seat was taken before any pick.</param>
internal readonly record struct Place(int Participant, int Team, int Pick, int Rank, int RankAtTeam, bool IsPinned)
{
    /// <summary>None when she does not accept the team.</summary>
    public int? ReportedRank => Rank == PreferenceLists.Unacceptable ? null : Rank;
}

/// <summary>Who goes where, with any number of places each. They need not be fair, acceptable or free of clashes.</summary>
internal sealed class Timetables : IAllocation
{
    private readonly int[] start;
    private readonly int[] teams;
    private readonly Place[] places;
    private readonly Place[][] placesIn;
    private readonly int[][] members;

    /// <param name="instance">Whose.</param>
    /// <param name="teamsOf">For each participant, in the order of her picks. Her pinned places are put first.</param>
    /// <param name="sizeWhenClosed">Null when it was made elsewhere.</param>
    public Timetables(Instance instance, IReadOnlyList<IReadOnlyCollection<int>> teamsOf, IReadOnlyDictionary<int, int>? sizeWhenClosed)
    {
        (Instance, SizeWhenClosed, start) = (instance, sizeWhenClosed, new int[teamsOf.Count + 1]);
        (Rules, Book) = (RuleBook.OrEmpty(instance), PlaceBook.OrPlain(instance));
        places = new Place[teamsOf.Sum(own => own.Count)];
        for (var participant = 0; participant < teamsOf.Count; participant++)
        {
            var (pins, next) = (Rules.IsPinned[participant] ? Rules.HeldBy(participant).ToArray() : [], start[participant]);
            foreach (var team in pins is [] ? teamsOf[participant] : pins.Intersect(teamsOf[participant]).Union(teamsOf[participant]))
            {
                places[next++] = PlaceOf(participant, team, next - start[participant], pins.Contains(team));
            }

            start[participant + 1] = next;
        }

        teams = Array.ConvertAll(places, place => place.Team);
        var byTeam = places.ToLookup(place => place.Team);
        placesIn = [.. Enumerable.Range(0, instance.Teams.Count).Select(team => byTeam[team].OrderBy(place => place.RankAtTeam).ToArray())];
        members = Array.ConvertAll(placesIn, own => Array.ConvertAll(own, place => place.Participant));
    }

    public Instance Instance { get; }

    public IReadOnlyDictionary<int, int>? SizeWhenClosed { get; }

    public Optimality? Optimality { get; init; }

    public RuleBook Rules { get; }

    public PlaceBook Book { get; }

    /// <summary>By participant, and then by pick.</summary>
    public IReadOnlyList<Place> All => places;

    public IEnumerable<int> Ranks => places.Select(place => place.Rank);

    /// <summary>One place each is a timetable too.</summary>
    public static Timetables Of(IAllocation allocation) =>
        allocation as Timetables
        ?? new(
            allocation.Instance,
            [.. Enumerable.Range(0, allocation.Instance.Participants.Count).Select(person => allocation.TeamsOf(person).ToArray())],
            allocation.SizeWhenClosed
        );

    public static Timetables FromIds(
        Instance instance,
        IEnumerable<(string Participant, string Team)> places,
        IReadOnlyDictionary<int, int>? sizeWhenClosed
    )
    {
        List<int>[] teamsOf = [.. Enumerable.Range(0, instance.Participants.Count).Select(_ => new List<int>())];
        foreach (var (participant, team) in places)
        {
            teamsOf[instance.Participants.IndexOf(participant)].Add(instance.Teams.IndexOf(team));
        }

        return new(instance, teamsOf, sizeWhenClosed);
    }

    public ArraySegment<Place> Of(int participant) => new(places, start[participant], start[participant + 1] - start[participant]);

    /// <summary>In the order of <see cref="Members"/>.</summary>
    public Place[] In(int team) => placesIn[team];

    public ReadOnlySpan<int> TeamsOf(int participant) => teams.AsSpan(start[participant]..start[participant + 1]);

    public ReadOnlySpan<int> Members(int team) => members[team];

    public int Size(int team) => members[team].Length;

    /// <summary>More places are better, and then a lower sum of ranks. A team that she does not accept is worse than none.</summary>
    public static long CostOf(IEnumerable<int> ranks) => ranks.Sum(rank => rank == PreferenceLists.Unacceptable ? rank : rank - (1L << 40));

    public long CostTo(int participant) => CostOf(Of(participant).Select(place => place.Rank));

    public bool HasNewPlace(int participant) => Of(participant) is [.., { IsPinned: false }];

    public bool IsShort(int participant) => Of(participant).Count < Book.Wanted[participant];

    public bool IsClosed(int team) => Rules.IsClosedAt(team, Size(team));

    /// <summary>Whether she gave a list, and it does not name that team.</summary>
    public bool IsOffList(Place place) =>
        Instance.ParticipantLists.Shapes[place.Participant] is { IsOmitted: false } list && place.Rank > list.TierCount;

    private Place PlaceOf(int participant, int team, int pick, bool isPinned)
    {
        var (lists, entry) = (Instance.ParticipantLists, Instance.ParticipantLists.EntryFor(participant, team));
        var rankAtTeam =
            entry >= 0 ? lists.RankByOther[entry]
            : Instance.TeamLists.EntryFor(team, participant) is var theirs and >= 0 ? Instance.TeamLists.Rank[theirs]
            : RuledLists.RankWithoutEntry(Instance, team, participant);
        return new(participant, team, pick, entry >= 0 ? lists.Rank[entry] : Instance.RankOfPlace(participant, team), rankAtTeam, isPinned);
    }
}
