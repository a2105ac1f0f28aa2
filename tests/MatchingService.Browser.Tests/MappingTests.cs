namespace MatchingService.Browser.Tests;

public class MappingTests(Chromium chromium) : IClassFixture<Chromium>
{
    private static readonly FilePayload Seats = Visit.Text("quotas.csv", "team,quota\nAlder,1\nBirch,2\nCedar,1");

    [BrowserFact(isLong: true)]
    public async Task A_column_is_corrected_and_the_mapping_serves_again_next_year()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.ChooseAsync(Visit.Text("pupils.csv", "Pupil,Otherwise,Dream\nAna,Alder = Cedar,Birch\nBen,Birch,Alder"), Seats);
        await visit.Sees("Ana: 1st Alder or Cedar, 2nd Birch");
        await visit.Sees("Assumed");

        var dream = visit.Page.GetByLabel("Column C of the participants");
        await dream.FocusAsync();
        await dream.SelectOptionAsync(new SelectOptionValue { Label = "1st choice" });
        await visit.Sees("Ana: 1st Birch, 2nd Alder or Cedar");
        await visit.Sees("0 first, 1 in all");
        await Expect(dream).ToBeFocusedAsync();
        await visit.AssertUsableAsync();
        var saved = await visit.DownloadAsync("Save this mapping");

        await visit.Page.ReloadAsync();
        await visit.ChooseAsync(Visit.Text("pupils next year.csv", "Pupil,Otherwise,Dream\nCy,Alder,Cedar"), Seats);
        var chooser = await visit.Page.RunAndWaitForFileChooserAsync(() => visit.Button("Use a saved mapping").ClickAsync());
        await chooser.SetFilesAsync(Visit.Text("mapping.json", System.Text.Encoding.UTF8.GetString(saved)));
        await visit.Sees("Cy: 1st Cedar, 2nd Alder");
    }

    [BrowserFact]
    public async Task A_doubt_holds_the_match_back_until_it_is_answered_and_the_answer_can_be_changed()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.ChooseAsync(Visit.Text("pupils.csv", "Pupil,Choices\nAna,Alder;Birch;Cedar\nBen,Alder;Cedar\nCy,Birch;Cedar"), Seats);
        await visit.Sees("as tick boxes do");
        await Expect(visit.Button("Run the match")).ToHaveCountAsync(0);
        await visit.AssertUsableAsync();

        await visit.Page.GetByLabel("Keep it as it was read").CheckAsync();
        await Expect(visit.Card("Check what was read")).ToContainTextAsync("Ben: 1st Alder, 2nd Cedar");
        await visit.Page.GetByLabel("Each cell's choices are equal").CheckAsync();
        await Expect(visit.Card("Check what was read")).ToContainTextAsync("Ben: 1st Alder or Cedar");
        await visit.RunAsync();
    }

    [BrowserFact]
    public async Task What_the_numbers_mean_is_asked_once_and_a_correction_does_not_answer_it()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        var meaning = visit.Page.GetByLabel("The participants’ cells hold");
        await visit.ChooseAsync(Visit.Text("pupils.csv", "Pupil,Alder,Birch,Cedar\nAna,0.648,0.2,0.1\nBen,0.3,0.9,0.5"), Seats);
        await visit.Sees("What do the numbers");
        await Expect(meaning).ToHaveCountAsync(0);

        // A menu that is too narrow grows when it is let.
        var role = visit.Page.GetByLabel("Column D of the participants");
        Assert.True(
            await role.EvaluateAsync<bool>(
                "menu => { const given = menu.offsetWidth; menu.style.width = 'max-content'; return menu.offsetWidth <= given; }"
            )
        );

        await role.SelectOptionAsync("");
        await Expect(meaning).ToHaveValueAsync("");
        await Expect(visit.Main).Not.ToContainTextAsync("What do the numbers");
        await role.SelectOptionAsync("option");
        await meaning.SelectOptionAsync("scores");
        await visit.Sees("Ben: 1st Birch, 2nd Cedar, 3rd Alder");
    }

    [BrowserFact]
    public async Task A_suggested_rule_is_one_click()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.ChooseAsync(Visit.Text("pupils.csv", "Pupil,Choice 1,Pinned,Tags\nAna,Alder,,siblings\nBen,Birch,Alder,\nCy,,,"), Seats);

        await visit.Button("Use as a rule: Pinned to").ClickAsync();
        await Expect(visit.Button("Use as a rule: Tags")).ToBeVisibleAsync();
        await visit.Page.GetByLabel("Let those who chose nothing").CheckAsync();
        await visit.Sees("Cy: accepts any");
        await visit.RunAsync();

        var rows = System.Text.Encoding.UTF8.GetString(await visit.DownloadAsync("Download CSV"));
        Assert.Matches(@"Ana,,.*\s+Ben,Alder,.*pinned.*\s+Cy,(Birch|Cedar),", rows.Replace("\"", ""));
    }

    [BrowserFact]
    public async Task A_correction_of_several_steps_keeps_the_sheet_in_sight()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.ChooseAsync(Visit.Text("pupils.csv", "Pupil,Alder,Birch\nAna,Keen,Fine\nBen,Clash,Keen"), Seats);
        await visit.Sees("run from best to worst");

        await visit.Page.GetByLabel("Column A of the participants").SelectOptionAsync("");
        await visit.Sees("No column says whose row it is");
        await visit.Page.GetByLabel("Column A of the participants").SelectOptionAsync("id");
        await visit.Sees("Ben: 1st Birch, 2nd Alder");
        await visit.Page.GetByLabel("Words that mean never").FillAsync("Clash");
        await visit.Page.Keyboard.PressAsync("Enter");

        await Expect(visit.Page.GetByText("Ben: 1st Birch", new() { Exact = true })).ToBeVisibleAsync();
    }
}
