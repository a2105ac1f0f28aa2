using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Playwright;

namespace MatchingService.Browser.Tests;

/// <summary>One tab, used as a person would: by the names of things. Ending the visit fails on any console error or request to another host.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> complaints = new();

    public Visit(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Console += (_, message) =>
            Complain(message.Type == "error" && !ProvokedStatuses.Any(status => message.Text.Contains($"status of {status}")), message.Text);
        page.Request += (_, request) =>
            Complain(!request.Url.Contains("//127.0.0.1:") && !request.Url.StartsWith("data:", StringComparison.Ordinal), request.Url);
    }

    public IPage Page { get; }

    /// <summary>Chromium itself logs every refusal, so a test names those that it brings about on purpose.</summary>
    public int[] ProvokedStatuses { get; set; } = [];

    public ILocator Main => Page.GetByRole(AriaRole.Main);

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public static FilePayload Text(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/plain",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    public static FilePayload Sample(string name) =>
        new()
        {
            Name = Path.GetFileName(name),
            MimeType = "application/octet-stream",
            Buffer = File.ReadAllBytes(Repository.PathOf($"samples/{name}")),
        };

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Card(string heading) =>
        Page.Locator("section").Filter(new() { Has = Page.GetByRole(AriaRole.Heading, new() { NameRegex = new($"^([1-3] )?{heading}$") }) });

    public Task Sees(string text) => Expect(Main).ToContainTextAsync(text);

    public async Task ChooseAsync(params FilePayload[] files)
    {
        var chooser = await Page.RunAndWaitForFileChooserAsync(() =>
            Page.GetByRole(AriaRole.Button, new() { NameRegex = new("^Choose (files|a file)$") }).ClickAsync()
        );
        await chooser.SetFilesAsync(files);
    }

    public async Task RunAsync()
    {
        await Button("Run the match").ClickAsync();
        await Sees("Certified: all");
    }

    public async Task<byte[]> DownloadAsync(string button) =>
        await File.ReadAllBytesAsync(await (await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync())).PathAsync());

    /// <summary>On a desktop in light and on a phone in dark: no serious axe-core finding, and nothing wider than the screen.</summary>
    public async Task AssertUsableAsync()
    {
        foreach (var (width, scheme) in new[] { (360, ColorScheme.Dark), (1280, ColorScheme.Light) })
        {
            await Page.SetViewportSizeAsync(width, 900);
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            var serious = (await Page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
            Assert.Empty(serious.Select(finding => $"{finding.Id} at {width}: {finding.Nodes[0].Html}"));
            Assert.InRange(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(complaints.IsEmpty, string.Join('\n', complaints));
    }

    private void Complain(bool isWrong, string what)
    {
        if (isWrong)
        {
            complaints.Enqueue(what);
        }
    }
}
