namespace MatchingService.Api.Tests;

public class OverloadTests
{
    private static readonly string Quotas = Repository.Sample("quotas");

    [Theory]
    [InlineData("Limits:MaxBodyBytes", 100)]
    [InlineData("Limits:MaxParticipants", 2)]
    [InlineData("Limits:MaxTeams", 1)]
    [InlineData("Limits:MaxListEntries", 12)]
    [InlineData("Limits:MaxMemoryBytes", 1_000)]
    public async Task Past_a_limit_is_a_413_that_names_it(string setting, int value)
    {
        await using var service = TestService.With($"{setting}={value}");

        Assert.Contains(setting, (await service.Client.Post("matchings", Quotas)).Expect(HttpStatusCode.RequestEntityTooLarge).Detail);
    }

    [Fact]
    public async Task A_request_exactly_at_every_limit_passes()
    {
        await using var service = TestService.With(
            $"Limits:MaxBodyBytes={Quotas.Length}",
            "Limits:MaxParticipants=3",
            "Limits:MaxTeams=2",
            "Limits:MaxListEntries=13",
            "Limits:MaxIdLength=5"
        );

        (await service.Client.Post("matchings", Quotas)).Ok();
    }

    [Fact]
    public async Task An_ids_length_is_counted_in_characters()
    {
        await using var service = new TestService();
        static string WithId(int length) => Quotas.Replace("ana", string.Concat(Enumerable.Repeat("🌱", length)));

        (await service.Client.Post("matchings", WithId(200))).Ok();
        Assert.Contains("Limits:MaxIdLength", (await service.Client.Post("matchings", WithId(201))).Faults()["participants[0].id"]);
    }

    [Fact]
    public async Task Runs_take_more_entries_than_direct_requests()
    {
        await using var service = TestService.With("Limits:MaxListEntries=10", "Limits:MaxRunListEntries=20");

        Assert.Contains("/api/v1/runs", (await service.Client.Post("matchings", Quotas)).Expect(HttpStatusCode.RequestEntityTooLarge).Detail);
        await service.Client.WaitFor(await service.Client.Submit(Quotas), "succeeded");
        Assert.Contains(
            "MaxRunListEntries",
            (await service.Client.Post("runs", Calls.Indifferent(4, 4))).Expect(HttpStatusCode.RequestEntityTooLarge).Detail
        );
    }

    [Theory]
    [InlineData("Limits:MaxWaitingSolves", "Limits:MaxConcurrentSolves=1", "Limits:MaxWaitingSolves=0")]
    [InlineData("Limits:MaxMemoryBytes", "Limits:MaxMemoryBytes=6000")]
    public async Task The_excess_gets_503_while_health_answers_and_then_all_is_well(string named, params string[] settings)
    {
        var solver = new HeldSolver();
        await using var service = new TestService { Solver = solver.Solve, Settings = settings };
        var first = service.Client.Post("matchings", Quotas);
        await solver.Started.Task;

        Assert.Contains(named, (await service.Client.Post("matchings", Quotas)).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        (await service.Client.Get("/health/ready")).Expect(HttpStatusCode.OK);

        solver.Release();
        (await first).Ok();
        await Calls.Until(async () => (await service.Client.Post("matchings", Quotas)).Status == HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_solve_is_stopped_at_the_time_limit()
    {
        await using var service = new TestService { Solver = new HeldSolver().Solve, Settings = ["Limits:MaxSolveSeconds=2"] };

        var run = await service.Client.Submit(Quotas);

        Assert.Contains("MaxSolveSeconds", (await service.Client.Post("matchings", Quotas)).Expect(HttpStatusCode.UnprocessableEntity).Detail);
        Assert.Contains("MaxSolveSeconds", (string)(await service.Client.WaitFor(run, "failed"))["error"]);
    }

    [Fact]
    public async Task A_full_queue_stores_nothing_more_but_still_answers_a_retry()
    {
        await using var service = TestService.With("Runs:Workers=0", "Runs:MaxUnfinished=1");
        var run = await service.Client.Submit(Quotas, "Idempotency-Key: first");

        Assert.Contains("MaxUnfinished", (await service.Client.Post("runs", Quotas)).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        Assert.Equal(run, await service.Client.Submit(Quotas, "Idempotency-Key: first"));
    }

    [Fact]
    public async Task With_quotas_an_open_list_counts_only_its_applicants()
    {
        await using var service = TestService.With("Limits:MaxListEntries=24000");

        (await service.Client.Post("matchings", new SyntheticMarket(1_000, 600, 12, 1, null, 1.0) { TeamsAreIndifferent = true }.ToJson())).Ok();
    }
}
