using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>
/// A later round pins every place, so only someone who is short of places can move, and only to what fits her timetable.
/// A list has those in the order in which that round would reach them. Each is made when it is first asked for, from any thread.
/// </summary>
internal sealed class TimetableWaitingLists(Timetables timetables, PlaceRefusals refusals) : IWaitingLists
{
    private readonly Instance instance = timetables.Instance;
    private readonly Turn[]?[] ofTeam = new Turn[timetables.Instance.Teams.Count][];

    public TeamWaitingList Describe(int team) =>
        new() { Id = instance.Teams.Id(team), Waiting = TurnsAt(team).Select(turn => instance.Participants.Id(Math.Abs(turn.InOrder))) };

    public WaitingPlace? PlaceOf(int participant, Choice choice)
    {
        var (all, own, rules) = (TurnsAt(choice.Team), TurnOf(participant, choice.RankAtTeam), timetables.Rules);
        if (Array.BinarySearch(all, own) is not (>= 0 and var index))
        {
            return null;
        }

        var isTiedWithNext = index + 1 < all.Length && (all[index + 1].Pick, all[index + 1].Rank) == (own.Pick, own.Rank);
        (WaitingCaveat Caveat, bool Applies)[] caveats =
        [
            (WaitingCaveat.Mechanism, refusals is BestFitRefusals),
            (WaitingCaveat.Cap, rules.CapOf(choice.Team) != RuleBook.None),
            (WaitingCaveat.Minimums, rules.Uses(RuleKinds.Minimum)),
            (WaitingCaveat.Indifferent, isTiedWithNext && choice.Rank == instance.ParticipantLists.NullRank(participant)),
        ];
        return new WaitingPlace
        {
            Team = instance.Teams.Id(choice.Team),
            TeamName = instance.Teams.Name(choice.Team),
            Position = index + 1,
            Reserves = [],
            Caveats = [.. caveats.Where(each => each.Applies).Select(each => each.Caveat)],
            Message = "",
        };
    }

    private Turn TurnOf(int participant, int rank)
    {
        var pick = timetables.Of(participant).Count + 1;
        return new(pick, rank, PickIntakes.TurnOf(participant, pick));
    }

    private Turn[] TurnsAt(int team)
    {
        var lists = instance.TeamLists;
        return ofTeam[team] ??= [
            .. Enumerable
                .Range(lists.Start[team], lists.Start[team + 1] - lists.Start[team])
                .Where(entry => lists.RankByOther[entry] != PreferenceLists.Unacceptable && timetables.IsShort(lists.Other[entry]))
                .Where(entry => refusals.ObstacleTo(lists.Other[entry], team) is null)
                .Select(entry => TurnOf(lists.Other[entry], lists.Rank[entry]))
                .Order(),
        ];
    }

    private readonly record struct Turn(int Pick, int Rank, int InOrder) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => (Pick, Rank, InOrder).CompareTo((other.Pick, other.Rank, other.InOrder));
    }
}
