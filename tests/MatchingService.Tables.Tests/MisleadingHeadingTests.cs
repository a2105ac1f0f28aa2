using MatchingService.Tables.Export;

namespace MatchingService.Tables.Tests;

/// <summary>Sheets in which a heading's words suggest one thing and the data is another.</summary>
public class MisleadingHeadingTests
{
    private const string People = "Student,Choice 1,Choice 2 / ana,A,B / ben,B,A / cy,A,B";
    private const string Quotas = "Team,Quota / A,2 / B,1 / C,1";

    [Theory]
    [InlineData("First name,Last name,Choice 1,Choice 2 / Ana,Li,A,B / Ben,Wu,B,A", "Ana Li: A > B | Ben Wu: B > A", "")]
    [InlineData("Surname,Choice 1,Choice 2 / Li,A,B", "Li: A > B", "")]
    [InlineData("Class,First name,Last name,Choice 1 / 7a,Ana,Li,A / 7a,Ben,Wu,B", "Ana Li: A | Ben Wu: B", "column-ignored")]
    [InlineData("Email,\"First choice (note: pick one)\",Second choice / a@x,A,B", "a@x: A > B", "")]
    [InlineData("E-mail,First choice,Explain your first choice / a@x,A,I like it", "a@x: A", "column-ignored")]
    [InlineData("ID,Start time,Email,Rank them (note: drag) / 1,x,a@x,B;A;", "a@x: B > A", "")]
    [InlineData(
        "ID,Start time,Email,Name,Rank them / 1,x,a@x,Ana,A;B; / 2,x,b@x,Ben,B;A; / 3,x,a@x,Ana,B;A;",
        "b@x: B > A | a@x: B > A",
        "repeated-submission"
    )]
    [InlineData("Email,First choice,Second choice,Which would you NOT pick? / a@x,A,B,C", "a@x: A > B", "column-ignored")]
    [InlineData("Student,Class rank,Dietary preference,Choice 1,Last choice / ana,2,Vegan,A,B", "ana: A > B", "column-ignored")]
    [InlineData("Email,Which would you accept? (tick all),First choice / a@x,A;B,B", "a@x: B", "column-ignored")]
    [InlineData("Email,Rank them (1 = best) [A],Rank them (1 = best) [B] / a@x,2,1", "a@x: B > A", "")]
    [InlineData("Project choices,2027 / Student,Choice 1,Choice 2 / ana,A,B", "ana: A > B", "title-skipped")]
    [InlineData(
        "StartDate,ResponseId,RecipientEmail,Q1_1,Q1_2 / Start Date,Response ID,Recipient Email,Rank - A,Rank - B / x,R_1,,2,1",
        "R_1: B > A",
        ""
    )]
    [InlineData(
        "Timestamp,applicant,programme,rank / 2027-01-01,ana,A,1 / 2027-01-01,ana,B,2 / 2027-01-05,ana,B,1 / 2027-01-05,ana,A,2",
        "ana: B > A",
        "repeated-submission"
    )]
    [InlineData("Email,Top choice,Second choice,Backup / a@x,A,B,C", "a@x: A > B > C", "")]
    public void The_participants_are_read_as_meant(string participants, string expected, string warnings)
    {
        var data = Read(participants, null, Quotas);

        Assert.Equal((expected, warnings), (ParticipantsOf(data), string.Join(' ', data.Warnings.Select(warning => warning.Code))));
    }

    [Theory]
    [InlineData("Language")]
    [InlineData("Field Notes")]
    [InlineData("Time")]
    [InlineData("Code")]
    [InlineData("Student Center")]
    [InlineData("Team E")]
    [InlineData("University Hospital")]
    [InlineData("Open Spaces")]
    public void A_team_may_have_any_name(string name)
    {
        var matrix = $"Student,Robotics,{name},Chess / ana,1,2,3 / ben,3,1,2 / cy,2,3,1 / dee,1,2,3";
        var expected = $"ana: Robotics > {name} > Chess | ben: {name} > Chess > Robotics";

        Assert.StartsWith(expected, ParticipantsOf(Read(matrix, fields: "participantCells=ranks")));
        Assert.StartsWith(expected, ParticipantsOf(Read(matrix, null, $"{name},1 / Robotics,1 / Chess,1", "participantCells=ranks")));
        Assert.Contains($"{name}: ben > ana=dee > cy", TeamsOf(Read(matrix, matrix, fields: "participantCells=ranks teamCells=ranks")));
    }

    [Theory]
    [InlineData("Project,Places offered")]
    [InlineData("Project,Seats 2027")]
    [InlineData("Project,Capacity per project")]
    [InlineData("Project,Number of students")]
    [InlineData("Project,Max")]
    [InlineData("Project,Team size")]
    [InlineData("Project,Positions")]
    public void A_quota_is_found_under_its_usual_headings(string header) =>
        Assert.Equal("A(2): ana | B(1): cy", TeamsOf(Read(People, $"{header},Choice 1 / A,2,ana / B,1,cy")));

    [Theory]
    [InlineData("School,Town,Places / A,Leeds,2 / B,York,1", "column-ignored")]
    [InlineData("Project,Room,Capacity,Minimum size / A,101,2,1 / B,102,1,1", "rule-suggested column-ignored")]
    public void Columns_that_only_describe_the_teams_are_passed_over_with_a_warning(string teams, string warnings)
    {
        var data = Read(People, teams);

        Assert.Equal(("A(2): any | B(1): any", warnings), (TeamsOf(data), WarningsOf(data)));
    }

    [Theory]
    [InlineData("Rate each project (1 = most preferred)", "1,2")]
    [InlineData("Mark your preferences from 1 to 2", "1,2")]
    [InlineData("Rank the projects (5 = best)", "5,1")]
    [InlineData("How interested are you in each position?", "5,1")]
    [InlineData("Score the projects", "1 (best),5 (worst)")]
    public void A_scale_that_could_run_either_way_is_asked_about(string question, string cells) =>
        Assert.Equal("participantCells", Asked($"Email,{question} [A],{question} [B] / a@x,{cells}", null));

    [Theory]
    [InlineData(People, "Student,Percentile rank / ana,99 / ben,50 / cy,10", "teamCells")]
    [InlineData(People, "Project,Student contact,Capacity / A,ana,2 / B,ben,1", "teamReading")]
    [InlineData("Student,Project / ana,A / ana,B / ben,B / ben,A", null, "participantIdColumn")]
    [InlineData("Timestamp,Rank them [A],Rank them [B] / x,1st choice,2nd choice", null, "participants")]
    [InlineData("Email,Favourite project,Second choice / a@x,A,B", null, "participantReading")]
    [InlineData("Email,Languages known,Your favourite / a@x,C;Java,A", null, "participantReading")]
    public void Other_questions_stop_the_import(string participants, string? teams, string field) => Assert.Equal(field, Asked(participants, teams));

    [Fact]
    public void Teams_go_by_the_column_that_the_participants_use()
    {
        const string Catalogue = "Project code,Title,Places / X1,A,2 / X2,B,1";

        Assert.Equal("A(2): any | B(1): any", TeamsOf(Read(People, Catalogue)));
        Assert.Equal("A(2): any | B(1): any", TeamsOf(Read(People, null, Catalogue)));
    }

    [Fact]
    public void A_quota_under_a_strange_heading_is_pointed_out() =>
        Assert.Equal("quota-assumed", Assert.Single(Read(People, null, "Team,Room / A,101 / B,102").Warnings).Code);

    [Fact]
    public void Of_several_columns_of_teams_only_one_that_says_so_is_the_allocation()
    {
        static ImportResult Audit(string header) => Read("", Inline("participants", People), Inline("allocation", $"{header} / ana,A,B"));

        Assert.Equal("B", Audit("Student,Choice 1,Result").Instance.Allocation["ana"]);
        Assert.Contains("hold teams", Assert.Throws<ImportException>(() => Audit("Student,Previous school,New school")).Message);
    }

    [Fact]
    public async Task A_sheet_named_for_places_may_hold_the_teams_choices_too()
    {
        using var bytes = new MemoryStream();
        ExportTable[] sheets =
        [
            new(
                "Pupils",
                [("Pupil", 9), ("Choice 1", 9)],
                [
                    ["ana", "A"],
                ]
            ),
            new(
                "Schools and places",
                [("School", 9), ("Places", 9), ("Choice 1", 9)],
                [
                    ["A", 1, "ana"],
                ]
            ),
        ];
        await WorkbookWriter.WriteAsync(sheets, bytes, default);

        Assert.Equal("A(1): ana", TeamsOf(Read("", new Upload("workbook", "book.xlsx", bytes.ToArray()))));
    }

    private static string Asked(string participants, string? teams) =>
        Assert.Single(Assert.Throws<ImportException>(() => Read(participants, teams, Quotas.Replace(" / C,1", ""))).Faults.Faults).Path;
}
