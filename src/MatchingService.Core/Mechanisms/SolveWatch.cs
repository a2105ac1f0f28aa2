namespace MatchingService.Core.Mechanisms;

/// <summary>Lets a caller stop a mechanism and see how far it has got. Mechanisms call it from every long loop.</summary>
internal sealed class SolveWatch(CancellationToken cancellation)
{
    private volatile float progress;
    private (double Start, double Share) part = (0, 1);

    /// <summary>A rough share of the work done, from 0 to 1. It never falls, and may be read from any thread.</summary>
    public double Progress => progress;

    /// <summary>How often it was asked. A mechanism that seldom asks cannot be stopped, and so a test counts this.</summary>
    public long Looks { get; private set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>Is asked before memory is taken outside the managed heap, for what is needed beyond what it was asked for before. It throws to refuse.</summary>
    public Action<long> Reserve { get; init; } = _ => { };

    public void ThrowIfCancelled()
    {
        Looks++;
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>What is reported from now on is of a match that makes up only this share of the work.</summary>
    public void StartPart(double start, double share)
    {
        part = (start, share);
        Report(0);
    }

    public void Report(double share)
    {
        ThrowIfCancelled();
        Note(share);
    }

    /// <summary>For another thread than the solver's.</summary>
    public void Note(double share)
    {
        share = part.Start + (share * part.Share);
        if (share > progress)
        {
            progress = (float)share;
        }
    }
}
