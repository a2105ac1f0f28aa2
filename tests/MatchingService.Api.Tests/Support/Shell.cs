using System.Diagnostics;

namespace MatchingService.Api.Tests.Support;

internal static class Shell
{
    public static async Task<(int ExitCode, string Output)> RunAsync(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true });
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
            .WaitAsync(TimeSpan.FromMinutes(2));
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(output));
    }

    public static async Task ExpectAsync(string program, params string[] args)
    {
        var (exitCode, output) = await RunAsync(program, args);
        Assert.True(exitCode == 0, $"{program} failed: {output}");
    }

    public static Task<(int ExitCode, string Output)> ServiceAsync(params string[] args) =>
        RunAsync("dotnet", [Path.Combine(AppContext.BaseDirectory, "MatchingService.Api.dll"), .. args]);
}

internal sealed class NginxFactAttribute : FactAttribute
{
    public const string Program = "/usr/sbin/nginx";

    public NginxFactAttribute() => Skip = File.Exists(Program) || Repository.ForbidsSkips ? null : $"Needs {Program}. .ci/run installs it.";
}

internal sealed class SmallDiskFactAttribute : FactAttribute
{
    public const string Variable = "MATCHING_TEST_MOUNT";

    public SmallDiskFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable(Variable) == "1" || Repository.ForbidsSkips
                ? null
                : $"Mounts a small disk, which needs root on Linux: set {Variable}=1, or use .ci/run.";
}
