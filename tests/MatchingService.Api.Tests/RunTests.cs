using MatchingService.Api.Capacity;
using MatchingService.Api.Storage;
using MatchingService.Core.Mechanisms.TwoSidedFair;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace MatchingService.Api.Tests;

public class RunTests
{
    private static readonly string Quotas = Repository.Sample("quotas");

    [Fact]
    public async Task A_running_run_reports_progress_and_cancelling_stops_its_solver()
    {
        var solver = new HeldSolver();
        await using var service = new TestService { Solver = solver.Solve };
        var client = service.Client;
        var run = await client.Submit(Quotas);

        await Calls.Until(async () =>
            (await client.Get(run)).Ok() is var info && (string)info["stage"] == "solve" && (double)info["progress"] == 0.55
        );
        Assert.Contains("not finished", (await client.Get($"{run}/result")).Expect(HttpStatusCode.Conflict).Detail);
        Assert.Equal("cancelled", (string)(await client.Post($"{run}/cancellation")).Ok()["status"]);

        await solver.Stopped.Task.WaitAsync(TimeSpan.FromMinutes(1));
        (await client.Post($"{run}/cancellation")).Ok();
        Assert.Contains("cancelled", (await client.Get($"{run}/result")).Expect(HttpStatusCode.Conflict).Detail);
    }

    [Fact]
    public async Task Deleting_a_running_run_stops_it()
    {
        var solver = new HeldSolver();
        await using var service = new TestService { Solver = solver.Solve };
        var run = await service.Client.Submit(Quotas);
        await solver.Started.Task;

        (await service.Client.Delete(run)).Expect(HttpStatusCode.NoContent);

        await solver.Stopped.Task.WaitAsync(TimeSpan.FromMinutes(1));
        (await service.Client.Get(run)).Expect(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_run_waits_for_memory_that_others_hold()
    {
        var solver = new HeldSolver();
        await using var service = new TestService { Solver = solver.Solve, Settings = ["Limits:MaxMemoryBytes=1000000"] };
        var budget = service.Services.GetRequiredService<MemoryBudget>();
        var scheduler = await service.Services.GetRequiredService<ISchedulerFactory>().GetScheduler();
        await Calls.Until(() => Task.FromResult(scheduler.Status == SchedulerStatus.Running));
        await scheduler.Standby();
        var run = await service.Client.Submit(Quotas);
        await Calls.Until(() => Task.FromResult(budget.TryTake("others", budget.Total, budget.Total) == MemoryBudget.Answer.Granted));

        await scheduler.Start();
        await service.Client.WaitFor(run, "running");
        await Task.Delay(300);
        Assert.False(solver.Started.Task.IsCompleted);
        budget.Return("others", budget.Total);
        solver.Release();

        Assert.Equal(1, (int)(await service.Client.WaitFor(run, "succeeded"))["attempts"]);
    }

    [Fact]
    public async Task A_run_that_meets_a_full_heap_is_tried_again()
    {
        var calls = 0;
        await using var service = new TestService
        {
            Solver = (instance, watch) => ++calls == 1 ? throw new InsufficientMemoryException() : TwoSidedFairSolver.Solve(instance, watch),
        };

        await service.Client.WaitFor(await service.Client.Submit(Quotas), "succeeded");

        Assert.Equal(2, calls);
    }

    [Fact]
    public async Task A_key_is_the_same_in_quotes_and_may_not_be_empty()
    {
        await using var service = TestService.With("Runs:Workers=0");
        var run = await service.Client.Submit(Quotas, "Idempotency-Key: a\"b");

        Assert.Equal(run, await service.Client.Submit(Quotas, "Idempotency-Key: \"a\\\"b\""));
        foreach (var empty in new[] { "\"\"", " " })
        {
            Assert.Contains("Idempotency-Key", (await service.Client.Post("runs", Quotas, $"Idempotency-Key: {empty}")).Faults().Keys);
        }
    }

    [Fact]
    public async Task A_key_that_was_stored_with_its_quotes_is_still_found()
    {
        await using var service = TestService.With("Runs:Workers=0");
        var run = await service.Client.Submit(Quotas, "Idempotency-Key: abc");
        using var scope = service.Services.CreateScope();
        await scope
            .ServiceProvider.GetRequiredService<RunsDb>()
            .Runs.ExecuteUpdateAsync(set => set.SetProperty(stored => stored.IdempotencyKey, "\"abc\""));

        Assert.Equal(run, await service.Client.Submit(Quotas, "Idempotency-Key: \"abc\""));
    }

    [Fact]
    public async Task Retention_erases_finished_runs_only()
    {
        await using var service = TestService.With("Storage:RetentionDays=0.00001", "Runs:Workers=0");
        var (waiting, finished) = (await service.Client.Submit(Quotas), await service.Client.Submit(Quotas));
        (await service.Client.Post($"{finished}/cancellation")).Ok();

        await Calls.Until(async () => (await service.Client.Get(finished)).Status == HttpStatusCode.NotFound);

        (await service.Client.Get(waiting)).Ok();
    }

    [Fact]
    public async Task A_database_of_the_first_schema_opens_whole_and_its_queued_run_is_finished()
    {
        await using var service = new TestService();
        File.Copy("Fixtures/schema-1/runs.db", Path.Combine(service.Folder.FullName, "runs.db"));
        var client = service.Client;

        var runs = (await client.Get("runs")).Ok()["items"].AsArray().ToDictionary(run => (string)run["label"], run => $"runs/{run["id"]}");

        Assert.Equal(["cancelled", "queued", "succeeded"], runs.Keys.Order());
        Assert.Equal("1.0.0", (string)(await client.WaitFor(runs["succeeded"], "succeeded"))["engineVersion"]);
        Assert.Equal(File.ReadAllBytes("Fixtures/schema-1/request.json"), (await client.Get($"{runs["succeeded"]}/instance")).Bytes);
        Assert.Equal(File.ReadAllBytes("Fixtures/schema-1/result.json"), (await client.Get($"{runs["succeeded"]}/result")).Bytes);
        Assert.Equal("south", (string)(await client.Get($"{runs["succeeded"]}/explanation?participant=ben")).Ok()["team"]);
        Assert.Equal(runs["succeeded"], await client.Submit(File.ReadAllText("Fixtures/schema-1/request.json"), "Idempotency-Key: fixture"));
        await client.WaitFor(runs["cancelled"], "cancelled");
        await client.WaitFor(runs["queued"], "succeeded");
        await AssertRevisable(client, runs["succeeded"]);
    }

    [PostgresFact]
    public async Task So_does_one_in_PostgreSQL()
    {
        await using var service = TestService.With(await Postgres.RestoreAsync("Fixtures/schema-1-postgres/runs.sql"));
        var run = await service.Client.Submit(File.ReadAllText("Fixtures/schema-1/request.json"), "Idempotency-Key: fixture");

        Assert.Equal(File.ReadAllBytes("Fixtures/schema-1-postgres/result.json"), (await service.Client.Get($"{run}/result")).Bytes);
        await AssertRevisable(service.Client, run);
    }

    [Fact]
    public void Both_providers_migrations_match_the_model()
    {
        var contexts = new MigrationContexts();
        using var sqlite = ((IDesignTimeDbContextFactory<SqliteRunsDb>)contexts).CreateDbContext([]);
        using var postgres = ((IDesignTimeDbContextFactory<PostgresRunsDb>)contexts).CreateDbContext([]);

        Assert.False(sqlite.Database.HasPendingModelChanges());
        Assert.False(postgres.Database.HasPendingModelChanges());
    }

    [Theory]
    [InlineData("runs?page=0", "page")]
    [InlineData("runs?pageSize=many", "pageSize")]
    [InlineData("runs/00000000-0000-0000-0000-000000000000/explanation", "participant")]
    public async Task A_bad_parameter_is_named(string route, string parameter)
    {
        await using var service = new TestService();

        Assert.Equal(parameter, Assert.Single((await service.Client.Get(route)).Faults()).Key);
    }

    private static async Task AssertRevisable(HttpClient client, string parent)
    {
        var run = await client.Revise(parent, Repository.Sample("revision"));
        await client.WaitFor(run, "succeeded");

        Assert.Equal("local", (string)(await client.Get(parent)).Ok()["createdBy"]);
        Assert.Equal(1, (int)(await client.Get($"{run}/changes")).Ok()["counts"]["removed"]);
    }
}
