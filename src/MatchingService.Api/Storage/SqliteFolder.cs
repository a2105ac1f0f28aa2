using System.Data.Common;
using System.Diagnostics;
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
    /// <summary>Gives a deleted run's space back to the disk. It takes effect only in a new file.</summary>
    public const string ShrinkOnDelete = "PRAGMA auto_vacuum=FULL";

    private FileStream? held;

    public static string RunsConnection(StorageSettings settings) => Connection(RunsFile(settings));

    public static string JobsConnection(StorageSettings settings) => Connection(Path.Combine(settings.Folder, "jobs.db"));

    public static string RunsFile(StorageSettings settings) => Path.Combine(settings.Folder, "runs.db");

    public void Lock() =>
        Starting(() =>
        {
            var folder = settings.Value.Folder;
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            held = new FileStream(Path.Combine(folder, "service.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        });

    public void Prepare() =>
        Starting(() =>
        {
            Execute(JobsConnection(settings.Value), "PRAGMA journal_mode=WAL");

            // EF Core's migration lock is a table, which a process killed while migrating would leave locked for ever.
            Execute(RunsConnection(settings.Value), $"{ShrinkOnDelete}; PRAGMA journal_mode=WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        });

    /// <summary>Moves the write-ahead log into the database and empties it. False when a reader or a full disk prevents that.</summary>
    public bool TryEmptyLog(TimeSpan patience)
    {
        // A connection of its own, so that the time limit does not stay on a pooled one.
        using var connection = new SqliteConnection(RunsConnection(settings.Value) + ";Pooling=false");
        using var checkpoint = new SqliteCommand("PRAGMA wal_checkpoint(TRUNCATE)", connection);
        try
        {
            connection.Open();
            SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, (int)patience.TotalMilliseconds);

            // It reports being held up in its first column, and not as an error. It does not wait for another checkpoint.
            var started = Stopwatch.GetTimestamp();
            while (checkpoint.ExecuteScalar() is not 0L)
            {
                if (Stopwatch.GetElapsedTime(started) >= patience)
                {
                    return false;
                }

                Thread.Sleep(10);
            }

            return true;
        }
        catch (SqliteException error) when (DatabaseFault.In(error)?.Kind == DatabaseFaultKind.Full)
        {
            return false;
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

    private static string Connection(string file) => new SqliteConnectionStringBuilder { DataSource = file }.ConnectionString;

    private void Starting(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new StartupException(
                $"The data folder {settings.Value.Folder} cannot be used: {error.Message} If another copy of the service has it, stop that one. "
                    + "Otherwise set Storage:Directory to a writable folder, or Storage:Postgres to share runs between several copies."
            );
        }
    }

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
