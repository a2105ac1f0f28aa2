using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations.Picks;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Explanations;

/// <summary>All that is told of an allocation, with one place each or with several.</summary>
internal interface IExplainer
{
    IAllocation Allocation { get; }

    /// <summary>What made it; null when it was made elsewhere.</summary>
    Mechanism? Mechanism { get; }

    static IExplainer Of(IAllocation allocation, Mechanism? mechanism, CancellationToken cancellation) =>
        allocation is Timetables || mechanism == Mechanism.BestFit || allocation.Instance.NeedsBestFit
            ? new TimetableExplainer(allocation, mechanism)
            : new Explainer(new Review((Allocation)allocation, cancellation), mechanism);

    /// <summary>With no preferences, and only so many of the teams that she prefers: an open list can have thousands.</summary>
    Explanation Outline(int participant, int mostTeams);

    Explanation Explain(int participant);

    TeamWaitingList WaitingListOf(int team);

    /// <summary>Those that someone must act on come first.</summary>
    DataWarning[] Warnings();
}
