using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>All that the solver needs of an instance.</summary>
internal sealed record Market(PreferenceLists Participants, PreferenceLists Teams, int[] Seats)
{
    public Turns Turns { get; init; } = Turns.Plain(Seats.Length);

    /// <summary>So many participants at the start of the order stand for nobody. The last tie-break leaves them free to move.</summary>
    public int Fillers { get; init; }
}
