using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace MatchingService.Api.Storage;

/// <summary>A failure of the database, sorted by what an operator must do about it.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Cause">The database's own words, for the log.</param>
internal sealed record DatabaseFault(DatabaseFaultKind Kind, string Cause)
{
    public static readonly DatabaseFault NoSpaceLeft = new(DatabaseFaultKind.Full, "The disk is full.");

    /// <summary>The cause and the fix, for a client.</summary>
    public string Explanation =>
        Kind switch
        {
            DatabaseFaultKind.Full => "The database's disk is full. Delete runs that are no longer needed, or have the disk enlarged.",
            DatabaseFaultKind.ReadOnly => "The database is read-only, so nothing can be stored or deleted. Its operator must make it writable.",
            _ => "The database cannot be reached. Try again shortly.",
        };

    /// <summary>The database's own error, however it was wrapped; null when the failure is another kind.</summary>
    public static DatabaseFault? In(Exception? error) =>
        error switch
        {
            null => null,
            DbException cause => new DatabaseFault(KindOf(cause), cause.Message),
            _ => In(error.InnerException),
        };

    private static DatabaseFaultKind KindOf(DbException error) =>
        error switch
        {
            // With no room for the index of its write-ahead log, SQLite reports an I/O error.
            SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL }
            or SqliteException { SqliteExtendedErrorCode: SQLitePCL.raw.SQLITE_IOERR_SHMSIZE }
            or PostgresException { SqlState: PostgresErrorCodes.DiskFull } => DatabaseFaultKind.Full,
            SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY }
            or PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.InsufficientPrivilege } =>
                DatabaseFaultKind.ReadOnly,
            _ => DatabaseFaultKind.Unreachable,
        };
}

internal enum DatabaseFaultKind
{
    Unreachable,
    Full,
    ReadOnly,
}
