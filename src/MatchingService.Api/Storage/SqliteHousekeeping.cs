using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Storage;

/// <summary>
/// Erasing, and living with a full disk, on SQLite. Deleting a run blanks its pages through the write-ahead log. So it
/// needs room on the disk, and the old contents stay readable until the log has been emptied, which a reader can hold up.
/// There is one writer at a time: the driver would block a thread for each that waits.
/// </summary>
internal sealed partial class SqliteHousekeeping(SqliteFolder folder, IOptions<StorageSettings> settings, ILogger<SqliteHousekeeping> logger)
    : Housekeeping(writers: 1)
{
    private const long LeastFreeBytes = 1 << 20;
    private const long LeastSpareBytes = 8 << 20;

    private static readonly TimeSpan PatienceToErase = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PatienceToTidy = TimeSpan.FromMilliseconds(100);

    private readonly SpareRoom spare = new(settings.Value.Folder);

    // The process before this one may have ended with an erasure unfinished.
    private bool logMayHoldErased = true;
    private bool hasWarned;
    private long? largestBody;

    public override void Open()
    {
        folder.Lock();

        // Opening writes a little, and on a full disk the service must still start so that runs can be deleted.
        spare.Release();
        folder.Prepare();
    }

    public override Task<T> WithSpareRoomAsync<T>(Func<Task<T>> write, CancellationToken cancellation) =>
        InTurnAsync(
            async () =>
            {
                try
                {
                    return await write();
                }
                catch (Exception error) when (DatabaseFault.In(error)?.Kind == DatabaseFaultKind.Full)
                {
                    spare.Release();
                    folder.TryEmptyLog(PatienceToTidy);
                    return await write();
                }
            },
            cancellation
        );

    public override Task<int> EraseAsync(IQueryable<Run> runs, CancellationToken cancellation) =>
        WithSpareRoomAsync(
            async () =>
            {
                var erased = await runs.ExecuteDeleteAsync(cancellation);
                if (erased > 0)
                {
                    // Whoever held up the last erasure is probably still there, and other writes wait meanwhile.
                    FinishErasing(hasWarned ? PatienceToTidy : PatienceToErase);
                }

                return erased;
            },
            cancellation
        );

    public override void NoteStored(RunBody body) => largestBody = largestBody is { } largest ? Math.Max(largest, body.Gzip.Length) : null;

    public override Task TidyAsync(RunsDb db, CancellationToken cancellation) =>
        InTurnAsync(
            async () =>
            {
                if (logMayHoldErased)
                {
                    FinishErasing(PatienceToTidy);
                }
                else if (spare.FreeBytes < LeastFreeBytes)
                {
                    // A write that failed for want of space leaves the log holding all that there was.
                    folder.TryEmptyLog(PatienceToTidy);
                }

                // A run has two bodies, and the log may first have to be emptied of as much again.
                largestBody ??= await db.Bodies.MaxAsync(body => (long?)body.Gzip.Length, cancellation) ?? 0;
                spare.GrowTowards(LeastSpareBytes + (4 * largestBody.Value));
                return true;
            },
            cancellation
        );

    public override async Task<DatabaseFault?> ProbeAsync(RunsDb db, CancellationToken cancellation)
    {
        // A trial write would queue behind a large run being stored, and be taken for an outage.
        await db.Runs.AnyAsync(cancellation);
        return spare.FreeBytes < LeastFreeBytes ? DatabaseFault.NoSpaceLeft : null;
    }

    private void FinishErasing(TimeSpan patience)
    {
        logMayHoldErased = !folder.TryEmptyLog(patience);
        if (logMayHoldErased && spare.FreeBytes < LeastFreeBytes)
        {
            spare.Release();
            logMayHoldErased = !folder.TryEmptyLog(patience);
        }

        if (logMayHoldErased && !hasWarned)
        {
            LogHeldUp();
        }
        else if (!logMayHoldErased && hasWarned)
        {
            LogErased();
        }

        hasWarned = logMayHoldErased;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Deleted runs stay readable in the database's files until another program stops reading runs.db, or the disk has room"
    )]
    private partial void LogHeldUp();

    [LoggerMessage(LogLevel.Information, "Deleted runs are now erased from the database's files")]
    private partial void LogErased();
}
