namespace MatchingService.Api.Tests.Processes;

[Collection(nameof(Alone))]
public sealed class SurvivalTests : IDisposable
{
    private const int People = 30_000;

    // Small to send, but 30 million list entries to solve: long enough to be caught running.
    private static readonly string LongRun = Calls.Indifferent(500, People);
    private static readonly string Quotas = Repository.Sample("quotas");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-service-");
    private readonly List<ServiceProcess> nodes = [];

    private string Sqlite => $"Storage:Directory={folder}";

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        folder.Delete(recursive: true);
    }

    [LongFact]
    public async Task After_kill_9_the_restarted_node_finishes_the_run_and_those_behind_it()
    {
        var (node, client) = await StartAsync(Sqlite, "Runs:Workers=1");
        var run = await client.Submit(LongRun);
        await client.WaitFor(run, "running");
        var behind = await client.Submit(Quotas);

        node.Kill();
        (_, client) = await StartAsync(Sqlite);

        await AssertFinished(client, run, attempts: 2);
        await client.WaitFor(behind, "succeeded");
    }

    [LongFact]
    public async Task After_kill_9_during_a_revision_it_is_finished_and_its_parent_is_as_it_was()
    {
        var (node, client) = await StartAsync(Sqlite, "Runs:Workers=1");
        var parent = await client.Submit(Quotas);
        await client.WaitFor(parent, "succeeded");
        await client.WaitFor(await client.Submit(LongRun), "running");
        var run = await client.Revise(parent, Repository.Sample("revision"), "Idempotency-Key: second");

        node.Kill();
        (_, client) = await StartAsync(Sqlite);

        Assert.Equal(run, await client.Revise(parent, Repository.Sample("revision"), "Idempotency-Key: second"));
        Assert.Equal("Second round", (string)(await client.WaitFor(run, "succeeded"))["note"]);
        Assert.Equal((await client.Post("matchings", Quotas)).Bytes, (await client.Get($"{parent}/result")).Bytes);
    }

    [UnixFact(isLong: true)]
    public async Task SIGTERM_hands_the_run_back_without_using_up_an_attempt()
    {
        var (node, client) = await StartAsync(Sqlite);
        var run = await client.Submit(LongRun);
        await client.WaitFor(run, "running");

        Assert.Equal(0, await node.TerminateAsync());
        Assert.DoesNotMatch("succeeded|\"Error\"", node.Output);
        (_, client) = await StartAsync(Sqlite);

        await AssertFinished(client, run, attempts: 1);
    }

    [UnixFact(isLong: true)]
    public async Task After_SIGTERM_no_run_starts_while_a_slow_upload_is_waited_for()
    {
        var (node, client) = await StartAsync(Sqlite, "Runs:Workers=1", "ASPNETCORE_SHUTDOWNTIMEOUTSECONDS=6");
        var run = await client.Submit(LongRun);
        await client.WaitFor(run, "running");
        var behind = await client.Submit(Quotas);
        using var upload = await OpenUpload.StartAsync(node.Address, "runs", 1_000_000, sent: 500_000);
        await client.Get(run);

        Assert.Equal(0, await node.TerminateAsync());

        Assert.DoesNotMatch($"{behind[5..]} started|succeeded|Exception", node.Output);
        (_, client) = await StartAsync(Sqlite);
        await client.WaitFor(behind, "succeeded");
    }

    [LongFact]
    public async Task A_run_that_outlives_three_processes_fails_with_a_reason()
    {
        var (node, client) = await StartAsync(Sqlite);
        var run = await client.Submit(LongRun);
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            await Calls.Until(async () => (int)(await client.Get(run)).Ok()["attempts"] == attempt);
            node.Kill();
            (node, client) = await StartAsync(Sqlite);
        }

        Assert.Contains("started 3 times", (string)(await client.WaitFor(run, "failed"))["error"]);
    }

    [Fact]
    public async Task A_second_process_on_one_folder_is_refused()
    {
        await StartAsync(Sqlite);
        using var second = new ServiceProcess(Sqlite);

        Assert.Equal(1, await second.ExitCodeAsync());
        Assert.Contains("another copy", second.Output);
    }

    [PostgresFact]
    public async Task Two_nodes_share_runs_cancel_each_others_and_one_finishes_what_the_other_died_in()
    {
        var database = Postgres.NewDatabaseSetting();
        var started = await Task.WhenAll(StartAsync(database, "Runs:Workers=1"), StartAsync(database, "Runs:Workers=1"));
        HttpClient[] clients = [.. started.Select(node => node.Client)];
        await Calls.Until(async () =>
            (await Task.WhenAll(clients.Select(client => client.Get("/health/ready")))).All(answer => answer.Status == HttpStatusCode.OK)
        );

        var retries = await Task.WhenAll(Enumerable.Range(0, 20).Select(k => clients[k % 2].Submit(Quotas, "Idempotency-Key: same")));
        await clients[0].WaitFor(Assert.Single(retries.Distinct()), "succeeded");

        var cancelled = await clients[0].Submit(LongRun);
        var solver = await SolverOf(cancelled, started);
        (await clients[1 - solver].Post($"{cancelled}/cancellation")).Ok();
        await Calls.Until(() => Task.FromResult(started[solver].Node.Output.Contains($"Run {cancelled[5..]} stopped")));

        var run = await clients[0].Submit(LongRun);
        solver = await SolverOf(run, started);
        started[solver].Node.Kill();

        await AssertFinished(clients[1 - solver], run, attempts: 2);
        await clients[1 - solver].WaitFor(cancelled, "cancelled");
    }

    [PostgresFact(restarts: true)]
    public async Task While_the_database_is_down_runs_get_503_and_afterwards_all_goes_on()
    {
        var database = Postgres.NewDatabaseSetting();
        var (_, client) = await StartAsync(database);
        HttpClient latecomer = null;
        var run = await client.Submit(LongRun);
        await client.WaitFor(run, "running");

        await Postgres.WhileDownAsync(async () =>
        {
            (_, latecomer) = await StartAsync(database, "Runs:Workers=0");
            foreach (var node in new[] { client, latecomer })
            {
                (await node.Post("runs", Quotas)).Expect(HttpStatusCode.ServiceUnavailable);
                (await node.Get(run)).Expect(HttpStatusCode.ServiceUnavailable);
                (await node.Get("/health/ready")).Expect(HttpStatusCode.ServiceUnavailable);
                (await node.Get("/health/live")).Expect(HttpStatusCode.OK);
                (await node.Post("matchings", Quotas)).Ok();
            }
        });

        await AssertFinished(client, run, attempts: 1);
        await Calls.Until(async () => (await latecomer.Get("/health/ready")).Status == HttpStatusCode.OK);
        await client.WaitFor(await latecomer.Submit(Quotas), "succeeded");
        Assert.Equal(2, (int)(await latecomer.Get("runs")).Ok()["total"]);
    }

    private static async Task AssertFinished(HttpClient client, string run, int attempts)
    {
        Assert.Equal(attempts, (int)(await client.WaitFor(run, "succeeded"))["attempts"]);
        Assert.Equal(People, (await client.Get($"{run}/result")).Ok()["assignments"].AsArray().Count);
    }

    private static async Task<int> SolverOf(string run, (ServiceProcess Node, HttpClient Client)[] started)
    {
        var solver = -1;
        await Calls.Until(() =>
            Task.FromResult((solver = Array.FindIndex(started, node => node.Node.Output.Contains($"Run {run[5..]} started"))) >= 0)
        );
        return solver;
    }

    private async Task<(ServiceProcess Node, HttpClient Client)> StartAsync(params string[] settings)
    {
        var node = await ServiceProcess.StartAsync([.. settings, "WarmUp=false"]);
        lock (nodes)
        {
            nodes.Add(node);
        }

        return (node, node.CreateClient());
    }
}
