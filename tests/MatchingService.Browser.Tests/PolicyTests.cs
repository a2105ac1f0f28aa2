namespace MatchingService.Browser.Tests;

public class PolicyTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact]
    public async Task Two_spreadsheets_go_through_the_editor_to_a_letter_and_the_policy_can_be_used_again()
    {
        await using var visit = await chromium.VisitAsync();
        var policy = visit.Card("Rank by a policy");
        Task Choose(string label, string fact) => policy.GetByLabel(label, new() { Exact = true }).SelectOptionAsync(fact);
        await visit.ChooseAsync(Visit.Sample("spreadsheets/pupils-with-facts.csv"), Visit.Sample("spreadsheets/schools-with-locations.csv"));
        foreach (
            var (role, heading) in new[]
            {
                ("participants", "In care"),
                ("participants", "Catchment"),
                ("participants", "Easting"),
                ("teams", "Easting"),
            }
        )
        {
            await Expect(visit.Button("Run the match")).ToBeVisibleAsync();
            await visit.Page.Locator($"[data-role={role}]").GetByText($"Use for criteria: {heading}").ClickAsync();
        }

        // In a sheet that is wider than the page, too, each menu has room for its role.
        Assert.True(
            await visit
                .Page.Locator(".sheet select")
                .EvaluateAllAsync<bool>("all => all.every(menu => menu.offsetWidth <= menu.closest('th').clientWidth)")
        );

        await visit.Button("Lowest first").ClickAsync();
        await Expect(policy).ToContainTextAsync("1. ben: 830 m away");
        await visit.Button("By category").ClickAsync();
        await Choose("Step 2, category 1, fact 1", "In care");
        await visit.Button("Add a category: Step 2").ClickAsync();
        await Choose("Step 2, category 2, fact 1", "Catchment");
        await visit.Button("Move up: Step 2").ClickAsync();
        await Expect(policy).ToContainTextAsync("1. cy: In care; 2,419 m away");
        await visit.AssertUsableAsync();

        var saved = System.Text.Encoding.UTF8.GetString(await visit.DownloadAsync("Save this policy"));
        await visit.Button("Remove: Step 1").ClickAsync();
        await Expect(policy).ToContainTextAsync("1. ben");
        await (await visit.Page.RunAndWaitForFileChooserAsync(() => visit.Button("Use a saved policy").ClickAsync())).SetFilesAsync(
            Visit.Text("policy.json", saved)
        );
        await Expect(policy).ToContainTextAsync("1. cy");
        await visit.RunAsync();

        await Expect(visit.Card("Admissions by criteria")).ToContainTextAsync("NorthIn care: 1Catchment: 1None of these: 0Catchment830 m away");
        await visit.Card("Assignments").Locator("tbody button").First.ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("You are in the category 'Catchment' and are 1,210 m away");
    }

    [BrowserFact]
    public async Task Once_a_step_goes_by_her_choice_nothing_is_promised_about_honest_lists()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("Admissions policy sample").ClickAsync();
        await visit.Sees("Honest lists are safe");

        await visit.Page.GetByLabel("Step 3, fact").SelectOptionAsync("choice");

        await visit.Sees("because the criteria go by her choices");
        await Expect(visit.Main).Not.ToContainTextAsync("Honest lists are safe");
    }
}
