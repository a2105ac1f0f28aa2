using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Storage;

namespace MatchingService.Api.Runs.Execution;

/// <summary>Repeats one attempt's steps through trouble that is no fault of the run's: the database's, and memory that others hold.</summary>
internal sealed partial class RunPatience(
    RunAttempt attempt,
    Guid runId,
    Housekeeping housekeeping,
    StorageHealth health,
    ILogger logger,
    CancellationToken shutdown
)
{
    // The heap runs out for everyone at once, so it cannot be told whose doing it was. Only one that keeps meeting it is to blame.
    private const int MostTimesOutOfMemory = 6;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private int timesOutOfMemory;

    public async Task<T> RepeatAsync<T>(Func<Task<T>> step)
    {
        DatabaseFaultKind? reported = null;
        while (true)
        {
            var pause = Interval;
            try
            {
                return await step();
            }
            catch (ProblemException busy) when (busy.Status == StatusCodes.Status503ServiceUnavailable)
            {
                // Others will give their memory back.
            }
            catch (Exception error) when (MemoryBudget.RanOut(error))
            {
                if (++timesOutOfMemory == MostTimesOutOfMemory)
                {
                    throw ProblemException.TooLarge(
                        $"The server ran out of memory each of the {MostTimesOutOfMemory} times that it tried this run. Give it more, and submit the run again."
                    );
                }

                LogWaiting(logger, runId, "the heap ran out of memory");
                pause = Interval * (1 << (timesOutOfMemory - 1));
            }
            catch (Exception error) when (DatabaseFault.In(error) is { } fault)
            {
                health.Note(fault);
                if (reported != fault.Kind)
                {
                    reported = fault.Kind;
                    await ReportAsync(fault);
                }
            }

            await Task.Delay(pause, shutdown);
        }
    }

    private async Task ReportAsync(DatabaseFault fault)
    {
        LogWaiting(logger, runId, fault.Cause);
        try
        {
            await housekeeping.WithSpareRoomAsync(() => attempt.WaitAsync($"The run is waiting. {fault.Explanation}"), shutdown);
        }
        catch (Exception error) when (DatabaseFault.In(error) is not null)
        {
            // Not even that can be written. The log and the readiness check tell of it.
        }
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} is waiting, and will be tried again: {Cause}")]
    private static partial void LogWaiting(ILogger logger, Guid runId, string cause);
}
