using MatchingService.Api.Capacity;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Storage;

internal static class RunQueries
{
    public static IQueryable<Run> Unfinished(this IQueryable<Run> runs) =>
        runs.Where(run => run.Status == RunStatus.Queued || run.Status == RunStatus.Running);

    // The driver holds a copy of its own.
    public static long BytesToLoad(int packedLength) => 2L * packedLength;

    /// <summary>Reserves the memory for a body, and then loads it. Null when the run is gone.</summary>
    public static async Task<RunBody?> LoadBodyAsync(this RunsDb db, Guid runId, BodyKind kind, MemoryLease lease, CancellationToken cancellation)
    {
        var stored = db.Bodies.Where(body => body.RunId == runId && body.Kind == kind);
        lease.Grow(BytesToLoad(await stored.Select(body => body.Gzip.Length).SingleOrDefaultAsync(cancellation)));
        return await stored.SingleOrDefaultAsync(cancellation);
    }
}
