namespace MatchingService.Core.Mechanisms;

/// <summary>Lets a caller stop a mechanism and see how far it has got. Mechanisms call it from every long loop.</summary>
internal sealed class SolveWatch(CancellationToken cancellation)
{
    private volatile float progress;

    /// <summary>A rough share of the work done, from 0 to 1. It never falls, and may be read from any thread.</summary>
    public double Progress => progress;

    /// <summary>How often it was asked. A mechanism that seldom asks cannot be stopped, and so a test counts this.</summary>
    public long Looks { get; private set; }

    public void ThrowIfCancelled()
    {
        Looks++;
        cancellation.ThrowIfCancellationRequested();
    }

    public void Report(double share)
    {
        ThrowIfCancelled();
        if (share > progress)
        {
            progress = (float)share;
        }
    }
}
