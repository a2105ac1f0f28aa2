namespace MatchingService.Browser.Tests;

public class TimetableTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact]
    public async Task A_forms_export_becomes_a_printed_timetable()
    {
        await using var visit = await chromium.VisitAsync();
        visit.ProvokedStatuses = [400];
        await visit.ChooseAsync(Visit.Sample("spreadsheets/form-with-times.csv"), Visit.Sample("spreadsheets/activities.csv"));
        await visit.Page.GetByLabel("A place at each time").CheckAsync();
        await visit.Page.GetByLabel("Each holds the seats at one time").CheckAsync();
        await Expect(visit.Page.GetByLabel("Places for each person")).ToHaveValueAsync("2");
        await visit.Sees("ana: 1st Clay (Morning) or Robots (Afternoon), 2nd Robots (Morning) or Garden");
        await visit.RunAsync();

        await Expect(visit.Card("Timetables")).ToContainTextAsync("ParticipantMorningAfternoon");
        await Expect(visit.Card("How full each subject is")).ToContainTextAsync("Clay2 of 2");
        await visit.AssertUsableAsync();
        await visit.Button("dee").ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("Your timetable");
        await visit.Page.EmulateMediaAsync(new() { Media = Media.Print });

        await Expect(visit.Dialog.GetByRole(AriaRole.Table)).ToContainTextAsync("AfternoonGarden", new() { UseInnerText = false });
        await Expect(visit.Dialog.GetByRole(AriaRole.Table)).ToBeVisibleAsync();
        await Expect(visit.Card("Timetables")).ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task The_project_week_takes_another_number_of_places_and_a_pin_in_a_later_round()
    {
        await using var visit = await chromium.VisitAsync();
        await visit.Button("Project week sample").ClickAsync();
        await visit.Sees("with 162 places in all");
        await visit.Page.GetByLabel("Places for each person").FillAsync("2");
        await visit.Page.Keyboard.PressAsync("Tab");
        await visit.Sees("with 108 places in all");
        await visit.RunAsync();

        await visit.Button("pupil 01").ClickAsync();
        await visit.Dialog.GetByLabel("Pin to a team").SelectOptionAsync("Chess (Monday)");
        await visit.Button("Pin").ClickAsync();
        await visit.Sees("Pin pupil 01 to Chess (Monday), in place of Drama (Monday)");
        await visit.Button("Run the next round").ClickAsync();
        await Expect(visit.Main.GetByRole(AriaRole.Row).Filter(new() { HasText = "pupil 01" }).First).ToContainTextAsync("Chess (Monday)");
    }
}
