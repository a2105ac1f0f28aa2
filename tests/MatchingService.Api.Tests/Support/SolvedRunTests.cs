namespace MatchingService.Api.Tests.Support;

/// <summary>For tests of what follows a solved run.</summary>
public abstract class SolvedRunTests(TestService service) : IClassFixture<TestService>
{
    protected const string Small = """
        {"teams":[{"id":"north","quota":1,"preferences":["ana",["ben",7]]},{"id":"south","Quota":2,"preferences":["ana","ben"]}],
         "participants":[{"id":"ana","preferences":["north","south"]},{"id":"ben","name":"Ben","preferences":["north","south"]},{"id":7,"preferences":[["north",null]]}],
         "options":{"explain":["ana"]}}
        """;

    protected HttpClient Client { get; } = service.Client;

    protected async Task<string> SolveAsync(string request)
    {
        var run = await Client.Submit(request);
        await Client.WaitFor(run, "succeeded");
        return run;
    }

    protected async Task<string> ReviseAsync(string parent, string revision, params string[] headers)
    {
        var run = await Client.Revise(parent, revision.Replace('\'', '"'), headers);
        await Client.WaitFor(run, "succeeded");
        return run;
    }
}
