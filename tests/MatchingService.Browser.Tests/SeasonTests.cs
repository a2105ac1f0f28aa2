using System.Text;

namespace MatchingService.Browser.Tests;

public class SeasonTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact(isLong: true)]
    public async Task A_season_runs_from_the_first_result_to_the_letters()
    {
        await using var visit = await chromium.VisitAsync();
        async Task OpenAsync(string card, int row)
        {
            await visit.Card(card).Locator("tbody button").Nth(row).ClickAsync();
            await Expect(visit.Dialog.Locator(".waiting")).ToHaveCountAsync(0);
        }

        async Task RunRoundAsync(int worseOff)
        {
            await visit.Button("Run the next round").ClickAsync();
            await visit.Sees("Who moved");
            await visit.Sees($"Worse off{worseOff}Unchanged");
        }

        await visit.Button("School sample").ClickAsync();
        await visit.RunAsync();
        await OpenAsync("Assignments", 0);
        await visit.Button("Withdraw").ClickAsync();
        await OpenAsync("Teams", 0);
        await Expect(visit.Dialog).ToContainTextAsync("Waiting list (");
        await visit.AssertUsableAsync();
        await visit.Page.GetByLabel("Quota", new() { Exact = true }).FillAsync("90");
        await visit.Button("Change").ClickAsync();
        await OpenAsync("Assignments", 1);
        await visit.Page.GetByLabel("Pin to a team").SelectOptionAsync(new SelectOptionValue { Index = 2 });
        await visit.AssertUsableAsync();
        await visit.Button("Pin").ClickAsync();
        await visit.Button("Add a person").ClickAsync();
        await visit.Dialog.GetByLabel("Id", new() { Exact = true }).FillAsync("newcomer");
        await visit.Dialog.GetByLabel("Name", new() { Exact = true }).FillAsync("<b>Nia</b>");
        await visit.Dialog.GetByLabel("Choice 1").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await visit.AssertUsableAsync();
        await visit.Button("Add").ClickAsync();
        await Expect(visit.Card("Next round")).ToContainTextAsync("Add <b>Nia</b>, late");
        await visit.AssertUsableAsync();

        // The one who is pinned to a team that she likes less.
        await RunRoundAsync(worseOff: 1);
        foreach (var change in (string[])["Removed, 1 participant", "Added, 1 participant: <b>Nia</b>", "Pinned place, 1 participant", "→ 90)"])
        {
            await visit.Sees(change);
        }

        await visit.AssertUsableAsync();

        await visit.Link("Result").ClickAsync();
        await visit.Button("Offer the empty seats to the unplaced").ClickAsync();
        await RunRoundAsync(worseOff: 0);
        await visit.Sees("Placed720");

        await visit.Link("Letters and lists").ClickAsync();
        await visit.Page.GetByLabel("Whose letter").FillAsync("newcomer");
        await visit.Sees("To <b>Nia</b>");
        await visit.AssertUsableAsync();
        Assert.Contains("\"newcomer\",\"<b>Nia</b>\"", Encoding.UTF8.GetString(await visit.DownloadAsync("Letters as CSV")));
        await visit.Page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.DoesNotMatch("Revised by|Rosters|stay empty", await visit.Main.InnerTextAsync());
        await visit.Page.EmulateMediaAsync(new() { Media = Media.Screen });

        await visit.Link("School sample (synthetic), round 2").ClickAsync();
        await visit.Sees("Certified: all");
        await visit.Link("Past runs").ClickAsync();
        await visit.Sees("Revises School sample (synthetic), round 2");
        await visit.AssertUsableAsync();
    }

    [BrowserFact(isLong: true)]
    public async Task Replies_come_from_the_sheet_that_was_handed_out_and_from_one_person()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.Button("School sample").ClickAsync();
        await visit.RunAsync();
        await visit.Link("Letters and lists").ClickAsync();
        var rows = Encoding.UTF8.GetString(await visit.DownloadAsync("Replies sheet as CSV")).ReplaceLineEndings("\n").Split('\n');
        async Task AddSheetAsync(string reply) =>
            await visit
                .Dialog.Locator("input[type=file]")
                .SetInputFilesAsync(Visit.Text("replies.csv", string.Join('\n', [rows[0], .. rows[1..4].Select(row => row + reply)])));

        await visit.Link("Result").ClickAsync();
        await visit.Button("Add a sheet of replies").ClickAsync();
        await AddSheetAsync("maybe");
        await Expect(visit.Dialog).ToContainTextAsync("row 2, column E: 'maybe' is not a reply");
        await visit.AssertUsableAsync();
        await AddSheetAsync("decline");
        await visit.Sees("Answered: 3 of 701 people with a new place.");
        await visit.Card("Assignments").Locator("tbody button").Nth(5).ClickAsync();
        await visit.Button("Accepts").ClickAsync();
        await visit.Sees("Answered: 4 of 701");
        await visit.AssertUsableAsync();
        await visit.Button("Run the next round").ClickAsync();

        await visit.Sees("Worse off0Unchanged");
        await visit.Sees("People with a new place who have not answered: 697");
        await visit.Link("Letters and lists").ClickAsync();
        await visit.Sees("counts as given up");
    }

    [BrowserFact(isLong: true)]
    public async Task One_click_shows_how_many_more_could_be_placed_and_the_comparison_runs_what_is_chosen()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("School sample").ClickAsync();
        await Expect(visit.Page.GetByLabel("Honest lists are safe")).ToBeCheckedAsync();
        await Expect(visit.Page.GetByLabel("Top trading cycles")).ToBeHiddenAsync();
        await visit.RunAsync();

        await visit.Button("Could more be placed?").ClickAsync();
        await visit.Sees("Most placed would place 720, 19 more");
        await visit.Link("Compare").ClickAsync();
        await visit.Page.GetByLabel("Immediate acceptance").CheckAsync();
        await visit.Page.GetByLabel("Round robin").UncheckAsync();
        await visit.Button("Compare these").ClickAsync();

        await Expect(visit.Card("Side by side")).ToContainTextAsync("Immediate acceptance");
        await Expect(visit.Card("Side by side")).Not.ToContainTextAsync("Round robin");
        await visit.AssertUsableAsync();
    }
}
