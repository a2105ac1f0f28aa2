using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>
/// For each team, those whom it accepts and whom a later round could move there, by its rank of them and then by order.
/// A reserve's list is those of them who hold its tag. Each is made when it is first asked for, from any thread.
/// </summary>
/// <param name="allocation">Whose.</param>
/// <param name="mechanism">What made it; null when it was made elsewhere.</param>
internal sealed class WaitingLists(Allocation allocation, Mechanism? mechanism) : IWaitingLists
{
    private readonly Instance instance = allocation.Instance;
    private readonly RuleBook? rules = allocation.Instance.Rules;
    private readonly long[]?[] ofTeam = new long[allocation.Instance.Teams.Count][];
    private readonly long[][]?[] ofReserves = new long[allocation.Instance.Teams.Count][][];

    public TeamWaitingList Describe(int team) =>
        new()
        {
            Id = instance.Teams.Id(team),
            Waiting = Standings(team).Select(IdOf),
            Reserves =
                ReservesAt(team).Length == 0
                    ? null
                    :
                    [
                        .. ReservesAt(team)
                            .Zip(ReserveStandings(team), (reserve, standings) =>
                                new ReserveWaitingList { Tag = instance.Tags.Name(reserve.Tag), Waiting = standings.Select(IdOf) }
                            ),
                    ],
        };

    public WaitingPlace? PlaceOf(int participant, Choice choice)
    {
        var own = StandingOf(participant, choice.RankAtTeam);
        var index = Array.BinarySearch(Standings(choice.Team), own);
        return index < 0
            ? null
            : new WaitingPlace
            {
                Team = instance.Teams.Id(choice.Team),
                TeamName = instance.Teams.Name(choice.Team),
                Position = index + 1,
                Reserves = ReservesAt(choice.Team).Length == 0 ? [] : [.. ReservePositionsOf(own, choice.Team)],
                Caveats = [.. CaveatsTo(participant, choice, index)],
                Message = "",
            };
    }

    // One number that sorts by rank and then by order.
    private static long StandingOf(int participant, int rank) => ((long)rank << 32) + participant;

    private static int ParticipantOf(long standing) => (int)standing;

    private static int RankOf(long standing) => (int)(standing >> 32);

    private IEnumerable<ReservePosition> ReservePositionsOf(long own, int team) =>
        ReservesAt(team)
            .Zip(ReserveStandings(team), (reserve, standings) => (reserve.Tag, Index: Array.BinarySearch(standings, own)))
            .Where(found => found.Index >= 0)
            .Select(found => new ReservePosition { Tag = instance.Tags.Name(found.Tag), Position = found.Index + 1 });

    private IEnumerable<WaitingCaveat> CaveatsTo(int participant, Choice choice, int index)
    {
        var isTiedWithNext = Standings(choice.Team) is var all && index + 1 < all.Length && RankOf(all[index + 1]) == choice.RankAtTeam;
        var isLinked = rules?.LinkOf(participant) is not null;
        (WaitingCaveat Caveat, bool Applies)[] caveats =
        [
            (WaitingCaveat.Mechanism, mechanism is not null && mechanism != Mechanism.TwoSidedFair && mechanism != Mechanism.DeferredAcceptance),
            (WaitingCaveat.Cap, rules is not null && rules.CapOf(choice.Team) != RuleBook.None),
            (WaitingCaveat.Reserves, Array.Exists(ReservesAt(choice.Team), reserve => reserve.Seats > 0)),
            (WaitingCaveat.Minimums, rules?.Uses(RuleKinds.Minimum) == true),
            (WaitingCaveat.OwnLink, isLinked),
            (WaitingCaveat.OtherLinks, !isLinked && isTiedWithNext && rules?.Uses(RuleKinds.Linked) == true),
            (WaitingCaveat.Indifferent, isTiedWithNext && choice.Rank == allocation.OwnRank[participant]),
        ];
        return caveats.Where(own => own.Applies).Select(own => own.Caveat);
    }

    private string IdOf(long standing) => instance.Participants.Id(ParticipantOf(standing));

    private ReservedSeats[] ReservesAt(int team) => rules?.Reserves[team] ?? [];

    private long[][] ReserveStandings(int team) =>
        ofReserves[team] ??= Array.ConvertAll(ReservesAt(team), reserve =>
            Array.FindAll(Standings(team), standing => instance.Tags.IsHeldBy(reserve.Tag, ParticipantOf(standing)))
        );

    private long[] Standings(int team)
    {
        if (ofTeam[team] is { } known)
        {
            return known;
        }

        var (lists, standings) = (instance.TeamLists, new List<long>());
        for (var entry = lists.Start[team]; entry < lists.Start[team + 1]; entry++)
        {
            if (CouldMove(lists.Other[entry], team, lists.RankByOther[entry]))
            {
                standings.Add(StandingOf(lists.Other[entry], lists.Rank[entry]));
            }
        }

        return ofTeam[team] = [.. standings];
    }

    /// <summary>A later round pins linked people who have a place, so their partners can have only the choices that leave them there.</summary>
    private bool CouldMove(int participant, int team, int herRank)
    {
        var (isUnplaced, ownRank) = (allocation.TeamOf[participant] == Allocation.Unplaced, allocation.OwnRank[participant]);
        if (rules?.LinkOf(participant) is not { } link)
        {
            return rules?.IsPinned[participant] != true && (herRank < ownRank || (isUnplaced && herRank == ownRank));
        }

        bool Fits(int member, int own) =>
            member == participant ? own == team : allocation.TeamOf[member] == Allocation.Unplaced || allocation.TeamOf[member] == own;
        return isUnplaced
            && herRank < ownRank
            && link.Choices.Take(ownRank - 1).Any(choice => choice.Length > 0 && link.Members.Zip(choice, Fits).All(fits => fits));
    }
}
