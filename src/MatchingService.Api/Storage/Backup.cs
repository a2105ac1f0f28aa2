using MatchingService.Api.Hosting;
using Microsoft.Data.Sqlite;

namespace MatchingService.Api.Storage;

/// <summary>Copies the embedded database while the service runs.</summary>
internal static class Backup
{
    /// <summary>Returns how many runs the copy holds.</summary>
    /// <exception cref="StartupException">It cannot be made. No file is then left behind.</exception>
    public static long Write(StorageSettings settings, string target)
    {
        var source = SqliteFolder.RunsFile(settings);
        var refusal =
            settings.UsesPostgres ? "The runs are in PostgreSQL. Use pg_dump, as docs/operations.md shows."
            : !File.Exists(source) ? $"There is no database at {source}. Name its folder, as in --Storage:Directory=/data"
            : Path.Exists(target) ? $"{target} exists already. Choose a new name."
            : null;
        if (refusal is not null)
        {
            throw new StartupException(refusal);
        }

        // Under its final name only when it is whole, so that a copy cut short is never taken for a backup.
        var partial = $"{target}.{Guid.NewGuid():N}.partial";
        try
        {
            CreatePrivate(partial);

            // One snapshot from start to end. SQLite's page-by-page backup starts again at every write, and under load never ends.
            Query(source, $"{SqliteFolder.ShrinkOnDelete}; VACUUM INTO '{partial.Replace("'", "''", StringComparison.Ordinal)}'");
            var runs = Query(partial, "PRAGMA quick_check") is "ok"
                ? (long)Query(partial, "SELECT count(*) FROM Runs")!
                : throw new IOException("The copy is damaged.");
            using (var written = new FileStream(partial, FileMode.Open))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(partial, target);
            return runs;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw new StartupException($"No backup was made: {error.Message} Check that the folder of {target} exists, is writable and has room.");
        }
    }

    private static void CreatePrivate(string file)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        new FileStream(file, options).Dispose();
    }

    private static object? Query(string file, string sql)
    {
        using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = file,
                Mode = SqliteOpenMode.ReadWrite,
                Pooling = false,
            }.ConnectionString
        );
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
