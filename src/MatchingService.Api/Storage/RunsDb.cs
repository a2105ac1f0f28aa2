using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace MatchingService.Api.Storage;

/// <summary>The schema. Each provider has a subclass, because each has its own migrations.</summary>
internal abstract class RunsDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Run> Runs => Set<Run>();

    public DbSet<RunBody> Bodies => Set<RunBody>();

    /// <summary>Until the transaction ends, no other submission gets past this point.</summary>
    public abstract Task LockQueueAsync(CancellationToken cancellation);

    /// <summary>Until it is disposed of, no other node creates or migrates tables. Null where there is no other node.</summary>
    public virtual Task<IAsyncDisposable?> LockSchemaAsync(CancellationToken cancellation) => Task.FromResult<IAsyncDisposable?>(null);

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var runs = modelBuilder.Entity<Run>().ToTable("Runs");
        runs.Property(run => run.Id).ValueGeneratedNever();
        runs.Property(run => run.Status).HasConversion<string>();
        runs.HasIndex(run => new { run.Owner, run.CreatedAt });
        runs.HasIndex(run => new { run.Owner, run.IdempotencyKey }).IsUnique();
        runs.HasIndex(run => run.Status);
        runs.HasIndex(run => run.FinishedAt);

        var bodies = modelBuilder.Entity<RunBody>().ToTable("RunBodies");
        bodies.HasKey(body => new { body.RunId, body.Kind });
        bodies.Property(body => body.Kind).HasConversion<string>();
        bodies.HasOne<Run>().WithMany().HasForeignKey(body => body.RunId).OnDelete(DeleteBehavior.Cascade);
    }

    // SQLite gives a time back without its kind.
    private sealed class UtcConverter() : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}

internal sealed class SqliteRunsDb(DbContextOptions<SqliteRunsDb> options) : RunsDb(options)
{
    // A transaction already holds the file's one write lock.
    public override Task LockQueueAsync(CancellationToken cancellation) => Task.CompletedTask;
}

internal sealed class PostgresRunsDb(DbContextOptions<PostgresRunsDb> options) : RunsDb(options)
{
    private readonly DbContextOptions<PostgresRunsDb> options = options;

    public override Task LockQueueAsync(CancellationToken cancellation) =>
        Database.ExecuteSqlRawAsync("SELECT pg_advisory_xact_lock(hashtext('MatchingService queue'))", cancellation);

    // EF Core's own lock ends with each migration, so that a node could apply one that another has just applied. Quartz has none.
    public override async Task<IAsyncDisposable?> LockSchemaAsync(CancellationToken cancellation)
    {
        var holder = new PostgresRunsDb(options);
        try
        {
            await holder.Database.BeginTransactionAsync(cancellation);
            await holder.Database.ExecuteSqlRawAsync("SELECT pg_advisory_xact_lock(hashtext('MatchingService schema'))", cancellation);
            return holder;
        }
        catch
        {
            await holder.DisposeAsync();
            throw;
        }
    }
}

/// <summary>For <c>dotnet ef migrations add</c>, which needs no database.</summary>
internal sealed class MigrationContexts : IDesignTimeDbContextFactory<SqliteRunsDb>, IDesignTimeDbContextFactory<PostgresRunsDb>
{
    SqliteRunsDb IDesignTimeDbContextFactory<SqliteRunsDb>.CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder<SqliteRunsDb>().UseSqlite().Options);

    PostgresRunsDb IDesignTimeDbContextFactory<PostgresRunsDb>.CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder<PostgresRunsDb>().UseNpgsql().Options);
}
