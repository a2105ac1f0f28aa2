using System.Data.Common;
using MatchingService.Api.Hosting;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Storage;

/// <summary>
/// The embedded database's folder, held by one process at a time: two schedulers on one file would run a job twice.
/// The runs and the scheduler have a file each, so that neither waits for the other's lock.
/// </summary>
internal sealed class SqliteFolder(IOptions<StorageSettings> settings) : IDisposable
{
    private FileStream? held;

    public static string RunsConnection(StorageSettings settings) => Connection(settings, "runs.db");

    public static string JobsConnection(StorageSettings settings) => Connection(settings, "jobs.db");

    public void Open()
    {
        var folder = settings.Value.Folder;
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            held = new FileStream(Path.Combine(folder, "service.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            Execute(JobsConnection(settings.Value), "PRAGMA journal_mode=WAL");

            // EF Core's migration lock is a table, which a process killed while migrating would leave locked for ever.
            Execute(RunsConnection(settings.Value), "PRAGMA journal_mode=WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new StartupException(
                $"The data folder {folder} cannot be used: {error.Message} If another copy of the service has it, stop that one. "
                    + "Otherwise set Storage:Directory to a writable folder, or Storage:Postgres to share runs between several copies."
            );
        }
    }

    public void Dispose()
    {
        foreach (var file in new[] { RunsConnection(settings.Value), JobsConnection(settings.Value) })
        {
            using var connection = new SqliteConnection(file);
            SqliteConnection.ClearPool(connection);
        }

        held?.Dispose();
    }

    private static string Connection(StorageSettings settings, string file) =>
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(settings.Folder, file) }.ConnectionString;

    private static void Execute(string connectionString, string sql)
    {
        using var connection = new SqliteConnection(connectionString);
        connection.Open();
        Execute(connection, sql);
    }

    private static void Execute(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>A commit is on disk when it returns, and deleted data is overwritten.</summary>
    public sealed class Pragmas : DbConnectionInterceptor
    {
        public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData) =>
            Execute(connection, "PRAGMA synchronous=FULL; PRAGMA secure_delete=ON");

        public override Task ConnectionOpenedAsync(
            DbConnection connection,
            ConnectionEndEventData eventData,
            CancellationToken cancellationToken = default
        )
        {
            ConnectionOpened(connection, eventData);
            return Task.CompletedTask;
        }
    }
}
