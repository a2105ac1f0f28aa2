using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;
using MatchingService.Core.Rounds;

namespace MatchingService.Core;

/// <summary>A request with its result, for what is asked afterwards. Nothing is solved again. Many threads may use one.</summary>
public sealed class Round
{
    /// <param name="request">What was solved.</param>
    /// <param name="result">What it gave, just now or as it was stored.</param>
    /// <exception cref="InvalidInputException">The request is not valid, or the result is another's.</exception>
    public Round(MatchRequest request, MatchingResult result)
        : this((request ?? throw new ArgumentNullException(nameof(request))).ToInstance(), result, CancellationToken.None) { }

    internal Round(Instance instance, MatchingResult result, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(result);
        var allocation = AllocationIn(result, instance);
        MechanismName = result.Mechanism;
        Explainer = IExplainer.Of(allocation, Mechanism.Find(result.Mechanism ?? ""), cancellation);
    }

    internal IExplainer Explainer { get; }

    /// <summary>For replies and links, which cannot be combined with several places.</summary>
    internal Allocation OnePlaceEach => (Allocation)Allocation;

    internal IAllocation Allocation => Explainer.Allocation;

    internal Instance Instance => Allocation.Instance;

    /// <summary>Null for an allocation that was made elsewhere.</summary>
    internal string? MechanismName { get; }

    /// <summary>Why one participant got nothing better. It names nobody else.</summary>
    /// <exception cref="InvalidInputException">She is unknown.</exception>
    public Explanation Explain(string participant) =>
        Explainer.Explain(IndexOf("An explanation", participant, Instance.Participants, Instance.Teams));

    /// <summary>The ids of those whose place is new in this round, and whose reply is so awaited. They are in submitted order.</summary>
    public IEnumerable<string> Offers() => Instance.Participants.InSubmittedOrder.Where(Allocation.HasNewPlace).Select(Instance.Participants.Id);

    /// <summary>Each team's, in submitted order. They are worked out as they are read.</summary>
    public IEnumerable<TeamWaitingList> WaitingLists() => Instance.Teams.InSubmittedOrder.Select(Explainer.WaitingListOf);

    /// <summary>One team's waiting list.</summary>
    /// <exception cref="InvalidInputException">The team is unknown.</exception>
    public TeamWaitingList WaitingListOf(string team) =>
        Explainer.WaitingListOf(IndexOf("A waiting list", team, Instance.Teams, Instance.Participants));

    /// <summary>The lists that criteria or teams' own lotteries gave: team by team as submitted, and best first. They are worked out as they are read.</summary>
    public IEnumerable<RankedApplicant> Rankings() =>
        CriteriaReport.Of(Instance) is { } report ? Instance.Teams.InSubmittedOrder.SelectMany(team => report.RankingOf(team)) : [];

    /// <summary>Who moved since an earlier round, and what changed in the data.</summary>
    public RoundChanges ChangesSince(Round earlier)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        PlaceChange[] changes =
        [
            .. (earlier.Allocation, Allocation) is (Allocation older, Allocation newer)
                ? PlaceChanges.Between(older, newer)
                : TimetableChanges.Between(earlier.Allocation, Allocation),
        ];
        Effect[] effects = [.. changes.DistinctBy(change => change.Participant).Select(change => change.Effect)];
        int Count(Effect effect) => effects.Count(own => own == effect);
        return new RoundChanges
        {
            Counts = new()
            {
                Better = Count(Effect.Better),
                Worse = Count(Effect.Worse),
                Equal = Count(Effect.Equal),
                Added = Count(Effect.Added),
                Removed = Count(Effect.Removed),
                Unchanged = Instance.Participants.Count - effects.Length + Count(Effect.Removed),
            },
            Changes = changes,
            Data = DataChanges.Between(earlier, this),
        };
    }

    private static IAllocation AllocationIn(MatchingResult result, Instance instance)
    {
        var closed = result.Teams.Where(team => team.Closure is not null).DistinctBy(team => team.Id);
        var isOwn =
            result.Certificate.InstanceSha256 == instance.Sha256
            && result.Assignments.All(row =>
                instance.Participants.Declares(row.Participant) && (row.Team is null || instance.Teams.Declares(row.Team))
            );
        var allocation = isOwn
            ? IAllocation.FromIds(
                instance,
                result.Assignments.Where(row => row.Team is not null).Select(row => (row.Participant, row.Team!)),
                result.Mechanism is null ? null : closed.ToDictionary(team => instance.Teams.IndexOf(team.Id), team => team.Closure!.Had)
            )
            : throw BadInput.At("result", "The result is another request's: their hashes differ. Give the request that was solved, as it was then.");
        return CanonicalForm.HashOf(allocation) == result.Certificate.AllocationSha256
            ? allocation
            : throw BadInput.At("result", "The result's places were changed after it was certified. To have them judged, verify them.");
    }

    internal static int IndexOf(string wanted, string id, Roster side, Roster opposite) =>
        side.IndexOf(id) is var index and >= 0
            ? index
            : throw BadInput.At(side.Kind.Noun, $"{wanted} is asked for {new FaultList().DescribeUnknown(id, side, opposite)}");
}
