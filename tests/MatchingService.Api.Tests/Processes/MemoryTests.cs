using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Processes;

/// <summary>Each against a real process whose heap is limited to 512 MB.</summary>
[Collection(nameof(Alone))]
public class MemoryTests
{
    private const string Ann = "X-Api-Key: key of ann";
    private const string Bob = "X-Api-Key: key of bob";

    private static readonly string[] TwoOwners = [RunRouteTests.KeySetting("ann"), RunRouteTests.KeySetting("bob"), "Auth:AnonymousMetrics=true"];

    [LongFact]
    public async Task Whatever_grows_with_the_input_is_charged_before_it_is_taken()
    {
        using var service = await StartAsync();
        using var client = service.CreateClient();
        var ranking = string.Join(';', Enumerable.Range(0, 100).Select(team => $"t{team}"));
        var huge = new string('n', 120_000_000);
        Task<Answer> Import(byte[] file) =>
            client.Call(HttpMethod.Post, "imports", new MultipartFormDataContent { { new ByteArrayContent(file), "participants", "file" } });
        Task<Answer> ImportText(string text) => Import(Encoding.UTF8.GetBytes(text));
        Task<Answer> Solve(string json) => client.Post("matchings", Calls.Gzip(Encoding.UTF8.GetBytes(json)));
        Func<Task<Answer>>[] calls =
        [
            () => ImportText("student,ranking\n" + string.Concat(Enumerable.Range(0, 30_000).Select(person => $"p{person},{ranking}\n"))),
            () => ImportText("student,choice\n" + new string(',', 25_000_000)),
            () => Import(WorkbookWithText(huge)),
            () => Solve($$"""{"teams": [{"id": "t", "name": "{{huge}}"}], "participants": [{"id": "p"}]}"""),
            () => Solve($$"""{"teams": [{"id": "t", "name": "{{huge[..60_000_000]}}"}], "participants": [{"id": "p"}]}"""),
            () => Solve($$$"""{"teams": [{"id": "t"}], "participants": [{"id": "p"}], "options": {"lotterySeed": "{{{huge[..90_000_000]}}}"}}"""),
            () => Solve($$"""{"teams": [{"id": "t", "{{huge}}{{huge}}": 1}], "participants": [{"id": "p"}]}"""),
            () => Solve($$"""{"teams": [{"id": "t", "quota": "{{huge}}{{huge}}"}], "participants": [{"id": "p"}]}"""),
        ];

        foreach (var call in calls)
        {
            var answer = await call();
            Assert.True(answer.Status is HttpStatusCode.OK or HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge, service.Output);
        }

        Assert.DoesNotContain("OutOfMemory", service.Output);
    }

    [LongFact]
    public async Task The_largest_run_that_is_accepted_is_solved_explained_compared_exported_and_revised()
    {
        using var service = await StartAsync();
        using var client = service.CreateClient();

        // Close to the budget by its parties, and then by white space, in steps smaller than its compressed copy.
        var market = new SyntheticMarket(360_000, 2_000, 2, 2, 4, 1.0).ToJson();
        var (run, padding) = ((string)null, 0);
        var earlier = $"runs/{(await client.Post("runs", market)).Json["id"]}";
        await client.WaitFor(earlier, "succeeded");
        for (var step = 1 << 23; step >= 1 << 19; step /= 2)
        {
            // The last run has succeeded a moment before it gives its memory back.
            byte[] padded = [.. market, .. Enumerable.Repeat((byte)' ', padding + step)];
            Answer answer = null;
            await Calls.Until(async () => (answer = await client.Post("runs", padded)).Status != HttpStatusCode.ServiceUnavailable);
            if (answer.Status != HttpStatusCode.RequestEntityTooLarge)
            {
                (run, padding) = ($"runs/{answer.Expect(HttpStatusCode.Accepted).Json["id"]}", padding + step);
                await client.WaitFor(run, "succeeded");
            }
        }

        Assert.InRange(padding, 1, (1 << 24) - (1 << 20));
        foreach (
            var route in new[]
            {
                "explanation?participant=p7",
                "export?format=csv",
                "export?format=xlsx",
                "export?content=letters",
                "waiting-lists",
                $"changes?from={earlier[5..]}",
                "result",
                "instance",
            }
        )
        {
            Answer answer = null;
            await Calls.Until(async () => (answer = await client.Get($"{run}/{route}")).Status != HttpStatusCode.ServiceUnavailable);
            answer.Expect(HttpStatusCode.OK);
        }

        await client.WaitFor(await client.Revise(run, """{"withdraw": ["p7"]}"""), "succeeded");
        Assert.DoesNotContain("out of memory", service.Output);
    }

    [LongFact]
    public async Task An_upload_holds_only_what_has_arrived_and_an_owner_only_her_share()
    {
        using var service = await StartAsync(TwoOwners);
        using var client = service.CreateClient();
        async Task<double> Reserved() =>
            double.Parse(Regex.Match((await client.Get("/metrics")).Text, @"matching_memory_reserved_bytes{.*} (\S+)").Groups[1].Value, null);

        using var announced = await OpenUpload.StartAsync(service.Address, "runs", 150_000_000, sent: 50_000, Ann);
        await Calls.Until(async () => await Reserved() > 0);
        Assert.InRange(await Reserved(), 1, 200_000);

        using var large = await OpenUpload.StartAsync(service.Address, "runs", 150_000_000, sent: 80_000_000, Ann);
        await Calls.Until(async () => await Reserved() > 150_000_000);
        var district = new SyntheticMarket(60_000, 500, 12, 1, 4, 1.0).ToJson();
        Assert.Contains("MaxOwnerMemoryShare", (await client.Post("matchings", district, Ann)).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        (await client.Post("matchings", district, Bob)).Ok();
    }

    [Fact]
    public async Task An_upload_that_stalls_is_ended()
    {
        using var service = await StartAsync("Limits:MaxSecondsPerUploadedMegabyte=0.5");

        using var upload = await OpenUpload.StartAsync(service.Address, "runs", 10_000_000, sent: 2_000_000);

        Assert.Contains("408", await upload.StatusLineAsync());
    }

    // It rests on how the runtime frees memory. If this fails after an upgrade of .NET, the ballast no longer helps: remove it.
    [LinuxFact]
    public async Task The_ballast_spares_a_repeated_request_most_of_its_fresh_pages()
    {
        var request = new SyntheticMarket(45_000, 6_500, 13, 1, null, 0.91).ToJson();
        async Task<long> FewestFaultsAsync(string heapLimit)
        {
            using var service = await ServiceProcess.StartAsync($"DOTNET_GCHeapHardLimit={heapLimit}", "WarmUp=false");
            using var client = service.CreateClient();
            long Faults() => long.Parse(File.ReadAllText($"/proc/{service.Process.Id}/stat").Split(')')[^1].Split(' ')[8], null);
            var counts = new List<long>();
            for (var repeat = 0; repeat < 12; repeat++)
            {
                var before = Faults();
                (await client.Post("matchings", request)).Expect(HttpStatusCode.OK);
                counts.Add(Faults() - before);
            }

            return counts.Min();
        }

        // Below 2 GB there is no ballast.
        Assert.InRange(await FewestFaultsAsync("0x90000000"), 0, await FewestFaultsAsync("0x70000000") / 2);
    }

    private static Task<ServiceProcess> StartAsync(params string[] settings) =>
        ServiceProcess.StartAsync(["DOTNET_GCHeapHardLimit=0x20000000", "WarmUp=false", .. settings]);

    private static byte[] WorkbookWithText(string text)
    {
        using var file = new MemoryStream();
        file.Write(File.ReadAllBytes(Repository.PathOf("samples/spreadsheets/workbook.xlsx")));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            zip.GetEntry("xl/worksheets/sheet1.xml").Delete();
            using var sheet = new StreamWriter(zip.CreateEntry("xl/worksheets/sheet1.xml").Open());
            sheet.Write(
                $"""<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData><row><c t="inlineStr"><is><t>{text}</t></is></c></row></sheetData></worksheet>"""
            );
        }

        return file.ToArray();
    }
}
