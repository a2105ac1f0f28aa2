using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>All that the solver needs of an instance.</summary>
internal sealed record Market(PreferenceLists Participants, PreferenceLists Teams, int[] Seats);
