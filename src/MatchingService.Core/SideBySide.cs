namespace MatchingService.Core;

/// <summary>Runs independent jobs on two cores, when the instance is large enough to repay the hand-over.</summary>
internal static class SideBySide
{
    private const int FewestEntries = 100_000;

    /// <summary>Gives a way to wait for the job's result. For a small instance the job is only done then.</summary>
    public static Func<T> Start<T>(long entries, Func<T> job)
    {
        // A thread of its own: long work on the pool would stall a host's other requests.
        return entries < FewestEntries
            ? job
            : Task.Factory.StartNew(job, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).GetAwaiter().GetResult;
    }

    public static (TFirst, TSecond) Run<TFirst, TSecond>(long entries, Func<TFirst> first, Func<TSecond> second)
    {
        var waitForSecond = Start(entries, second);
        return (first(), waitForSecond());
    }

    public static void Run(long entries, Action first, Action second) => Run(entries, () => Done(first), () => Done(second));

    /// <summary>Does a job for each item, in no particular order. Each core takes the next item when it is free.</summary>
    public static void ForEach<T>(long entries, IReadOnlyList<T> items, Action<T> job)
    {
        var taken = -1;
        Run(entries, Work, Work);

        void Work()
        {
            while (Interlocked.Increment(ref taken) is var next && next < items.Count)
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
