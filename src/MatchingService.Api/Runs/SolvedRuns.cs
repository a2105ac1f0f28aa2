using MatchingService.Api.Capacity;

namespace MatchingService.Api.Runs;

/// <summary>
/// Keeps what was last read of solved runs in memory, since reading one takes as long as solving it did. All who ask
/// while it is being read wait for the one copy. What is kept counts against the memory budget, and gives way to any
/// request that needs the room. Check a run's owner before asking here.
/// </summary>
internal sealed class SolvedRuns : IDisposable
{
    /// <summary>Whom the budget charges. No real owner's name lacks a colon.</summary>
    public const string Holder = "solved runs";

    private const int MostKept = 16;
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly Dictionary<(Guid Run, Type Kind), Entry> entries = [];
    private readonly MemoryBudget budget;
    private readonly Timer sweep;

    // Two runs that were read at once could each take half the budget, and both fail.
    private readonly SemaphoreSlim oneAtATime = new(1);

    public SolvedRuns(MemoryBudget budget)
    {
        this.budget = budget;
        budget.Squeeze = MakeRoom;
        sweep = new Timer(_ => DropWhile(entry => entry.LastUsed < DateTime.UtcNow - Idle), null, Idle / 5, Idle / 5);
    }

    /// <summary>It stays until the entry is disposed of.</summary>
    /// <param name="run">Whose it is.</param>
    /// <param name="read">Is called unless it is kept or being read. It gives what it read, and the bytes that it has charged to <see cref="Holder"/>.</param>
    public Entry Borrow<T>(Guid run, Func<Task<(T Value, long Bytes)>> read)
        where T : class
    {
        lock (gate)
        {
            var key = (run, typeof(T));
            if (!entries.TryGetValue(key, out var entry))
            {
                // The reading is a borrower too, and goes on when whoever asked first has left.
                var fresh = entry = entries[key] = new Entry(gate).Lend();
                fresh.Value = Task.Run(() => ReadAsync(key, fresh, read));
            }

            return entry.Lend();
        }
    }

    /// <summary>One that is in use goes at the next sweep. Another node's copy goes once it has been idle.</summary>
    public void Forget(Guid run)
    {
        lock (gate)
        {
            foreach (var (_, entry) in entries.Where(kept => kept.Key.Run == run))
            {
                entry.LastUsed = DateTime.MinValue;
            }

            DropWhile(entry => entry.LastUsed == DateTime.MinValue);
        }
    }

    public void Dispose() => sweep.Dispose();

    private async Task<object> ReadAsync<T>((Guid, Type) key, Entry entry, Func<Task<(T Value, long Bytes)>> read)
        where T : class
    {
        await oneAtATime.WaitAsync();
        try
        {
            (var value, entry.Bytes) = await read();
            DropWhile(_ => entries.Count > MostKept || entries.Values.Sum(kept => kept.Bytes) > budget.Total / 3);
            return value;
        }
        catch
        {
            lock (gate)
            {
                entries.Remove(key);
            }

            throw;
        }
        finally
        {
            entry.Dispose();
            oneAtATime.Release();
        }
    }

    private void MakeRoom(long lacking) => DropWhile(entry => (lacking -= entry.Bytes) + entry.Bytes > 0);

    /// <summary>The longest unused go first.</summary>
    private void DropWhile(Func<Entry, bool> test)
    {
        lock (gate)
        {
            foreach (
                var (key, entry) in entries
                    .Where(kept => kept.Value.Borrowers == 0)
                    .OrderBy(kept => kept.Value.LastUsed)
                    .ToList()
                    .TakeWhile(kept => test(kept.Value))
            )
            {
                entries.Remove(key);
                budget.Return(Holder, entry.Bytes);
            }
        }
    }

    internal sealed class Entry(Lock gate) : IDisposable
    {
        public Task<object> Value { get; set; } = null!;

        public long Bytes { get; set; }

        public int Borrowers { get; private set; }

        public DateTime LastUsed { get; set; }

        public Entry Lend()
        {
            (Borrowers, LastUsed) = (Borrowers + 1, DateTime.UtcNow);
            return this;
        }

        public void Dispose()
        {
            lock (gate)
            {
                Borrowers--;
            }
        }
    }
}
