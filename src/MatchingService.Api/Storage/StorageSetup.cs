using MatchingService.Api.Hosting;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace MatchingService.Api.Storage;

internal static class StorageSetup
{
    public static StorageSettings AddStorage(this WebApplicationBuilder builder)
    {
        var settings = builder.AddSettings<StorageSettings>(StorageSettings.Section);
        builder.Services.AddSingleton<StorageHealth>();
        if (settings.UsesPostgres)
        {
            var connection = PostgresConnection(settings);
            builder.Services.AddSingleton<Housekeeping, PostgresHousekeeping>();
            builder.Services.AddDbContext<RunsDb, PostgresRunsDb>(options => options.UseNpgsql(connection));
        }
        else
        {
            var pragmas = new SqliteFolder.Pragmas();
            builder.Services.AddSingleton<SqliteFolder>();
            builder.Services.AddSingleton<Housekeeping, SqliteHousekeeping>();
            builder.Services.AddDbContext<RunsDb, SqliteRunsDb>(options =>
                options.UseSqlite(SqliteFolder.RunsConnection(settings)).AddInterceptors(pragmas)
            );
        }

        return settings;
    }

    /// <summary>The operator's connection string, over defaults that fail fast and leave connections for other nodes.</summary>
    public static string PostgresConnection(StorageSettings settings)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(
                $"Timeout=5;Maximum Pool Size=15;GSS Encryption Mode=Disable;{settings.Postgres}"
            ).ConnectionString;
        }
        catch (ArgumentException)
        {
            // The parser's message can quote the string, password and all.
            throw new StartupException(
                "Storage:Postgres is not a connection string. Write it as Host=db;Database=matching;Username=matching;Password=…"
            );
        }
    }
}
