using System.Diagnostics;
using Npgsql;

namespace MatchingService.Api.Tests.Support;

/// <summary>The PostgreSQL server that .ci/run starts, or any other that the environment names.</summary>
internal static class Postgres
{
    public const string ServerVariable = "MATCHING_TEST_POSTGRES";
    public const string ControlVariable = "MATCHING_TEST_POSTGRES_CONTROL";

    /// <summary>Makes an empty database, and returns the setting that selects it.</summary>
    public static string NewDatabaseSetting()
    {
        var server = Environment.GetEnvironmentVariable(ServerVariable) ?? throw new InvalidOperationException($"{ServerVariable} is not set.");
        var name = $"matching_test_{Guid.NewGuid():N}";
        using var connection = new NpgsqlConnection($"{server};Pooling=false");
        connection.Open();
        using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        create.ExecuteNonQuery();
        return $"Storage:Postgres={server};Database={name}";
    }

    /// <summary>The same, with what this script stores.</summary>
    public static async Task<string> RestoreAsync(string script)
    {
        var setting = NewDatabaseSetting();
        await using var source = NpgsqlDataSource.Create(setting.Split('=', 2)[1]);
        await using var restore = source.CreateCommand(await File.ReadAllTextAsync(script));
        await restore.ExecuteNonQueryAsync();
        return setting;
    }

    public static async Task WhileDownAsync(Func<Task> test)
    {
        await ControlAsync("stop");
        try
        {
            await test();
        }
        finally
        {
            await ControlAsync("start");
        }
    }

    private static async Task ControlAsync(string verb)
    {
        using var control = Process.Start("sh", ["-c", $"{Environment.GetEnvironmentVariable(ControlVariable)} {verb}"]);
        await control.WaitForExitAsync();
        Assert.Equal(0, control.ExitCode);
    }
}

internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute(bool restarts = false)
    {
        var needed = restarts ? Postgres.ControlVariable : Postgres.ServerVariable;
        if (Environment.GetEnvironmentVariable(needed) is null && !Repository.ForbidsSkips)
        {
            Skip = $"Needs PostgreSQL: set {needed} as docs/development.md says, or use .ci/run.";
        }
    }
}

internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute(bool isLong = false) =>
        Skip =
            OperatingSystem.IsWindows() ? "Needs signals and links as Unix has them."
            : isLong ? LongFactAttribute.Reason
            : null;
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? LongFactAttribute.Reason : "Needs /proc and /dev/full, which only Linux has.";
}

/// <summary>Tests that start processes or stop the database run alone.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
