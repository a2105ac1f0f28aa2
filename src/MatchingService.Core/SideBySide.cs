namespace MatchingService.Core;

/// <summary>Runs independent jobs on two cores, when the instance is large enough to repay the hand-over.</summary>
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

    public static void Run(long entries, Action first, Action second) => Run(entries, () => Done(first), () => Done(second));

    /// <summary>Does a job for each item, in no particular order. Each core takes the next item when it is free.</summary>
    public static void ForEach<T>(long entries, IReadOnlyList<T> items, Action<T> job)
    {
        var taken = -1;
        Run(entries, Work, Work);

        void Work()
        {
            for (int next; (next = Interlocked.Increment(ref taken)) < items.Count; )
            {
                job(items[next]);
            }
        }
    }

    private static bool Done(Action job)
    {
        job();
        return true;
    }
}
