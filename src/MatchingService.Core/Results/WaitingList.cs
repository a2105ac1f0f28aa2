using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Those who prefer a team to their place and whom it accepts, by its rank of them and then by order.</summary>
public sealed record TeamWaitingList
{
    /// <summary>The team's id.</summary>
    public required string Id { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }

    /// <summary>The same for each reserve, among the holders of its tag. Absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveWaitingList>? Reserves { get; init; }
}

/// <summary>Who waits for one reserve.</summary>
public sealed record ReserveWaitingList
{
    /// <summary>Whom it is for.</summary>
    public required string Tag { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }
}
