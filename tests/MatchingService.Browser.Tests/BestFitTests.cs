namespace MatchingService.Browser.Tests;

public class BestFitTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact]
    public async Task The_editor_sets_a_goal_a_mix_and_who_is_kept_apart()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.Button("Mixed groups sample").ClickAsync();
        await Expect(visit.Page.GetByLabel("The best total: nothing else takes these rules")).ToBeCheckedAsync();
        await visit.Page.GetByLabel("Goal").SelectOptionAsync("The most first choices");
        await visit.Page.GetByLabel("Mix 1, at least").FillAsync("3");
        await visit.Page.GetByLabel("Keep apart").FillAsync("pupil 01; pupil 2");
        await visit.AssertUsableAsync();
        await visit.Button("Run the match").ClickAsync();
        await visit.Sees("This group names 'pupil 2'");
        await visit.Page.GetByLabel("Keep apart").FillAsync("pupil 01; pupil 02");
        await visit.RunAsync();

        await visit.Sees("No allocation within the rules is better.");
        await visit.AssertUsableAsync();
        await visit.Button("pupil 01").ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("best total");
    }

    [BrowserFact]
    public async Task The_comparison_sets_it_beside_the_default()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("Project week sample").ClickAsync();
        await visit.Page.GetByLabel("The best total, with a mix").CheckAsync();
        await visit.Page.GetByText("Compare the mechanisms first").ClickAsync();

        await Expect(visit.Card("Side by side")).ToContainTextAsync("Best fit: No allocation within the rules is better.");
        await Expect(visit.Card("Side by side")).ToContainTextAsync("Two-sided fair");
    }
}
