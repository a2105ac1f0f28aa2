namespace MatchingService.Core;

/// <summary>Runs two independent jobs on two cores, when the instance is large enough to repay the hand-over.</summary>
internal static class SideBySide
{
    private const int FewestEntries = 100_000;

    public static (TFirst, TSecond) Run<TFirst, TSecond>(long entries, Func<TFirst> first, Func<TSecond> second)
    {
        if (entries < FewestEntries)
        {
            return (first(), second());
        }

        // A thread of its own: long work on the pool would stall a host's other requests.
        var elsewhere = Task.Factory.StartNew(second, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return (first(), elsewhere.GetAwaiter().GetResult());
    }
}
