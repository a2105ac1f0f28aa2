using System.Text;
using MatchingService.Api.Storage;
using Microsoft.Data.Sqlite;

namespace MatchingService.Api.Tests;

public class ErasureTests
{
    private static readonly string School = Repository.Sample("school");
    private static readonly byte[] Packed = RunBody.Pack(default, default, stream => stream.Write(Encoding.UTF8.GetBytes(School))).Gzip;
    private static readonly byte[][] Traces = ["secret-label"u8.ToArray(), Packed[20..40], Packed[^40..^20]];

    [Fact]
    public async Task Deleting_leaves_nothing_in_the_files_although_other_clients_are_reading()
    {
        await using var service = new TestService();
        var client = service.Client;
        using var done = new CancellationTokenSource();
        var readers = Enumerable
            .Range(0, 2)
            .Select(_ =>
                Task.Run(async () =>
                {
                    while (!done.IsCancellationRequested)
                    {
                        (await client.Get("runs")).Ok();
                    }
                })
            )
            .ToArray();

        for (var round = 0; round < 20; round++)
        {
            (await client.Delete(await StoreAsync(service))).Expect(HttpStatusCode.NoContent);
            Assert.Equal(0, await TracesIn(service));
        }

        await done.CancelAsync();
        await Task.WhenAll(readers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_an_outside_reader_holds_up_is_erased_when_it_leaves(bool byRetention)
    {
        await using var service = TestService.With(byRetention ? ["Storage:RetentionDays=0.00005"] : []);
        var run = await StoreAsync(service);
        using (var outsider = new SqliteConnection($"Data Source={service.Folder}/runs.db;Pooling=false"))
        {
            outsider.Open();
            using var snapshot = new SqliteCommand("BEGIN; SELECT count(*) FROM Runs", outsider);
            Assert.Equal(1L, snapshot.ExecuteScalar());
            if (!byRetention)
            {
                (await service.Client.Delete(run)).Expect(HttpStatusCode.NoContent);
            }

            await Calls.Until(() => Task.FromResult(service.Log.Contains("stay readable")));
            Assert.NotEqual(0, await TracesIn(service));
        }

        await Calls.Until(async () => await TracesIn(service) == 0);
    }

    private static async Task<string> StoreAsync(TestService service)
    {
        var run = $"runs/{(await service.Client.Post("runs?label=secret-label", School)).Json["id"]}";
        await service.Client.WaitFor(run, "succeeded");
        Assert.Equal(Traces.Length, await TracesIn(service));
        return run;
    }

    // Not the index of the log: on Unix, closing that file here would drop the locks that SQLite holds on it.
    private static async Task<int> TracesIn(TestService service)
    {
        using var contents = new MemoryStream();
        foreach (var file in service.Folder.GetFiles("runs.db*").Where(file => file.Extension != ".db-shm"))
        {
            using var stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            await stream.CopyToAsync(contents);
        }

        return Traces.Count(trace => contents.GetBuffer().AsSpan().IndexOf(trace) >= 0);
    }
}
