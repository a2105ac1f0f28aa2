namespace MatchingService.Api.Hosting;

internal static class Release
{
    /// <summary>The service and its engine are versioned together.</summary>
    public static string Version { get; } = typeof(Core.Matcher).Assembly.GetName().Version!.ToString(3);
}
