using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>
/// Hands out what a match left empty, so that it costs nobody else a seat. In the participant order, each who takes any
/// empty seat gets the best team of her list that has room, or else the earliest that is short of its minimum, or else
/// the earliest. A closed team stays closed.
/// </summary>
internal sealed class EmptySeats
{
    private readonly Instance instance;
    private readonly RuleBook rules;
    private readonly int[] sizes;
    private readonly int[] roomInCaps;

    private EmptySeats(Allocation matched)
    {
        (instance, rules) = (matched.Instance, matched.Instance.Rules!);
        sizes = [.. Enumerable.Range(0, instance.Teams.Count).Select(matched.Size)];
        roomInCaps = Array.ConvertAll(rules.Caps, cap => cap.Quota - cap.LoadIn(matched));
    }

    public static Allocation Fill(Allocation matched, SolveWatch watch) =>
        matched.Instance.Rules!.Uses(RuleKinds.TakesEmptySeat)
            ? new(matched.Instance, new EmptySeats(matched).Fill([.. matched.TeamOf], watch), matched.SizeWhenClosed)
            : matched;

    private int[] Fill(int[] teamOf, SolveWatch watch)
    {
        var withRoom = new Queue<int>(Enumerable.Range(0, sizes.Length).Where(HasRoom));
        var needy = new Queue<int>(withRoom.Where(IsNeedy));
        foreach (
            var participant in Enumerable
                .Range(0, teamOf.Length)
                .Where(person => teamOf[person] == Allocation.Unplaced && rules.TakesEmptySeat(person))
        )
        {
            watch.ThrowIfCancelled();
            var unlisted = rules.HasDeclinedUnlisted(participant) ? [] : Those(needy, IsNeedy).Concat(Those(withRoom, HasRoom));
            teamOf[participant] = instance
                .ParticipantLists.Of(participant)
                .Where(HasRoom)
                .Concat(unlisted)
                .FirstOrDefault(team => !rules.HasDeclined(participant, team), Allocation.Unplaced);
            if (teamOf[participant] != Allocation.Unplaced)
            {
                Seat(teamOf[participant]);
            }
        }

        return teamOf;
    }

    // A team that has once failed the test never passes it again.
    private static IEnumerable<int> Those(Queue<int> teams, Func<int, bool> test)
    {
        while (teams.TryPeek(out var first) && !test(first))
        {
            teams.Dequeue();
        }

        return teams.Where(test);
    }

    private bool HasRoom(int team) =>
        sizes[team] < instance.Seats[team]
        && !rules.IsClosedAt(team, sizes[team])
        && (rules.CapOf(team) == RuleBook.None || roomInCaps[rules.CapOf(team)] > 0);

    private bool IsNeedy(int team) => HasRoom(team) && sizes[team] < rules.Minimums[team] && (sizes[team] > 0 || !rules.IsOptional[team]);

    private void Seat(int team)
    {
        sizes[team]++;
        if (rules.CapOf(team) != RuleBook.None)
        {
            roomInCaps[rules.CapOf(team)]--;
        }
    }
}
