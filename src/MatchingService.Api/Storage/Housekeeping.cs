using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Storage;

/// <summary>What writing to the database needs beyond its statements. PostgreSQL needs little; <see cref="SqliteHousekeeping"/> does more.</summary>
/// <param name="writers">How many large writes may be under way at once.</param>
internal abstract class Housekeeping(int writers) : IDisposable
{
    private readonly SemaphoreSlim turnstile = new(writers);

    /// <summary>Runs a write that may be large, in its turn.</summary>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> write, CancellationToken cancellation)
    {
        await turnstile.WaitAsync(cancellation);
        try
        {
            return await write();
        }
        finally
        {
            turnstile.Release();
        }
    }

    /// <summary>Called before the database is first used.</summary>
    public virtual void Open() { }

    /// <summary>Runs a write that must succeed even on a full disk, since it frees space or tells of the trouble.</summary>
    public virtual Task<T> WithSpareRoomAsync<T>(Func<Task<T>> write, CancellationToken cancellation) => write();

    /// <summary>Deletes runs with their bodies, and returns how many.</summary>
    public virtual Task<int> EraseAsync(IQueryable<Run> runs, CancellationToken cancellation) => runs.ExecuteDeleteAsync(cancellation);

    /// <summary>Called for each body that is stored.</summary>
    public virtual void NoteStored(RunBody body) { }

    /// <summary>Called every few seconds.</summary>
    public virtual Task TidyAsync(RunsDb db, CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Why a run could not be stored now, if that can be told without storing one. It may also throw the database's error.</summary>
    public abstract Task<DatabaseFault?> ProbeAsync(RunsDb db, CancellationToken cancellation);

    public void Dispose() => turnstile.Dispose();
}

internal sealed class PostgresHousekeeping() : Housekeeping(writers: 4)
{
    public override async Task<DatabaseFault?> ProbeAsync(RunsDb db, CancellationToken cancellation)
    {
        // It changes nothing, but a standby or a read-only account refuses it all the same.
        await db.Runs.Where(run => run.Id == Guid.Empty).ExecuteUpdateAsync(set => set.SetProperty(run => run.Progress, 0), cancellation);
        return null;
    }
}
