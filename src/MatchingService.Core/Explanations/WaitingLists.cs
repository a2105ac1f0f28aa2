using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>
/// For each team, those who prefer it to their place and whom it accepts, by its rank of them and then by order. A
/// reserve's list is those of them who hold its tag. Each is made when it is first asked for, from any thread.
/// </summary>
internal sealed class WaitingLists(Allocation allocation)
{
    private readonly Instance instance = allocation.Instance;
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

    /// <summary>From 1; null when she is not on it.</summary>
    public int? PositionOf(int participant, int team, int rankAtTeam) => PositionIn(Standings(team), participant, rankAtTeam);

    /// <summary>Null when she waits for no reserve there.</summary>
    public ReservePosition[]? ReservePositionsOf(int participant, int team, int rankAtTeam)
    {
        ReservePosition[] positions =
            ReservesAt(team).Length == 0
                ? []
                :
                [
                    .. ReservesAt(team)
                        .Zip(ReserveStandings(team), (reserve, standings) => (reserve.Tag, Position: PositionIn(standings, participant, rankAtTeam)))
                        .Where(own => own.Position is not null)
                        .Select(own => new ReservePosition { Tag = instance.Tags.Name(own.Tag), Position = own.Position!.Value }),
                ];
        return positions.Length == 0 ? null : positions;
    }

    // One number that sorts by rank and then by order.
    private static long StandingOf(int participant, int rank) => ((long)rank << 32) + participant;

    private static int ParticipantOf(long standing) => (int)standing;

    private static int? PositionIn(long[] standings, int participant, int rank) =>
        Array.BinarySearch(standings, StandingOf(participant, rank)) is var index and >= 0 ? index + 1 : null;

    private string IdOf(long standing) => instance.Participants.Id(ParticipantOf(standing));

    private ReservedSeats[] ReservesAt(int team) => instance.Rules?.Reserves[team] ?? [];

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
            // Someone linked may prefer another choice that has her in the same team.
            if (lists.RankByOther[entry] < allocation.OwnRank[lists.Other[entry]] && allocation.TeamOf[lists.Other[entry]] != team)
            {
                standings.Add(StandingOf(lists.Other[entry], lists.Rank[entry]));
            }
        }

        return ofTeam[team] = [.. standings];
    }
}
