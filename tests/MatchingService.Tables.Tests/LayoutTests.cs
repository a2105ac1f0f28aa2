namespace MatchingService.Tables.Tests;

public class LayoutTests
{
    private const string People = "student,choice 1,choice 2 / ana,A,B / ben,B,A / cy,A,B";

    public static IEnumerable<object[]> Samples => ClassSamples.Select(sample => new object[] { sample.File, sample.Layout, sample.Field });

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_sample_gives_the_same_class_alone_or_with_any_other_sheet(string file, string layout, string field)
    {
        Upload[][] companions =
        [
            [],
            [Sample("quotas", "quotas.csv")],
            [Sample("teams", "teams.csv")],
            [Sample("teams", "common-ranking.csv"), Sample("quotas", "quotas.csv")],
        ];
        foreach (var others in companions)
        {
            var data = Read(field, [Sample("participants", file), .. others]);

            Assert.Equal((Class, layout), (ParticipantsOf(data), data.Files[0].Layout));
            string[] warnings =
                others.Length > 0 ? []
                : field.EndsWith("unacceptable", StringComparison.Ordinal) ? ["teams-inferred", "never-without-quotas"]
                : ["teams-inferred"];
            Assert.Equal(warnings, data.Warnings.Select(warning => warning.Code));
        }
    }

    [Theory]
    [InlineData("team,quota,first,second / A,2,ana = cy,ben / B,1,ben,ana", "")]
    [InlineData("team,capacity,preferences / A,2,ana = cy,ben / B,1,ben,ana", "")]
    [InlineData("team,places,2nd choice,1st choice / A,2,ben,ana=cy / B,1,ana,ben", "")]
    [InlineData("team,seats,ranking / A,2,ana = cy; ben; / B,1,ben > ana", "")]
    [InlineData("team,ana,ben,cy,quota / A,1,7,1,2 / B,2,1,,1", "teamCells=ranks")]
    [InlineData(",A,B / ana,0.9,0.2 / ben,0.5,0.7 / cy,0.9,0 / capacity,2,1", "teamCells=scores-zero-unacceptable")]
    [InlineData("applicant,programme,score,quota / ana,A,9,2 / ben,A,5,2 / cy,A,9, / ben,B,7,1 / ana,B,2,1", "")]
    [InlineData("x,y,rank,quota / A,ana,1,2 / A,cy,1,2 / A,ben,3,2 / B,ana,2,1 / B,ben,1,1", "")]
    public void The_teams_may_use_any_layout_and_carry_their_quotas(string? teams, string fields) =>
        Assert.Equal("A(2): ana=cy > ben | B(1): ben > ana", TeamsOf(Read(People, teams, fields: fields)));

    [Theory]
    [InlineData(null, null, "A: any | B: any")]
    [InlineData(null, "B,1 / A,0 / C,3.0", "B(1): any | A(0): any | C(3): any")]
    [InlineData("School,Max students / A,2 / B,1", null, "A(2): any | B(1): any")]
    [InlineData("team / A / B", null, "A: any | B: any")]
    [InlineData("student,score / ana,70 / ben,80 / cy,70", null, "A: ben > ana=cy | B: ben > ana=cy")]
    [InlineData("Name,Exam rank / ana,2 / ben,1 / cy,3", "id,seats / A,1 / B,2", "A(1): ben > ana > cy | B(2): ben > ana > cy")]
    [InlineData("Student id,Name,Score / ana,Ana A.,1 / ben,Ben B.,2 / cy,Cy C.,3", null, "A: cy > ben > ana | B: cy > ben > ana")]
    [InlineData("A,ana,ben / B,cy", "team,quota / A,1 / B,1 / C,1", "A(1): ana > ben | B(1): cy | C(1):")]
    public void The_teams_come_from_whichever_files_there_are(string? teams, string? quotas, string expected) =>
        Assert.Equal(expected, TeamsOf(Read(People, teams, quotas)));

    [Theory]
    [InlineData("id,Choice 1,Choice 2 / 1.0,2.0,1 / 007,1.0,2 / 7,2,", "1,1 / 2,2", "", "1: 2 > 1 | 007: 1 > 2 | 7: 2")]
    [InlineData("student,choice / ana,2 / ben,1", "1,1 / 2,2", "", "ana: 2 | ben: 1")]
    [InlineData("student,project / ana,A / ben,B", null, "", "ana: A | ben: B")]
    [InlineData("student,1,2 / ana,A,B / ben,B,A", null, "", "ana: A > B | ben: B > A")]
    [InlineData("Kind,Eins,Zwei / ana,A,B / ben,B,A", null, "participantLayout=choices", "ana: A > B | ben: B > A")]
    [InlineData("student,1,2 / ana,2,1 / ben,2,", "1,1 / 2,2", "participantLayout=choices", "ana: 2 > 1 | ben: 2")]
    [InlineData("student,1,2 / ana,2,1 / ben,2,", "1,1 / 2,2", "participantCells=ranks", "ana: 2 > 1 | ben: 1")]
    [InlineData("Timestamp,Name,Pick [First choice],Pick [Second choice] / 1/1/27,ana,A,B / 1/1/27,ben,B,", null, "", "ana: A > B | ben: B")]
    [InlineData("ID,Start time,Email,Name,Order them / 1,x,anonymous,Ana,B;A; / 2,x,anonymous,Ben,A;B;", null, "", "Ana: B > A | Ben: A > B")]
    [InlineData("Email,Name,1st,2nd / a@x,Ana,A,B / b@x,Ben,B,A", null, "participantIdColumn=name", "Ana: A > B | Ben: B > A")]
    [InlineData("cy / ana,A,B / ben,B,A", null, "", "cy: | ana: A > B | ben: B > A")]
    [InlineData(",A,B / x,1,2 / y,2,1", "A,1 / B,1", "participantCells=ranks", "x: A > B | y: B > A")]
    [InlineData(",x,y / A,1,1 / B,2,", "A,1 / B,1", "participantCells=ranks", "x: A > B | y: A")]
    [InlineData(",A,B / x,1,2 / y,2,1", null, "participantCells=scores participantLayout=matrix-rows", "x: B > A | y: A > B")]
    [InlineData("student;A;B;C / x;1.200;950,5;2 / y;0,5;10%;-1", null, "participantCells=scores", "x: A > B > C | y: A > B > C")]
    [InlineData("student,A,B / x,\"1,200\",950 / y,1,2", null, "participantCells=scores decimalSeparator=point", "x: A > B | y: B > A")]
    [InlineData("student,first,second / =1+1,E = mc2,\"A, B\"", "E = mc2,1 / \"A, B\",1", "", "=1+1: E = mc2 > A, B")]
    [InlineData("ana,A,1 / ana,B,2 / ben,B,1", "A,1 / B,1", "participantLayout=long participantCells=ranks", "ana: A > B | ben: B")]
    [InlineData("student,choice,rank / ana,2,1 / ana,1,2", "1,1 / 2,1", "", "ana: 2 > 1")]
    [InlineData("x,y,project / 1,2,A / 2,1,B", "A,2E+00 / B,1", "participantCells=ranks", "x: A > B | y: B > A")]
    [InlineData("StartDate,Q1,Q2_1,Q2_2 / Start Date,Email,Rank – A,Rank - B - east / x,ana,2,1", null, "", "ana: B - east > A")]
    public void Less_usual_sheets_are_read_as_meant(string participants, string? quotas, string fields, string expected) =>
        Assert.Equal(expected, ParticipantsOf(Read(participants, null, quotas, fields)));

    [Fact]
    public void The_id_column_is_the_one_that_the_other_file_uses()
    {
        var data = Read("Email,Name,Choice 1 / a@x,Ana,A / b@x,Ben,A", "team,choice 1,choice 2 / A,ben,ana");

        Assert.Equal(("Ana: A | Ben: A", "A: Ben > Ana"), (ParticipantsOf(data), TeamsOf(data)));
    }

    [Fact]
    public void Two_score_grids_with_a_row_for_each_student_and_numeric_ids_are_told_apart_by_the_quotas()
    {
        var data = Read(
            "StudentID \\ ProjectID,1,2 / 1.0,0.0,1.0 / 2.0,0.5,1.0 / 3.0,1.0,1.0",
            "StudentID \\ ProjectID,1,2 / 1.0,0.25,0.0 / 2.0,0.5,0.125 / 3.0,0.5,0.75",
            "ProjectID,Capacity / 1,2 / 2,1",
            "participantCells=scores-zero-unacceptable teamCells=scores"
        );

        Assert.Equal(("1: 2 | 2: 2 > 1 | 3: 1=2", "1(2): 2=3 > 1 | 2(1): 3 > 2 > 1"), (ParticipantsOf(data), TeamsOf(data)));
    }

    [Theory]
    [InlineData("2 2 / 1 (1 2) / 2 2 / 1 1 1 / 2 3 (2 1)")]
    [InlineData("0 / 2 / 2 / 1: ( 1 2 ) / 2: 2 / 1: 1: 1 / 2: 3: (2 1)")]
    [InlineData("2 / 2 / 1\t(1\t2) / 2\t2 / 1\t1\t1 / 2\t3\t(2\t1) / ")]
    public void The_Glasgow_format_is_read_with_its_ties(string text)
    {
        var data = Read("", Inline("workbook", text));

        Assert.Equal(("1: 1=2 | 2: 2", "1(1): 1 | 2(3): 2=1"), (ParticipantsOf(data), TeamsOf(data)));
    }

    [Fact]
    public void A_workbook_in_either_format_equals_its_sheets_as_CSV()
    {
        var expected = Read("", Sample("participants", "choice-columns.csv"), Sample("teams", "teams.csv"));
        Upload[][] ways =
        [
            [Sample("workbook", "workbook.xlsx")],
            [new Upload("workbook", "misnamed.csv", File.ReadAllBytes("Fixtures/workbook.xls"))],
            [Sample("participants", "workbook.xlsx"), Sample("teams", "workbook.xlsx")],
        ];

        Assert.All(ways.Select(uploads => Read("", uploads)), data =>
            Assert.Equal((Class, TeamsOf(expected)), (ParticipantsOf(data), TeamsOf(data)))
        );
    }

    [Theory]
    [InlineData("participant,team / ANA,b / ben, / cy,unplaced")]
    [InlineData("ana,B / ben / cy,-")]
    [InlineData("Results 2027 / School,Rank,Student / B,1,ana / ,,ben / ,,cy")]
    public void An_allocation_is_matched_to_the_ids(string allocation) =>
        Assert.Equal(
            [new("ana", "B"), new("ben", null), new KeyValuePair<string, string>("cy", null)],
            Read("", Inline("participants", People), Inline("allocation", allocation)).Instance.Allocation
        );

    [Fact]
    public void A_large_shared_ranking_is_cut_to_each_teams_applicants()
    {
        var people = Enumerable.Range(0, 5_001).ToArray();

        var data = Read(
            "student,choice 1 / " + string.Join(" / ", people.Select(k => $"p{k},t{k % 1_000}")),
            "student,score / " + string.Join(" / ", people.Select(k => $"p{k},{1 + (k / 2_000)}")),
            string.Join(" / ", people[..1_000].Select(k => $"t{k},1"))
        );

        Assert.StartsWith("t0(1): p4000=p5000 > p2000=p3000 > p0=p1000 | ", TeamsOf(data));
        Assert.Equal("ranking-shortened", Assert.Single(data.Warnings).Code);
    }

    [Theory]
    [InlineData("", "north(1): ana > ben | south(1): ana > ben")]
    [InlineData("sharedRanking=applicants", "north(1): ben | south(1): ana")]
    public void A_small_shared_ranking_is_cut_on_request(string fields, string teams) =>
        Assert.Equal(teams, TeamsOf(Read("student,choice 1 / ana,south / ben,north", "student,score / ana,9 / ben,5", "north,1 / south,1", fields)));
}
