using MatchingService.Core;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Api.Tests.Support;

/// <summary>A solver that stays half done until it is released or cancelled, so that a test need not race it.</summary>
internal sealed class HeldSolver
{
    private volatile bool isReleased;

    public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Stopped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Release() => isReleased = true;

    public int[] Solve(Instance instance, SolveWatch watch)
    {
        try
        {
            Started.TrySetResult();
            for (; !isReleased; Thread.Sleep(5))
            {
                watch.Report(0.5);
            }

            return TwoSidedFairSolver.Solve(instance, watch);
        }
        catch (OperationCanceledException)
        {
            Stopped.TrySetResult();
            throw;
        }
    }
}
