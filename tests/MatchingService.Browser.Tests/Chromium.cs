namespace MatchingService.Browser.Tests;

/// <summary>The installed Chromium and one running service, shared by the tests. Both start only when first needed.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? browser;
    private ServiceProcess? service;

    public static string? Executable { get; } =
        Environment.GetEnvironmentVariable("MATCHING_TEST_CHROMIUM")
        ?? (
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome" }
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        service?.Dispose();
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    internal async Task<Visit> VisitAsync(ServiceProcess? ownService = null)
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Executable ?? throw new InvalidOperationException("Chromium is not installed.") }
        );
        var target = ownService ?? (service ??= await ServiceProcess.StartAsync("WarmUp=false"));
        SetDefaultExpectTimeout(60_000);
        var visit = new Visit(
            await browser.NewPageAsync(
                new()
                {
                    BaseURL = target.Address.ToString(),
                    ViewportSize = new() { Width = 1280, Height = 900 },
                }
            )
        );
        await visit.Page.GotoAsync("/");
        return visit;
    }
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute(bool isLong = false) =>
        Skip =
            Chromium.Executable is null && !Repository.ForbidsSkips ? "Needs Chromium on the PATH, or its path in MATCHING_TEST_CHROMIUM."
            : isLong ? LongFactAttribute.Reason
            : null;
}
