using System.Text.Json.Serialization;
using MatchingService.Core.Explanations;

namespace MatchingService.Api.Runs;

/// <summary>Who waits for each team.</summary>
internal sealed record RunWaitingLists
{
    /// <summary>One for each team that was asked for.</summary>
    public required IEnumerable<TeamWaitingList> Teams { get; init; }
}

/// <summary>Those who prefer a team to their place and whom it accepts, by its rank of them and then by order.</summary>
internal sealed record TeamWaitingList
{
    /// <summary>The team's id.</summary>
    public required string Id { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }

    /// <summary>The same for each reserve, among the holders of its tag. Absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveWaitingList>? Reserves { get; init; }

    public static TeamWaitingList Of(Explainer explainer, int team)
    {
        var (lists, instance) = (explainer.WaitingLists, explainer.Allocation.Instance);
        ReserveWaitingList[] reserves =
        [
            .. lists
                .OfReserves(team)
                .Select(reserve => new ReserveWaitingList { Tag = reserve.Tag, Waiting = reserve.Waiting.Select(instance.Participants.Id) }),
        ];
        return new()
        {
            Id = instance.Teams.Id(team),
            Waiting = lists.Of(team).Select(instance.Participants.Id),
            Reserves = reserves.Length == 0 ? null : reserves,
        };
    }
}

/// <summary>Who waits for one reserve.</summary>
internal sealed record ReserveWaitingList
{
    /// <summary>Whom it is for.</summary>
    public required string Tag { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }
}
