using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Telemetry;

namespace MatchingService.Api.Matchings;

/// <summary>
/// Sends an answer that is worked out as it is written, such as letters or many explanations. That is computing, so it
/// happens inside the gate and the time limit. Waiting for the client to read is not.
/// </summary>
internal sealed partial class AnswerSender(MemoryLease lease, ServiceMetrics metrics, ILogger<AnswerSender> logger)
{
    public const string Writing = "write";

    public Task SendJsonAsync<T>(SolveTurn turn, HttpResponse response, T answer)
    {
        response.ContentType = "application/json; charset=utf-8";
        return SendAsync(turn, response, (body, timed) => JsonSerializer.SerializeAsync(body, answer, ApiJson.Options, timed));
    }

    /// <param name="turn">It is ended here.</param>
    /// <param name="response">Where it goes.</param>
    /// <param name="write">Makes the answer.</param>
    /// <param name="addHeaders">Is called inside the turn before the first byte is sent, and told whether all has been written.</param>
    public async Task SendAsync(
        SolveTurn turn,
        HttpResponse response,
        Func<Stream, CancellationToken, Task> write,
        Action<bool, CancellationToken>? addHeaders = null
    )
    {
        var (before, hasBegun) = (turn.Elapsed, false);
        Task Send(Stream part) => part.CopyToAsync(response.Body, response.HttpContext.RequestAborted);
        async Task Begin(bool isWhole) =>
            hasBegun =
                hasBegun
                || await turn.RunAsync(timed =>
                {
                    addHeaders?.Invoke(isWhole, timed);
                    return true;
                });
        await using var outbox = new Outbox(lease, async part =>
        {
            await Begin(isWhole: false);
            await turn.StepAsideAsync(() => Send(part));
        });
        try
        {
            await turn.WriteAsync(timed => write(outbox, timed));
            await Begin(isWhole: true);
        }
        catch (ProblemException stopped) when (response.HasStarted)
        {
            LogCutShort(stopped.Message);
            throw;
        }
        finally
        {
            metrics.RecordStage(Writing, turn.Elapsed - before);
            turn.Dispose();
        }

        await using var rest = outbox.Take();
        await Send(rest);
    }

    [LoggerMessage(LogLevel.Warning, "An answer was cut short: {Cause}")]
    private partial void LogCutShort(string cause);
}
