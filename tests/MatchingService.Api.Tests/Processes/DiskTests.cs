using System.Text;
using Npgsql;

namespace MatchingService.Api.Tests.Processes;

[Collection(nameof(Alone))]
public sealed class DiskTests : IDisposable
{
    private static readonly string Quotas = Repository.Sample("quotas");
    private static readonly string District = Encoding.UTF8.GetString(new SyntheticMarket(20_000, 200, 12, 3, 4, 1.0).ToJson());

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-service-");

    public void Dispose() => folder.Delete(recursive: true);

    [SmallDiskFact]
    public async Task On_a_full_disk_the_service_says_so_and_deleting_frees_it()
    {
        await Shell.ExpectAsync("mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", folder.FullName);
        try
        {
            var solver = new HeldSolver();
            await using var service = new TestService { Solver = solver.Solve, Settings = [$"Storage:Directory={folder}", "Runs:Workers=1"] };
            var client = service.Client;
            var waiting = await client.Submit(District);
            await solver.Started.Task;
            string[] unwanted =
            [
                await client.Submit(District),
                await client.Submit(District),
                await client.Submit(District),
                await client.Submit(District),
            ];
            await Calls.Until(() => Task.FromResult(new FileInfo($"{folder}/spare-room") is { Exists: true, Length: > 12_000_000 }));

            await FillAsync();
            solver.Release();
            await Calls.Until(async () => (await client.Get("/health/ready")).Status == HttpStatusCode.ServiceUnavailable);
            Assert.Contains("disk is full", (await client.Get("/health/ready")).Detail);
            await Calls.Until(async () => await FillAsync() && (await client.Post("runs", District)).Text.Contains("disk is full"));
            Assert.Contains("disk is full", service.Log);

            foreach (var run in unwanted)
            {
                (await client.Delete(run)).Expect(HttpStatusCode.NoContent);
            }

            await client.WaitFor(waiting, "succeeded");
            await Calls.Until(async () => (await client.Get("/health/ready")).Status == HttpStatusCode.OK);
            await client.WaitFor(await client.Submit(Quotas), "succeeded");
        }
        finally
        {
            await Shell.ExpectAsync("umount", "--lazy", folder.FullName);
        }
    }

    [SmallDiskFact]
    public async Task A_full_disk_can_be_backed_up_to_another_whether_the_service_runs_or_not()
    {
        var elsewhere = Directory.CreateTempSubdirectory("matching-backup-");
        async Task BackUpAsync(string name)
        {
            await FillAsync();
            Assert.Contains("holds 1 run.", (await Shell.ServiceAsync("backup", $"{elsewhere}/{name}", $"--Storage:Directory={folder}")).Output);
        }

        await Shell.ExpectAsync("mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", folder.FullName);
        try
        {
            using (var service = await ServiceProcess.StartAsync($"Storage:Directory={folder}", "WarmUp=false"))
            {
                await service.CreateClient().WaitFor(await service.CreateClient().Submit(Quotas), "succeeded");
                await BackUpAsync("running.db");
                await service.TerminateAsync();
            }

            await BackUpAsync("stopped.db");
            File.WriteAllBytes(
                $"{folder}/runs.db",
                new byte[4096]
                    .Select(_ => (byte)1)
                    .ToArray()
            );
            Assert.Contains("runs.db cannot be read", (await Shell.ServiceAsync("backup", $"{elsewhere}/x", $"--Storage:Directory={folder}")).Output);
        }
        finally
        {
            await Shell.ExpectAsync("umount", "--lazy", folder.FullName);
            elsewhere.Delete(recursive: true);
        }
    }

    [PostgresFact]
    public async Task A_read_only_PostgreSQL_is_not_ready_but_serves_its_runs()
    {
        var database = Postgres.NewDatabaseSetting();
        await using var writable = TestService.With(database);
        var run = await writable.Client.Submit(Quotas);
        await writable.Client.WaitFor(run, "succeeded");

        using var service = await ServiceProcess.StartAsync($"{database};Options=-c default_transaction_read_only=on", "WarmUp=false");
        using var client = service.CreateClient();

        Assert.Contains("read-only", (await client.Get("/health/ready")).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        Assert.Contains("read-only", (await client.Post("runs", Quotas)).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        (await client.Get($"{run}/result")).Ok();
    }

    [LongFact]
    public Task A_backup_made_under_load_restores_every_run_that_was_accepted() =>
        BackUpAndRestoreAsync($"Storage:Directory={folder}/live", async () =>
        {
            var backup = $"{folder.CreateSubdirectory("it's restored")}/runs.db";
            var (exitCode, output) = await Shell.ServiceAsync("backup", backup, $"--Storage:Directory={folder}/live");
            Assert.True(exitCode == 0, output);
            Assert.Contains("exists already", (await Shell.ServiceAsync("backup", backup, $"--Storage:Directory={folder}/live")).Output);
            return $"Storage:Directory={Path.GetDirectoryName(backup)}";
        });

    [PostgresFact]
    public Task So_does_a_dump_of_PostgreSQL()
    {
        var (live, restored) = (Postgres.NewDatabaseSetting(), Postgres.NewDatabaseSetting());
        static string Address(string setting) =>
            new NpgsqlConnectionStringBuilder(setting.Split('=', 2)[1]) is var parts
                ? $"--dbname=postgresql://{parts.Username}:{parts.Password}@{parts.Host}:{parts.Port}/{parts.Database}"
                : null;
        return BackUpAndRestoreAsync(live, async () =>
        {
            await Shell.ExpectAsync("pg_dump", "--format=custom", "--exclude-table=qrtz_*", $"--file={folder}/dump", Address(live));
            await Shell.ExpectAsync("pg_restore", Address(restored), $"{folder}/dump");
            return restored;
        });
    }

    [Theory]
    [InlineData("no database")]
    [InlineData("pg_dump", "--Storage:Postgres=Host=localhost")]
    public async Task A_backup_that_cannot_be_made_says_why_and_leaves_no_file(string advice, params string[] settings)
    {
        var (exitCode, output) = await Shell.ServiceAsync(["backup", $"{folder}/copy.db", $"--Storage:Directory={folder}", .. settings]);

        Assert.Equal(1, exitCode);
        Assert.Contains(advice, output);
        Assert.Empty(folder.GetFiles());
    }

    [PostgresFact]
    public async Task Submissions_at_the_same_moment_do_not_pass_the_queues_limit()
    {
        var database = Postgres.NewDatabaseSetting();
        await using var one = TestService.With(database, "Runs:Workers=0", "Runs:MaxUnfinished=3");
        await using var other = TestService.With(one.Settings);
        HttpClient[] nodes = [one.Client, other.Client];
        for (var round = 0; round < 10; round++)
        {
            var answers = await Task.WhenAll(Enumerable.Range(0, 24).Select(k => nodes[k % 2].Post("runs", Quotas)));

            var accepted = answers.Where(answer => answer.Status == HttpStatusCode.Accepted).ToArray();
            Assert.Equal(3, accepted.Length);
            await Task.WhenAll(accepted.Select(answer => one.Client.Delete($"runs/{answer.Json["id"]}")));
        }
    }

    private static async Task BackUpAndRestoreAsync(string database, Func<Task<string>> backUp)
    {
        using var live = await ServiceProcess.StartAsync(database, "WarmUp=false");
        using var client = live.CreateClient();
        string[] before = [await client.Submit(District), await client.Submit(District), await client.Submit(Quotas)];

        var backingUp = backUp();
        for (var more = 0; more < 200 && !backingUp.IsCompleted; more++)
        {
            await client.WaitFor(await client.Submit(District), "succeeded");
        }

        using var restored = await ServiceProcess.StartAsync(await backingUp, "WarmUp=false");
        foreach (var run in before)
        {
            await Task.WhenAll(client.WaitFor(run, "succeeded"), restored.CreateClient().WaitFor(run, "succeeded"));
            Assert.Equal((await client.Get($"{run}/result")).Bytes, (await restored.CreateClient().Get($"{run}/result")).Bytes);
        }
    }

    private async Task<bool> FillAsync() =>
        (await Shell.RunAsync("dd", "if=/dev/zero", $"of={folder}/{Guid.NewGuid()}", "bs=4096")).Output.Contains("No space");
}
