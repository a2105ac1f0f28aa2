namespace MatchingService.Testing;

internal static class Repository
{
    /// <summary>Set by .ci/run, which provides PostgreSQL and Chromium: there a test that would skip fails instead.</summary>
    public static bool ForbidsSkips => Environment.GetEnvironmentVariable("MATCHING_TEST_NO_SKIPS") == "1";

    public static bool RunsLongTests => ForbidsSkips || Environment.GetEnvironmentVariable("MATCHING_TEST_LONG") == "1";

    public static string PathOf(string relative)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "MatchingService.sln")))
        {
            root = root.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return Path.Combine(root.FullName, relative);
    }

    public static string Sample(string name) => File.ReadAllText(PathOf($"samples/{name}.json"));
}
