using System.IO.Compression;
using System.Net.Http.Headers;
using System.Text;

namespace MatchingService.Api.Tests.Support;

/// <summary>A response, read whole.</summary>
internal sealed record Answer(HttpStatusCode Status, byte[] Bytes, HttpResponseHeaders Headers, HttpContentHeaders ContentHeaders)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes);

    public string Detail => (string)Json["detail"];

    public Answer Expect(HttpStatusCode status)
    {
        Assert.True(Status == status, $"Expected {status}, got {Status}: {Text[..Math.Min(Text.Length, 2_000)]}");
        if ((int)status >= 400)
        {
            Assert.Equal("application/problem+json", ContentHeaders.ContentType?.MediaType);
            Assert.Equal((int)status, (int)Json["status"]);
            Assert.Matches("^[0-9a-f]{32}$", (string)Json["traceId"]);
            Assert.DoesNotMatch(@"System\.|Exception|Utf8JsonReader|   at ", Text);
            Assert.Equal(status is HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests, Headers.RetryAfter is not null);
        }

        return this;
    }

    public JsonNode Ok() => Expect(HttpStatusCode.OK).Json;

    public Dictionary<string, string> Faults() =>
        Expect(HttpStatusCode.BadRequest)
            .Json["errors"]
            .AsObject()
            .ToDictionary(place => place.Key, place => string.Join(' ', place.Value.AsArray().GetValues<string>()));
}

/// <summary>Routes are relative to /api/v1 unless they start with a slash. Headers are "Name: value".</summary>
internal static class Calls
{
    public static Task<Answer> Get(this HttpClient client, string route, params string[] headers) =>
        client.Call(HttpMethod.Get, route, null, headers);

    public static Task<Answer> Delete(this HttpClient client, string route) => client.Call(HttpMethod.Delete, route, null);

    public static Task<Answer> Post(this HttpClient client, string route, string json = "", params string[] headers) =>
        client.Post(route, Encoding.UTF8.GetBytes(json), headers);

    public static Task<Answer> Post(this HttpClient client, string route, byte[] body, params string[] headers) =>
        client.Call(HttpMethod.Post, route, new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } }, headers);

    public static async Task<Answer> Call(this HttpClient client, HttpMethod method, string route, HttpContent? content, params string[] headers)
    {
        using var request = new HttpRequestMessage(method, route.StartsWith('/') ? route : $"/api/v1/{route}") { Content = content };
        foreach (
            var header in headers
                .Select(header => header.Split(": ", 2))
                .Where(header => !request.Headers.TryAddWithoutValidation(header[0], header[1]))
        )
        {
            content.Headers.Remove(header[0]);
            content.Headers.Add(header[0], header[1]);
        }

        using var response = await client.SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsByteArrayAsync(), response.Headers, response.Content.Headers);
    }

    /// <summary>Returns the run's route.</summary>
    public static async Task<string> Submit(this HttpClient client, string json, params string[] headers) =>
        $"runs/{(await client.Post("runs", json, headers)).Expect(HttpStatusCode.Accepted).Json["id"]}";

    public static async Task<string> Revise(this HttpClient client, string parent, string json, params string[] headers) =>
        $"runs/{(await client.Post($"{parent}/revisions", json, headers)).Expect(HttpStatusCode.Accepted).Json["id"]}";

    public static async Task<JsonNode> WaitFor(this HttpClient client, string run, string status)
    {
        JsonNode seen = null;
        await Until(async () =>
        {
            var answer = await client.Get(run);
            seen = answer.Status == HttpStatusCode.ServiceUnavailable ? null : answer.Ok();
            return (string)seen?["status"] is { } now && (now == status || now is not ("queued" or "running"));
        });
        Assert.True((string)seen["status"] == status, $"Expected {status}: {seen}");
        return seen;
    }

    /// <summary>The deadline only keeps a broken test from hanging; it measures nothing.</summary>
    public static async Task Until(Func<Task<bool>> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!await condition())
        {
            await Task.Delay(20, deadline.Token);
        }
    }

    public static byte[] Gzip(byte[] bytes, int times = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            for (var k = 0; k < times; k++)
            {
                gzip.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>A small request that implies twice teams × participants list entries.</summary>
    public static string Indifferent(int teams, int participants) =>
        Encoding.UTF8.GetString(SyntheticMarket.Write(teams, _ => (null, null), participants, _ => null));
}
