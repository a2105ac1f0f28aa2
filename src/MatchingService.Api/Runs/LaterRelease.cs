using System.Text.Json;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>
/// Tells a run that needs a later release. Only valid requests are stored, and every release reads all that an earlier
/// one did. So what this node cannot read, a later release has written.
/// </summary>
internal static class LaterRelease
{
    public static string RunWaits { get; } =
        $"The run is waiting. It needs a later release than {Release.Version}, and starts when a node that has one is running.";

    public static T Guard<T>(Func<T> readStored)
    {
        try
        {
            return readStored();
        }
        catch (Exception error) when (error is InvalidInputException or JsonException)
        {
            throw new ProblemException(
                StatusCodes.Status409Conflict,
                $"The run needs a later release than this node's {Release.Version}. Ask a node that has been upgraded. Its /instance and /result can be had here."
            );
        }
    }
}
