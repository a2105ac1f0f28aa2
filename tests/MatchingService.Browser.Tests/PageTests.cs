using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace MatchingService.Browser.Tests;

public class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact(isLong: true)]
    public async Task Load_asks_what_the_files_leave_open_and_points_at_mistakes()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.Sees("Drop your spreadsheets");
        await visit.AssertUsableAsync();
        Assert.Equal("PK"u8.ToArray(), (await visit.DownloadAsync("Download a template workbook"))[..2]);

        await visit.ChooseAsync(
            Visit.Sample("spreadsheets/matrix-of-ranks.csv"),
            Visit.Text("quotas.csv", "project,seats\nRobotics,2\nGenomic,1\nCafé Finance,1")
        );
        await visit.Sees("row 1, column C: This names 'Genomics', which is not a team. Did you mean 'Genomic'?");
        await visit.AssertUsableAsync();

        var dropped = await visit.Page.EvaluateHandleAsync(
            """
            () => { const data = new DataTransfer(); data.items.add(new File(['Robotics,2\nGenomics,1\nCafé Finance,1'], 'quotas.csv')); return data; }
            """
        );
        await visit.Page.DispatchEventAsync(".dropzone", "drop", new { dataTransfer = dropped });
        await visit.Sees("What do the numbers in 'matrix-of-ranks.csv' mean?");
        await visit.Page.GetByLabel("Ranks: 1 is the best").CheckAsync();

        await visit.Sees("5 rows: a grid with a row for each participant");
        await Expect(visit.Card("Check what was read"))
            .ToContainTextAsync(new Regex("Participants5Teams3Seats41 seat short.*at least 1 cannot be placed"));
        await Expect(visit.Page.GetByLabel("Top-choice round robin")).ToBeDisabledAsync();
        await visit.AssertUsableAsync();
    }

    [BrowserFact]
    public async Task Bad_JSON_is_pointed_at_and_unusual_JSON_keeps_its_meaning()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];

        await visit.ChooseAsync(Visit.Text("a.json", """{"teams": [{"id": "t", "quota": 1, "quota": 2}], "participants": [{"id": "p"}]}"""));
        await visit.Sees("teams[0].quota In team 't', \"quota\" is given twice");
        await visit.ChooseAsync(
            Visit.Text(
                "b.json",
                """
                {"Teams": [{"ID": "t"}], "participants": [{"id": 12345678901234567891}], "Options": {"LotterySeed": 7, "Mechanism": "round-robin"}}
                """
            )
        );
        await visit.RunAsync();

        await visit.Sees("12345678901234567891");
        await Expect(visit.Card("For the record")).ToContainTextAsync(new Regex("Round robin.*Lottery seed7"));
    }

    [BrowserFact(isLong: true)]
    public async Task A_run_shows_progress_can_be_cancelled_and_is_deleted_from_past_runs()
    {
        using var idle = await ServiceProcess.StartAsync("Runs:Workers=0", "WarmUp=false");
        await using var visit = await chromium.VisitAsync(idle);
        await visit.Link("Past runs").ClickAsync();
        await visit.Sees("No runs yet");
        await visit.AssertUsableAsync();
        await visit.Link("Start a new match").ClickAsync();
        await visit.Button("Residency sample").ClickAsync();
        await visit.Page.GetByLabel("Name of this run").FillAsync("Trial 1");

        await visit.Button("Run the match").ClickAsync();
        await Expect(visit.Page.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();
        await visit.AssertUsableAsync();
        await visit.Button("Cancel the run").ClickAsync();
        await visit.Sees("This run was cancelled");

        await visit.Link("Past runs").ClickAsync();
        await visit.Button("Delete Trial 1").ClickAsync();
        await visit.AssertUsableAsync();
        await visit.Button("Keep it").ClickAsync();
        await visit.Sees("Cancelled");
        await visit.AssertUsableAsync();
        await visit.Button("Delete Trial 1").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await visit.Sees("No runs yet");
    }

    [BrowserFact]
    public async Task A_result_is_read_downloaded_printed_and_found_again_by_its_link()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("School sample").ClickAsync();
        await visit.Page.GetByLabel("Lottery seed").FillAsync("announced on Monday");
        await visit.RunAsync();

        await visit.Page.ReloadAsync();
        await Expect(visit.Card("Who got which choice")).ToContainTextAsync(new Regex(@"1st choice\d+ \d+%2nd choice"));
        await Expect(visit.Card("Certificate").GetByText("Guaranteed, and checked")).ToHaveCountAsync(8);
        await Expect(visit.Card("Certificate")).ToContainTextAsync("not promised by this mechanism");
        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
        await visit.Page.GetByText("Show 20 examples").First.ClickAsync();
        await Expect(visit.Page.GetByText("prefers team").First).ToBeVisibleAsync();
        await Expect(visit.Card("Teams")).ToContainTextAsync(new Regex(@"60 of 60 Rank \d"));
        await visit.AssertUsableAsync();

        Assert.Equal(721, Encoding.UTF8.GetString(await visit.DownloadAsync("Download CSV")).TrimEnd().Split('\n').Length);
        Assert.Equal("PK"u8.ToArray(), (await visit.DownloadAsync("Download Excel"))[..2]);

        await visit.Page.EmulateMediaAsync(new() { Media = Media.Print });
        await visit.Page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        await Expect(visit.Button("Download CSV")).ToBeHiddenAsync();
        await Expect(visit.Card("Assignments").Locator("tbody tr")).ToHaveCountAsync(720);
        Assert.Matches("(?s)announced on Monday.*[0-9a-f]{64}.*[0-9a-f]{64}", await visit.Main.InnerTextAsync());
    }

    [BrowserFact(isLong: true)]
    public async Task Reserves_are_counted_before_the_run_and_reported_after_it()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("Reserved seats sample").ClickAsync();
        await Expect(visit.Card("Check what was read")).ToContainTextAsync(new Regex(@"RulesPinned\d+Hold a place\d+Late\d+Reserved seats66"));
        await Expect(visit.Page.GetByLabel("Interleaved slots")).ToBeDisabledAsync();
        await visit.AssertUsableAsync();
        await visit.RunAsync();

        await Expect(visit.Card("Reserved seats")).ToContainTextAsync(new Regex(@"Alder Park Schoollow income9 of 9 Rank \d"));
        await Expect(visit.Card("Certificate")).ToContainTextAsync("the seats that no rule has fixed");
        await Expect(visit.Card("Certificate")).Not.ToContainTextAsync("Beyond what is promised");
        await visit.Card("Assignments").GetByRole(AriaRole.Searchbox).FillAsync("reserved low income");
        await visit.AssertUsableAsync();
        await visit.Card("Assignments").Locator("tbody button").First.ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("You have one of the seats that are reserved for 'low income'");
    }

    [BrowserFact(isLong: true)]
    public async Task Caps_closed_teams_and_an_unmet_minimum_are_shown()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.ChooseAsync(
            Visit.Text("projects.json", Repository.Sample("projects").Replace("\"quota\": 8, \"minimum\": 6", "\"quota\": 40, \"minimum\": 40"))
        );
        await visit.RunAsync();

        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync(new Regex("under (its|their) minimum.*City transport survey"));
        await Expect(visit.Card("Shared caps")).ToContainTextAsync(new Regex(@"Robotics supervisor\d of 9"));
        await Expect(visit.Card("Teams")).ToContainTextAsync("ClosedIt needed 3 members, and had");
        await visit.AssertUsableAsync();
        await visit.Link("Compare").ClickAsync();
        await Expect(visit.Card("Side by side")).ToContainTextAsync("Caps are respected");
    }

    [BrowserFact]
    public async Task Why_is_answered_by_keyboard_and_markup_in_a_name_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        await using var visit = await chromium.VisitAsync();
        await visit.ChooseAsync(
            Visit.Text(
                $"{Markup}.json",
                Repository
                    .Sample("quotas")
                    .Replace("\"ben\"", $"\"{Markup}\"")
                    .Replace("North General", Markup)
                    .Replace("public draw 2027", "x")
                    .Replace($"[\"{Markup}\", \"cy\"]] }}", $"\"cy\", \"{Markup}\"] }}")
            )
        );
        await visit.RunAsync();

        await visit.Button(Markup).First.FocusAsync();
        await visit.Page.Keyboard.PressAsync("Enter");

        await Expect(visit.Dialog).ToContainTextAsync($"{Markup} filled its seats with people who are ranked above you");
        await Expect(visit.Dialog).ToContainTextAsync("South Clinic✓ Placed here");
        await Expect(visit.Page.Locator("img")).ToHaveCountAsync(1);
        await visit.AssertUsableAsync();
        await visit.Page.Keyboard.PressAsync("Escape");
        await Expect(visit.Button(Markup).First).ToBeFocusedAsync();
    }

    [BrowserFact(isLong: true)]
    public async Task Mechanisms_are_compared_and_an_allocation_is_audited()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.ChooseAsync(Visit.Sample("comparison.json"));
        await visit.Link("Compare the mechanisms first").ClickAsync();
        await Expect(visit.Card("Side by side")).ToContainTextAsync(new Regex("Placed6555.*Envious pairs of teams0010"));
        await Expect(visit.Page.Locator("svg circle")).ToHaveTextAsync("south envies north");
        await visit.AssertUsableAsync();
        await visit.Page.GoBackAsync();
        await visit.RunAsync();

        await visit.Link("Audit").ClickAsync();
        await visit.ChooseAsync(Visit.Text("last-year.csv", "Student;School\nAna;South\nben;south\ncy;north\ndee;\neli;north\nflo;east"));

        await visit.Sees("1 participant is wronged");
        await visit.Card("Certificate").GetByText("Show 1 example").First.ClickAsync();
        await Expect(visit.Page.GetByText("ranks them (rank 4) above its member 'eli'").First).ToBeVisibleAsync();
        await visit.AssertUsableAsync();
        await visit.Button("dee").ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("You have a claim on team 'north'");
    }

    [BrowserFact(isLong: true)]
    public async Task Eighty_thousand_assignments_are_searched_with_one_page_in_the_document()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.ChooseAsync(
            new FilePayload
            {
                Name = "city.json",
                MimeType = "application/json",
                Buffer = new SyntheticMarket(80_000, 700, 3, 1, 4, 1.05).ToJson(),
            }
        );
        await visit.RunAsync();
        var assignments = visit.Card("Assignments");

        await assignments.GetByRole(AriaRole.Button, new() { Name = "Next" }).ClickAsync();
        await Expect(assignments).ToContainTextAsync("16–30 of 80,000 participants");
        await Expect(assignments.Locator("tbody tr")).ToHaveCountAsync(15);
        await assignments.GetByRole(AriaRole.Searchbox).FillAsync("P7999");
        await Expect(assignments).ToContainTextAsync("11 participants matching");
        await assignments.GetByRole(AriaRole.Searchbox).FillAsync("nobody");
        await Expect(assignments).ToContainTextAsync("No participant matches");
    }

    [BrowserFact(isLong: true)]
    public async Task A_server_that_wants_a_key_gets_asked_for_one_and_Swagger_UI_works_too()
    {
        using var guarded = await ServiceProcess.StartAsync(
            $"Auth:ApiKeys:office={Convert.ToHexString(SHA256.HashData("right key"u8))}",
            "WarmUp=false"
        );
        await using var visit = await chromium.VisitAsync(guarded);
        visit.ProvokedStatuses = [401, 404];
        var key = visit.Page.GetByLabel("API key or access token");
        await key.FillAsync("wrong key");
        await key.PressAsync("Enter");
        await Expect(visit.Dialog).ToContainTextAsync("not accepted");
        await visit.AssertUsableAsync();
        await key.FillAsync("right key");
        await key.PressAsync("Enter");

        await visit.ChooseAsync(Visit.Sample("spreadsheets/workbook.xlsx"));
        await visit.RunAsync();
        Assert.NotEmpty(await visit.DownloadAsync("Download CSV"));
        await visit.Page.GotoAsync($"/#/runs/{Guid.Empty}");
        await visit.Sees("You have no run with this id");

        await visit.Link("API").ClickAsync();
        await visit.Button("Authorize").ClickAsync();
        await visit.Page.Locator(".auth-container input").First.FillAsync("right key");
        await visit.Page.Locator(".auth-container .authorize").First.ClickAsync();
        await visit.Page.Locator(".close-modal").ClickAsync();
        await visit.Page.GetByText("Place the participants, and certify the result").ClickAsync();
        await visit.Button("Try it out").ClickAsync();
        await visit.Button("Execute").ClickAsync();
        await Expect(visit.Page.Locator(".live-responses-table")).ToContainTextAsync("allocationSha256");
    }
}
