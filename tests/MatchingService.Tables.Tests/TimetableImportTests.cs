using MatchingService.Core;
using MatchingService.Tables.Export;

namespace MatchingService.Tables.Tests;

public class TimetableImportTests
{
    private const string Choices = "student,choice 1,choice 2 / ana,Clay,Drama / ben,Drama,Clay / cy,clay,Drama";
    private const string Sections = "Clay (Morning) 2 Clay Morning | Clay (Afternoon) 3 Clay Afternoon | Drama 4  Morning";
    private const string ByTime = "ana: Clay (Morning)=Clay (Afternoon) > Drama | ben: Drama=Clay (Afternoon) > Clay (Morning)";

    [Theory]
    [InlineData("activity,Morning,Afternoon / Clay,2,3 / Drama,4,")]
    [InlineData("Workshop,Seats Morning,Seats Afternoon / Clay,2,3 / Drama,4,0")]
    [InlineData("activity,time,seats / Clay,Morning,2 / Clay,Afternoon,3 / Drama,morning,4")]
    [InlineData("Kurs;Termin;Plätze / Clay;Morning;2 / Drama;Morning;4 / Clay;Afternoon;3")]
    public void Activities_with_seats_at_each_time_become_sections(string activities)
    {
        foreach (
            var read in new[]
            {
                Read(Choices, teams: activities, fields: "places=2 strict=true"),
                Read(Choices, quotas: activities, fields: "places=2 strict=true"),
            }
        )
        {
            Assert.Equal(Sections, SectionsOf(read));
            Assert.Equal("ana: Clay > Drama | ben: Drama > Clay | cy: Clay > Drama", ParticipantsOf(read));
            Assert.Equal(6, read.Instance.Solve().Summary.Places.Wanted);
        }
    }

    [Fact]
    public void Without_a_number_of_places_it_asks_about_the_seats_and_warns_that_everyone_gets_one()
    {
        var endings = Endings([], [Inline("participants", Choices), Inline("teams", "activity,Morning,Afternoon / Clay,2,3 / Drama,4,")]).ToList();

        Assert.Contains("one-place", WarningsOf(endings.Single(read => SectionsOf(read) == Sections)));
        Assert.Contains(endings, read => TeamsOf(read) == "Clay(2): any | Drama(4): any");
    }

    [Fact]
    public void Columns_of_times_subjects_and_places_are_read_only_when_places_are_given()
    {
        const string People = "student,places,choice 1,choice 2 / ana,3,Art,hike / ben,,hike,a2";
        const string Teams = "id,subject,day,seats / a1,Art,Mon,2 / a2,art,Tue,2 / hike,,\"Mon, Tue\",2 / trip,,\"Wed, 9:00; Thu\",1";

        var read = Read(People, quotas: Teams, fields: "places=2");
        var unasked = Read(People.Replace("Art", "a1"), quotas: Teams, fields: "useRules=true");

        Assert.Equal("a1 2 Art Mon | a2 2 Art Tue | hike 2  Mon+Tue | trip 1  Wed, 9:00+Thu", SectionsOf(read));
        Assert.Equal([3, null], read.Instance.Participants.Select(person => person.Places));
        Assert.Contains("time-with-comma", WarningsOf(read));
        Assert.DoesNotMatch("places|times|subject", unasked.Instance.ToJson());
        Assert.Equal(
            ["places", "subject", "times"],
            unasked.Preview.SelectMany(sheet => sheet.Columns).Select(column => column.SuggestedRole).OfType<string>()
        );
    }

    [Theory]
    [InlineData("Morning 1st choice,Morning 2nd choice,Afternoon 1st choice,Afternoon 2nd choice")]
    [InlineData("Your morning [First choice],Your morning [Second choice],Your afternoon [First choice],Your afternoon [Second choice]")]
    [InlineData("Session 1 - choice 1,Session 1 - choice 2,Session 2 - choice 1,Session 2 - choice 2")]
    [InlineData("Choice 1,Choice 2,Choice 1,Choice 2")]
    [InlineData("Vormittag Erstwunsch,Vormittag Zweitwunsch,Nachmittag Erstwunsch,Nachmittag Zweitwunsch")]
    public void A_ranking_for_each_time_is_offered_as_one_list(string headings)
    {
        Upload[] files =
        [
            Inline("participants", $"student,{headings} / ana,Clay,Drama,Clay, / ben,Drama,Clay,Clay,none"),
            Inline("teams", "activity,time,seats / Clay,Morning,2 / Clay,Afternoon,3 / Drama,Morning,4"),
        ];

        var read = Endings(new() { ["strict"] = "true" }, files)
            .First(ending => ending.Instance.Options?.Places == 2 && ParticipantsOf(ending) == ByTime);

        Assert.Equal(read.Instance.ToJson(), Read("strict=true", [.. files, MappingFile(MappingOf(read.Mapping))]).Instance.ToJson());
    }

    [Theory]
    [InlineData("activity,seats / Clay,5 / Drama,4", "Clay (am) 5 Clay am | Clay (pm) 5 Clay pm | Drama 4  am", "seats-at-each-time")]
    [InlineData(null, "Clay (am) 1 Clay am | Clay (pm) 2 Clay pm | Drama 1  am", "even-shares")]
    public void Where_only_the_form_has_times_the_sections_come_from_it_with_a_warning(string? activities, string sections, string warning)
    {
        var read = Read(
            "student,am choice 1,am choice 2,pm choice 1 / ana,Clay,Drama,Clay / ben,Drama,Clay,Clay",
            quotas: activities,
            fields: "participantLayout=choices-by-time"
        );

        Assert.Equal(sections, SectionsOf(read));
        Assert.Contains(warning, WarningsOf(read));
    }

    [Theory]
    [InlineData(
        "student,Morning choice 1,Afternoon choice 1 / ana,Clay,Drama",
        "places=2 participantLayout=choices-by-time",
        "'Drama' has no seats at 'Afternoon'"
    )]
    [InlineData("student,places,choice 1 / ana,0,Clay", "places=2", "from 1 to 50")]
    [InlineData(Choices, "places=many", "from 1 to 50")]
    [InlineData("student,pinned,choice 1 / ana,Drama; Clay (Morning),Clay", "places=2 useRules=true", "share the time 'Morning'")]
    public void What_does_not_fit_is_refused(string people, string fields, string words) =>
        Assert.Contains(
            words,
            Assert
                .Throws<ImportException>(() => Read(people, teams: "activity,Morning,Afternoon / Clay,2,3 / Drama,4,", fields: fields))
                .Faults.Faults[0]
                .Message
        );

    [Theory]
    [InlineData("Career,Day,Time,Seats / Clay,Mon,AM,2 / Drama,Mon,PM,3", "Clay 2  Mon AM | Drama 3  Mon PM")]
    [InlineData("Career,Day,Time,Seats / Clay,\"Mon, Tue\",AM; PM,2 / Drama,Mon,PM,3", "Clay 2  Mon AM+Mon PM+Tue AM+Tue PM | Drama 3  Mon PM")]
    [InlineData("Career,Date,Time,Seats / Clay,2027-05-03,9:00,2 / Drama,2027-05-04,9:00,3", "Clay 2  2027-05-03 9:00 | Drama 3  2027-05-04 9:00")]
    [InlineData(
        "Career,Day,Time,Seats / Clay,Mon,AM,2 / Clay,Mon,PM,5 / Drama,Tue,PM,3",
        "Clay (Mon AM) 2 Clay Mon AM | Clay (Mon PM) 5 Clay Mon PM | Drama 3  Tue PM"
    )]
    [InlineData(
        "Projekt;Tag;Plätze / Clay;Montag;2 / Clay;Dienstag;2 / Drama;Montag;3",
        "Clay (Montag) 2 Clay Montag | Clay (Dienstag) 2 Clay Dienstag | Drama 3  Montag"
    )]
    public void Every_column_that_says_when_is_part_of_the_time(string activities, string sections)
    {
        Assert.Equal(sections, SectionsOf(Read(Choices, teams: activities, fields: "places=2 strict=true")));
        Assert.Equal(sections, SectionsOf(Read(Choices, quotas: activities, fields: "places=2 strict=true")));
    }

    [Fact]
    public void A_column_of_times_that_is_not_read_is_named() =>
        Assert.Contains("column-ignored", WarningsOf(Read(Choices, teams: "Career,Time,Seats / Clay,Morning,2 / Drama,Afternoon,3")));

    [Fact]
    public void A_time_keeps_a_name_that_is_a_filler_in_another_language() =>
        Assert.Equal(
            "Clay (Mo) 2 Clay Mo | Clay (Di) 1 Clay Di | Drama 3  Do",
            SectionsOf(Read(Choices, quotas: "Projekt;Mo;Plätze Di;Do / Clay;2;1; / Drama;;;3", fields: "places=2 quotaColumn=B+C+D"))
        );

    [Fact]
    public void Activities_that_repeat_beside_times_that_repeat_are_no_rankings()
    {
        Upload[] files =
        [
            Inline(
                "participants",
                "Nom;Vœu 1 (matin);Vœu 2 (matin);Vœu 1 (après-midi);Vœu 2 (après-midi) / Ana;Poterie;Échecs;Poterie; / Ben;Échecs;Poterie;Échecs;Poterie"
            ),
            Inline("teams", "Atelier;Créneau;Places / Poterie;Matin;2 / Poterie;Après-midi;2 / Échecs;Matin;2 / Échecs;Après-midi;2"),
        ];

        Assert.Contains(Endings(new() { ["places"] = "2" }, files), read =>
            ParticipantsOf(read).StartsWith("Ana: Poterie (Matin)=Poterie (Après-midi) > Échecs (Matin) |", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("ana,clay,cook,clay; cook", "")]
    [InlineData("ana,cook,clay,clay; cook", "not-at-its-times")]
    [InlineData("ana,hike,,hike", "not-at-its-times")]
    [InlineData("ana,clay,,clay; cook", "only-among-picks")]
    public void An_edit_to_a_timetable_that_changes_nothing_gets_a_warning(string row, string warnings)
    {
        MatchRequest week = new(
            [new("clay", 2) { Times = ["am"] }, new("cook", 2) { Times = ["pm"] }, new("hike", 2) { Times = ["am", "pm"] }],
            [new("ana") { Places = 2 }, new("ben")]
        );

        var read = Importer.ImportAllocation(
            [Inline("allocation", $"Participant,am,pm,Picks / {row} / ben,hike,hike,hike")],
            RequestDraft.From(week),
            [],
            new ImportBudget()
        );

        Assert.Equal(warnings, string.Join(' ', read.Warnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData("timetable", false)]
    [InlineData("timetable", true)]
    [InlineData("all", false)]
    [InlineData("all", true)]
    public async Task An_export_imports_again_as_the_same_allocation(string content, bool isWorkbook)
    {
        var week = MatchRequest.FromJson(Repository.Sample("project-week"));
        week = week with { Teams = [.. week.Teams, new("=reading; at home", 9), new("sport", 30)], Options = week.Options with { Places = 4 } };
        var result = week.Solve();
        using var file = new MemoryStream();
        await new ExportFile(content == "all" ? ResultTables.Of(result) : [TimetableTables.Timetable(result)], isWorkbook, ',').WriteAsync(
            file,
            default
        );

        var read = Importer.ImportAllocation(
            [new("allocation", isWorkbook ? "a.xlsx" : "a.csv", file.ToArray())],
            RequestDraft.From(week),
            [],
            new ImportBudget()
        );

        Assert.Equal(result.Certificate.AllocationSha256, RequestDraft.WithAllocation(week, read.Places).Solve().Certificate.AllocationSha256);
        Assert.DoesNotContain(read.Warnings, warning => warning.Code == "column-ignored");
    }

    private static string SectionsOf(ImportResult read) =>
        string.Join(" | ", read.Instance.Teams.Select(team => $"{team.Id} {team.Quota} {team.Subject} {string.Join('+', team.Times ?? [])}"));
}
