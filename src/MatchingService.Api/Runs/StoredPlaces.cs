using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs;

/// <summary>The little of a stored result that is needed to make its allocation again. Parties are known by their rows.</summary>
internal sealed class StoredPlaces
{
    private readonly int[] teamOf;
    private readonly (int Team, int Size)[] closed;

    public StoredPlaces(MatchingResult result)
    {
        var rowOf = result.Teams.Index().ToDictionary(team => team.Item.Id, team => team.Index);
        teamOf = [.. result.Assignments.Select(row => row.Team is null ? Allocation.Unplaced : rowOf[row.Team])];
        closed = [.. result.Teams.Where(team => team.Closure is not null).Select(team => (rowOf[team.Id], team.Closure!.Had))];
    }

    public Allocation In(Instance instance)
    {
        var indexOf = instance.Teams.InSubmittedOrder;
        var places = Array.ConvertAll(instance.Participants.RowOf, row =>
            teamOf[row] == Allocation.Unplaced ? Allocation.Unplaced : indexOf[teamOf[row]]
        );
        return new Allocation(instance, places) { SizeWhenClosed = closed.ToDictionary(team => indexOf[team.Team], team => team.Size) };
    }
}
