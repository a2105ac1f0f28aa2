using MatchingService.Api.Hosting;
using MatchingService.Api.Runs.Execution;
using MatchingService.Api.Storage;
using Quartz;

namespace MatchingService.Api.Runs;

internal static class RunsSetup
{
    public static RunSettings AddRuns(this WebApplicationBuilder builder)
    {
        var storage = builder.AddStorage();
        var settings = builder.AddSettings<RunSettings>(RunSettings.Section);
        builder.Services.AddQuartz(quartz => ConfigureQuartz(quartz, storage, settings));
        builder.Services.AddHttpContextAccessor();
        builder.Services.AddSingleton<RunScheduler>();
        builder.Services.AddSingleton<SolvedRuns>();
        builder.Services.AddScoped<Reviser>();
        builder.Services.AddScoped<OwnedRuns>();
        builder.Services.AddScoped<RunIntake>();
        builder.Services.AddScoped<RunReader>();
        builder.Services.AddScoped<StoredResults>();
        builder.Services.AddScoped<RunJob>();
        builder.Services.AddHostedService<RunKeeper>();
        return settings;
    }

    private static void ConfigureQuartz(IQuartzBuilder quartz, StorageSettings storage, RunSettings settings)
    {
        quartz.UseDefaultThreadPool(Math.Max(1, settings.Workers));
        quartz.ConfigureScheduler(scheduler =>
        {
            scheduler.InstanceName = "MatchingService";
            scheduler.GenerateInstanceId = storage.UsesPostgres;
            scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;

            // With the defaults, a run that had to queue, or came in on another node, waits half a minute for nothing.
            scheduler.DefaultMisfireHandling = DefaultMisfireHandling.IgnoreMisfires;
            scheduler.IdleWaitTime = TimeSpan.FromSeconds(1);
        });
        quartz.UsePersistentStore(store =>
        {
            if (storage.UsesPostgres)
            {
                store.UsePostgres(Npgsql.NpgsqlFactory.Instance, StorageSetup.PostgresConnection(storage));
                store.UseClustering(cluster =>
                    (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(10))
                );
            }
            else
            {
                store.UseSqlite(Microsoft.Data.Sqlite.SqliteFactory.Instance, SqliteFolder.JobsConnection(storage));
            }

            store.ProvisionSchema();
            store.ConfigureStore(options =>
            {
                options.RecoverFiringsCancelledByShutdown = true;
                options.DbRetryInterval = TimeSpan.FromSeconds(2);

                // Otherwise its threads keep a process alive whose start was refused.
                options.UseBackgroundThreads = true;
            });
        });
    }
}
