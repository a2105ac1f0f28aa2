using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>Who got the seats of a team, or of a cap, in one pick.</summary>
/// <param name="Held">Seats that were pinned.</param>
/// <param name="Before">Those that were gone when the pick began, the pinned among them.</param>
/// <param name="Count">Those that went in it.</param>
/// <param name="Last">The worst of those, by rank and then by the order of that pick.</param>
/// <param name="LastOnTime">Likewise, among those who are not late.</param>
/// <param name="LatestBefore">The latest earlier pick in which a seat went; 0 for none.</param>
internal readonly record struct PickIntake(int Held, int Before, int Count, Place? Last, Place? LastOnTime, int LatestBefore)
{
    public int After => Before + Count;
}

/// <summary>Sorts members by their picks. Each team or cap is done when it is first asked for, from any thread.</summary>
internal sealed class PickIntakes(Timetables timetables)
{
    private readonly PickIntake[]?[] ofTeam = new PickIntake[timetables.Instance.Teams.Count][];
    private readonly PickIntake[]?[] ofCap = new PickIntake[timetables.Instance.Caps.Count][];

    /// <summary>Lower comes first. The order runs backwards in even picks.</summary>
    public static int TurnOf(int participant, int pick) => pick % 2 == 1 ? participant : -participant;

    public PickIntake At(int team, int pick) => Of(ofTeam[team] ??= Sort(timetables.In(team)), pick);

    public PickIntake InCap(int cap, int pick) => Of(ofCap[cap] ??= Sort([.. timetables.Rules.Caps[cap].Teams.SelectMany(timetables.In)]), pick);

    /// <summary>The last pick in which it took anyone, or null.</summary>
    public int? LatestAt(int team) => At(team, int.MaxValue).LatestBefore is var pick and > 0 ? pick : null;

    private static PickIntake Of(PickIntake[] byPick, int pick) => byPick[Math.Min(pick, byPick.Length) - 1];

    private static Place Worse(Place? one, Place other) =>
        one is { } first
        && (first.RankAtTeam, TurnOf(first.Participant, first.Pick)).CompareTo((other.RankAtTeam, TurnOf(other.Participant, other.Pick))) > 0
            ? first
            : other;

    /// <summary>Up to the first pick after which nothing changes.</summary>
    private PickIntake[] Sort(Place[] places)
    {
        var byPick = new PickIntake[places.Select(place => place.Pick).DefaultIfEmpty().Max() + 1];
        foreach (var place in places.Where(place => !place.IsPinned))
        {
            ref var own = ref byPick[place.Pick - 1];
            var lastOnTime = timetables.Rules.IsLate(place.Participant) ? own.LastOnTime : Worse(own.LastOnTime, place);
            own = own with { Count = own.Count + 1, Last = Worse(own.Last, place), LastOnTime = lastOnTime };
        }

        var held = places.Count(place => place.IsPinned);
        for (int index = 0, before = held, latest = 0; index < byPick.Length; index++)
        {
            byPick[index] = byPick[index] with { Held = held, Before = before, LatestBefore = latest };
            (before, latest) = (byPick[index].After, byPick[index].Count > 0 ? index + 1 : latest);
        }

        return byPick;
    }
}
