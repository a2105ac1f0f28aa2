using MatchingService.Api.Hosting;
using Microsoft.Data.Sqlite;

namespace MatchingService.Api.Storage;

/// <summary>Copies the embedded database, also while the service runs. It writes nothing to the database, whose disk may be full.</summary>
internal static class Backup
{
    /// <summary>Returns how many runs the copy holds.</summary>
    /// <exception cref="StartupException">It cannot be made. No file is then left behind.</exception>
    public static long Write(StorageSettings settings, string target)
    {
        var file = SqliteFolder.RunsFile(settings);
        var refusal =
            settings.UsesPostgres ? "The runs are in PostgreSQL. Use pg_dump, as docs/operations.md shows."
            : !File.Exists(file) ? $"There is no database at {file}. Name its folder, as in --Storage:Directory=/data"
            : Path.Exists(target) ? $"{target} exists already. Choose a new name."
            : null;
        if (refusal is not null)
        {
            throw new StartupException(refusal);
        }

        try
        {
            using var source = OpenSource(file);
            return Copy(source, target);
        }
        catch (SqliteException error)
        {
            throw new StartupException($"No backup was made, since {file} cannot be read: {error.Message}");
        }
    }

    private static SqliteConnection OpenSource(string file)
    {
        try
        {
            return Open(file, "SELECT count(*) FROM Runs");
        }
        catch (SqliteException error) when (DatabaseFault.In(error)?.Kind == DatabaseFaultKind.Full)
        {
            // With the service stopped, sharing the database needs a new file. Having it alone needs none.
            return Open(file, "PRAGMA locking_mode=EXCLUSIVE; SELECT count(*) FROM Runs");
        }
    }

    private static long Copy(SqliteConnection source, string target)
    {
        try
        {
            using var partial = new PartialFile(target, isPrivate: true);

            // On a database that has this already, it would be a write. On one that lacks it, it only affects the copy.
            if (Query(source, "PRAGMA auto_vacuum") is 0L)
            {
                Query(source, SqliteFolder.ShrinkOnDelete);
            }

            // One snapshot from start to end. SQLite's page-by-page backup starts again at every write, and under load never ends.
            Query(source, $"VACUUM INTO '{partial.Path.Replace("'", "''", StringComparison.Ordinal)}'");
            var runs = CountRuns(partial.Path);
            partial.Finish(replaces: false);
            return runs;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or SqliteException { SqliteErrorCode: not SQLitePCL.raw.SQLITE_CORRUPT })
        {
            throw new StartupException($"No backup was made: {error.Message} Check that the folder of {target} exists, is writable and has room.");
        }
    }

    private static long CountRuns(string copy)
    {
        using var connection = Open(copy, "PRAGMA query_only=ON");
        return Query(connection, "PRAGMA quick_check") is "ok"
            ? (long)Query(connection, "SELECT count(*) FROM Runs")!
            : throw new IOException("The copy is damaged.");
    }

    private static SqliteConnection Open(string file, string firstSql)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = file,
                Mode = SqliteOpenMode.ReadWrite,
                Pooling = false,
            }.ConnectionString
        );
        try
        {
            connection.Open();
            using var first = new SqliteCommand(firstSql, connection);
            first.ExecuteNonQuery();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static object? Query(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
