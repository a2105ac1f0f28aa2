using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Runs.Execution;
using MatchingService.Api.Security;
using MatchingService.Api.Storage;
using MatchingService.Api.Telemetry;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Runs;

/// <summary>The caller's runs. Routes reach stored runs only through here, and everything here starts from <see cref="Own"/>.</summary>
internal sealed class OwnedRuns(
    RunsDb db,
    IHttpContextAccessor http,
    RunScheduler scheduler,
    SolvedRuns solved,
    Housekeeping housekeeping,
    MemoryLease lease,
    ServiceMetrics metrics
)
{
    public string Owner { get; } = Owners.Of(http.HttpContext!.User)!;

    public string Caller { get; } = Owners.CallerOf(http.HttpContext!.User);

    private CancellationToken Aborted => http.HttpContext!.RequestAborted;

    private IQueryable<Run> Own
    {
        get
        {
            scheduler.EnsureReady();
            return db.Runs.Where(run => run.Owner == Owner);
        }
    }

    public async Task<RunPage> ListAsync(int page, int pageSize)
    {
        var runs = await Own.OrderByDescending(run => run.CreatedAt)
            .ThenBy(run => run.Id)
            .Skip((page - 1) * pageSize)
            .Take(pageSize)
            .ToListAsync(Aborted);
        return new RunPage
        {
            Items = runs.ConvertAll(RunInfo.Of),
            Page = page,
            PageSize = pageSize,
            Total = await Own.CountAsync(Aborted),
        };
    }

    public async Task<Run> GetAsync(Guid id) => await Own.SingleOrDefaultAsync(run => run.Id == id, Aborted) ?? throw NotFound();

    public Task<List<Run>> FindByKeyAsync(string idempotencyKey)
    {
        // A key that came in quotes may have been stored with them.
        var quoted = IdempotencyKey.Quote(idempotencyKey);
        return Own.Where(run => run.IdempotencyKey == idempotencyKey || run.IdempotencyKey == quoted).ToListAsync(Aborted);
    }

    public async Task<Run> GetSucceededAsync(Guid id)
    {
        var run = await GetAsync(id);
        return run.Status == RunStatus.Succeeded
            ? run
            : throw new ProblemException(
                StatusCodes.Status409Conflict,
                run.Status switch
                {
                    RunStatus.Failed => $"The run failed, so it has no result. {run.Error}",
                    RunStatus.Cancelled => "The run was cancelled, so it has no result. Submit it again.",
                    _ => $"The run has not finished. Ask again when its status is \"succeeded\". {run.Error}".TrimEnd(),
                }
            );
    }

    public async Task<RunBody> GetBodyAsync(Guid id, BodyKind kind)
    {
        var run = await (kind == BodyKind.Result ? GetSucceededAsync(id) : GetAsync(id));
        lease.IsForSolvedRun = run.Status == RunStatus.Succeeded;
        return await db.LoadBodyAsync(run.Id, kind, lease, Aborted) ?? throw NotFound();
    }

    public async Task<Run> CancelAsync(Guid id)
    {
        // Whichever node is solving it sees this at its next progress report.
        var stopped = await housekeeping.WithSpareRoomAsync(
            () =>
                Own.Where(run => run.Id == id)
                    .Unfinished()
                    .ExecuteUpdateAsync(
                        set =>
                            set.SetProperty(run => run.Status, RunStatus.Cancelled)
                                .SetProperty(run => run.Error, (string?)null)
                                .SetProperty(run => run.FinishedAt, DateTime.UtcNow),
                        Aborted
                    ),
            Aborted
        );
        if (stopped > 0)
        {
            metrics.RecordComputation("run", "cancelled");
        }

        var run = await GetAsync(id);
        return run.Status == RunStatus.Cancelled
            ? run
            : throw new ProblemException(StatusCodes.Status409Conflict, "The run has already finished. To erase it, delete it.");
    }

    public async Task DeleteAsync(Guid id)
    {
        if (await housekeeping.EraseAsync(Own.Where(run => run.Id == id), Aborted) == 0)
        {
            throw NotFound();
        }

        solved.Forget(id);
    }

    /// <summary>The same for another owner's run as for none, so that ids reveal nothing.</summary>
    public static ProblemException NotFound() =>
        new(StatusCodes.Status404NotFound, "You have no run with this id. It may have been deleted; /api/v1/runs lists yours.");
}
