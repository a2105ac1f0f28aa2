using System.Diagnostics;

namespace MatchingService.Api.Storage;

/// <summary>Remembers a refused write for a few seconds. A disk with room for a probe may still have none for a run.</summary>
internal sealed class StorageHealth
{
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(5);

    private volatile Refusal? latest;

    public DatabaseFault? RecentRefusal => latest is { } refusal && Stopwatch.GetElapsedTime(refusal.At) < Memory ? refusal.Fault : null;

    public void Note(DatabaseFault fault)
    {
        if (fault.Kind != DatabaseFaultKind.Unreachable)
        {
            latest = new Refusal(fault, Stopwatch.GetTimestamp());
        }
    }

    private sealed record Refusal(DatabaseFault Fault, long At);
}
