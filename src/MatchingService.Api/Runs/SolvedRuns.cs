using MatchingService.Api.Capacity;
using MatchingService.Core;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs;

/// <summary>
/// Keeps the runs that were last asked about in memory, since reading one takes as long as solving it did. They count
/// against the memory budget, and give way to any request that needs the room. Check a run's owner before asking here.
/// </summary>
internal sealed class SolvedRuns : IDisposable
{
    // No real owner's name lacks a colon.
    private const string Holder = "solved runs";
    private const int MostKept = 16;
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly Dictionary<Guid, Entry> entries = [];
    private readonly MemoryBudget budget;
    private readonly Timer sweep;

    public SolvedRuns(MemoryBudget budget)
    {
        this.budget = budget;
        budget.Squeeze = MakeRoom;
        sweep = new Timer(_ => DropWhile(entry => entry.LastUsed < DateTime.UtcNow - Idle), null, Idle / 5, Idle / 5);
    }

    /// <summary>An upper estimate of what a solved run holds, its waiting lists included.</summary>
    public static long BytesOf(Instance instance)
    {
        static long OfParties(Roster roster) =>
            Enumerable.Range(0, roster.Count).Sum(party => 200 + (4L * roster.Id(party).Length) + (2L * roster.Name(party)?.Length ?? 0));
        var mostTags = instance.Rules?.Reserves.Max(reserves => reserves.Length) ?? 0;
        return (instance.EntryCount * (instance.Rules is null ? 16 : 28 + (4 * mostTags)))
            + OfParties(instance.Participants)
            + OfParties(instance.Teams);
    }

    /// <summary>Null when it is not kept. Otherwise it stays until the entry is disposed of.</summary>
    public Entry? Borrow(Guid id)
    {
        lock (gate)
        {
            return entries.TryGetValue(id, out var entry) ? entry.Lend() : null;
        }
    }

    /// <summary>As <see cref="Borrow"/>, after keeping it if there is room.</summary>
    public Entry? Keep(Guid id, Explainer explainer, long bytes)
    {
        var most = budget.Total / 3;
        DropWhile(_ => bytes <= most && (entries.Count >= MostKept || entries.Values.Sum(entry => entry.Bytes) + bytes > most));
        if (budget.TryTake(Holder, bytes, most) != MemoryBudget.Answer.Granted)
        {
            return null;
        }

        lock (gate)
        {
            if (!entries.TryAdd(id, new Entry(gate, explainer, bytes)))
            {
                budget.Return(Holder, bytes);
            }

            return entries[id].Lend();
        }
    }

    /// <summary>One that is in use goes at the next sweep. Another node's copy goes once it has been idle.</summary>
    public void Forget(Guid id)
    {
        lock (gate)
        {
            entries.GetValueOrDefault(id)?.LastUsed = DateTime.MinValue;
            DropWhile(entry => entry.LastUsed == DateTime.MinValue);
        }
    }

    public void Dispose() => sweep.Dispose();

    private void MakeRoom(long lacking) => DropWhile(entry => (lacking -= entry.Bytes) + entry.Bytes > 0);

    /// <summary>The longest unused go first.</summary>
    private void DropWhile(Func<Entry, bool> test)
    {
        lock (gate)
        {
            foreach (
                var (id, entry) in entries
                    .Where(kept => kept.Value.Borrowers == 0)
                    .OrderBy(kept => kept.Value.LastUsed)
                    .ToList()
                    .TakeWhile(kept => test(kept.Value))
            )
            {
                entries.Remove(id);
                budget.Return(Holder, entry.Bytes);
            }
        }
    }

    internal sealed class Entry(Lock gate, Explainer explainer, long bytes) : IDisposable
    {
        public Explainer Explainer => explainer;

        public long Bytes => bytes;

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
