using System.IO.Compression;
using System.Text;
using System.Text.Json;
using MatchingService.Api.Capacity;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests;

/// <summary>Answers that are worked out as they are written.</summary>
public class AnswerTests
{
    // Each of them prefers every team to having no place, and no team accepts her.
    private static string Unwanted(int teams, int people, bool explainsAll = false) =>
        JsonSerializer.Serialize(
            new
            {
                teams = Enumerable
                    .Range(0, teams)
                    .Select(team => new
                    {
                        id = $"t{team}",
                        quota = 1,
                        preferences = Array.Empty<string>(),
                    }),
                participants = Enumerable.Range(0, people).Select(person => new { id = $"p{person}" }),
                options = new { explain = Enumerable.Range(0, explainsAll ? people : 0).Select(person => $"p{person}") },
            }
        );

    [Fact]
    public async Task Explanations_and_letters_keep_to_the_time_limit()
    {
        await using var service = new TestService();
        var run = await service.Client.Submit(Unwanted(3_000, 30_000));
        await service.Client.WaitFor(run, "succeeded");
        (await service.Client.Get($"{run}/explanation?participant=p0")).Ok();
        var limits = service.Services.GetRequiredService<Microsoft.Extensions.Options.IOptions<Limits>>().Value;

        limits.MaxSolveSeconds = 0.001;
        var letters = await service.Client.Get($"{run}/export?content=letters");
        limits.MaxSolveSeconds = 1;
        var explained = await service.Client.Post("matchings", Unwanted(10_000, 10_000, explainsAll: true));

        Assert.All([letters, explained], answer => Assert.Contains("MaxSolveSeconds", answer.Expect(HttpStatusCode.UnprocessableEntity).Detail));
        Assert.Null(letters.ContentHeaders.ContentDisposition);
    }

    [Fact]
    public async Task They_wait_at_the_gate_and_are_counted()
    {
        await using var service = TestService.With("Limits:MaxConcurrentSolves=1", "Limits:MaxWaitingSolves=0");
        var run = await service.Client.Submit(Repository.Sample("quotas"));
        await service.Client.WaitFor(run, "succeeded");
        string[] routes = ["export", "export?content=letters", "waiting-lists", "explanation?participant=ana"];
        foreach (var route in routes)
        {
            (await service.Client.Get($"{run}/{route}")).Expect(HttpStatusCode.OK);
        }

        using var busy = await service.Services.GetRequiredService<SolveGate>().EnterAsync(default);

        foreach (var route in routes)
        {
            Assert.Contains("MaxWaitingSolves", (await service.Client.Get($"{run}/{route}")).Expect(HttpStatusCode.ServiceUnavailable).Detail);
        }

        await Calls.Until(async () => (await service.Client.Get("/metrics")).Text.Contains("""kind="export",outcome="refused"""));
        Assert.Contains("stage=\"write\"", (await service.Client.Get("/metrics")).Text);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public async Task A_large_export_is_sent_in_parts_and_a_reader_who_stalls_keeps_nobody_out(string format)
    {
        await using var service = TestService.With("Limits:MaxConcurrentSolves=1", "Limits:MaxMemoryBytes=20000000");
        var noise = new string(new Random(1).GetItems([.. Enumerable.Range(0x4E00, 5_000).Select(letter => (char)letter)], 40_000));
        var request = JsonNode.Parse(Calls.Indifferent(1, 150));
        request["teams"][0]["name"] = noise;
        var run = await service.Client.Submit(request.ToJsonString());
        await service.Client.WaitFor(run, "succeeded");

        using var stalled = await service.Client.GetAsync($"/api/v1/{run}/export?format={format}", HttpCompletionOption.ResponseHeadersRead);
        (await service.Client.Post("matchings", Repository.Sample("quotas"))).Ok();
        var file = await stalled.Content.ReadAsByteArrayAsync();

        Assert.Matches("^15[01] cells are longer than Excel holds, the first in row 2", stalled.Headers.GetValues("Export-Warning").Single());
        using var text = new StreamReader(
            format == "csv" ? new MemoryStream(file) : new ZipArchive(new MemoryStream(file)).GetEntry("xl/worksheets/sheet1.xml").Open(),
            Encoding.UTF8
        );
        Assert.Equal(150, text.ReadToEnd().AsSpan().Count(noise.AsSpan(0, 31_000)));
    }

    [Fact]
    public async Task One_that_runs_out_of_time_after_its_first_part_does_not_pass_for_whole()
    {
        using var service = await ServiceProcess.StartAsync("Limits:MaxMemoryBytes=20000000", "Limits:MaxSolveSeconds=4", "WarmUp=false");
        var request = JsonNode.Parse(Unwanted(500, 8_000, explainsAll: true));
        var random = new Random(1);
        Array.ForEach([.. request["teams"].AsArray()], team => team["name"] = random.GetHexString(200));

        await Assert.ThrowsAsync<HttpRequestException>(async () =>
        {
            using var answer = await service
                .CreateClient()
                .SendAsync(
                    new(HttpMethod.Post, "/api/v1/matchings") { Content = new StringContent(request.ToJsonString()) },
                    HttpCompletionOption.ResponseHeadersRead
                );
            Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
            await answer.Content.CopyToAsync(Stream.Null);
        });
        await Calls.Until(() => Task.FromResult(service.Output.Contains("cut short")));
        Assert.DoesNotContain("\"Error\"", service.Output);
    }
}
