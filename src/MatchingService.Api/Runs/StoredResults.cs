using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Storage;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>Lends a request what <see cref="SolvedRuns"/> keeps of the caller's runs. It may be used until the request ends.</summary>
internal sealed class StoredResults(OwnedRuns runs, SolvedRuns solved, MemoryLease lease, IServiceScopeFactory scopes) : IDisposable
{
    // Those who were answered from another run a moment ago still hold it.
    private const int MostTries = 8;
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(250);

    private readonly List<SolvedRuns.Entry> borrowed = [];

    /// <summary>The result without its explanations.</summary>
    public Task<MatchingResult> ResultAsync(Guid id, CancellationToken cancellation) =>
        BorrowAsync(id, (reader, run) => reader.ReadResultAsync(run), cancellation);

    /// <summary>The request with its result.</summary>
    public Task<Round> OpenAsync(Guid id, CancellationToken cancellation) =>
        BorrowAsync(id, (reader, run) => reader.ReadRoundAsync(run), cancellation);

    /// <summary>Gives back all that was borrowed, which may be done before the request ends.</summary>
    public void Dispose()
    {
        borrowed.ForEach(entry => entry.Dispose());
        borrowed.Clear();
        (lease.Borrowed, lease.IsForSolvedRun) = (0, false);
    }

    private async Task<T> BorrowAsync<T>(Guid id, Func<RunReader, Run, Task<(T Value, long Bytes)>> read, CancellationToken cancellation)
        where T : class
    {
        var (run, beside) = (await runs.GetSucceededAsync(id), lease.Held + lease.Borrowed);
        var entry = solved.Borrow(id, () => ReadForAllAsync(reader => read(reader, run), beside));
        borrowed.Add(entry);
        var value = (T)await entry.Value.WaitAsync(cancellation);
        (lease.Borrowed, lease.IsForSolvedRun) = (borrowed.Distinct().Sum(kept => kept.Bytes), true);
        return value;
    }

    /// <summary>In a scope of its own, since it may outlast this request.</summary>
    private async Task<(T Value, long Bytes)> ReadForAllAsync<T>(Func<RunReader, Task<(T Value, long Bytes)>> read, long beside)
    {
        var tries = 0;
        while (true)
        {
            await using var scope = scopes.CreateAsyncScope();
            var own = scope.ServiceProvider.GetRequiredService<MemoryLease>();
            (own.Owner, own.Borrowed) = (lease.Owner, beside);
            try
            {
                var (value, bytes) = await read(scope.ServiceProvider.GetRequiredService<RunReader>());
                return (value, own.HandOver(SolvedRuns.Holder, bytes));
            }
            catch (ProblemException busy) when (busy.Status == StatusCodes.Status503ServiceUnavailable && ++tries < MostTries)
            {
                own.Shrink(own.Held);
                await Task.Delay(BetweenTries);
            }
        }
    }
}
