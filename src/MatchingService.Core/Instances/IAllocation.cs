using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Instances;

/// <summary>What can be asked of who goes where, whether each person has one place or several.</summary>
internal interface IAllocation
{
    Instance Instance { get; }

    /// <summary>How many members each team had when a mechanism closed it. It is told in results; no certificate relies on it.</summary>
    IReadOnlyDictionary<int, int>? SizeWhenClosed { get; }

    /// <summary>Only from best-fit, when it has just been solved.</summary>
    Optimality? Optimality { get; }

    /// <summary>For every place, its holder's rank of it.</summary>
    IEnumerable<int> Ranks { get; }

    /// <summary>In the order of her picks.</summary>
    ReadOnlySpan<int> TeamsOf(int participant);

    /// <summary>Best first: by the team's rank, then by participant order.</summary>
    ReadOnlySpan<int> Members(int team);

    int Size(int team);

    /// <summary>How she judges what she has. Lower is better.</summary>
    long CostTo(int participant);

    /// <summary>Whether she has a place that she did not hold already.</summary>
    bool HasNewPlace(int participant);

    /// <summary>For ids that have passed <see cref="IdRules.CheckAllocation"/>.</summary>
    static IAllocation FromIds(
        Instance instance,
        IEnumerable<(string Participant, string Team)> places,
        IReadOnlyDictionary<int, int>? sizeWhenClosed = null
    ) => instance.HasSeveralPlaces ? Timetables.FromIds(instance, places, sizeWhenClosed) : Allocation.FromIds(instance, places, sizeWhenClosed);
}
