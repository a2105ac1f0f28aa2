namespace MatchingService.Tables.Tests;

/// <summary>What is offered when the files leave something open.</summary>
public class AnswerTests
{
    private const string Seats = "team,quota / Oak,2 / Elm,2";

    [Fact]
    public void Each_answer_says_what_it_gives() =>
        Assert.Equal(
            [
                "ranks: 1 is the best → ana: 1st Oak, 2nd Elm; 3 participants, 2 teams",
                "scores: higher is better → ana: 1st Elm, 2nd Oak; 3 participants, 2 teams",
            ],
            Asked("student,Oak,Elm / ana,1,2 / ben,2,1 / cy,1,2", Seats).Answers.Select(answer => answer.Label)
        );

    [Fact]
    public void One_that_would_be_refused_is_not_offered_and_the_question_says_why()
    {
        var question = Asked("kind,eins,zwei / ana,Oak,Elm / ben,Elm,Oak", Seats);

        Assert.Equal("yes", Assert.Single(question.Answers).Value);
        Assert.Contains("'eins', which is not a team", question.Text);
    }

    [Fact]
    public void When_all_would_be_refused_for_one_slip_only_the_slip_is_reported()
    {
        var refusal = Assert.Throws<ImportException>(() => Read("student,Oak,Elm / ana,1,2 / ben,2,l / cy,1,2", quotas: Seats));

        Assert.Empty(refusal.Questions);
        Assert.Equal("participants!C3", Assert.Single(refusal.Faults.Faults).Path);
    }

    [Fact]
    public void A_fault_comes_with_a_way_out_if_an_answer_clears_it()
    {
        var book = OpenDocuments.Of(("Students", "student,choice / ana,Oak / ben,Elm"), ("Allocation", "student,team / last year's,Oak"));

        var refusal = Assert.Throws<ImportException>(() => Read("", book));
        var question = Assert.Single(refusal.Questions);

        Assert.Equal("workbook.Allocation!A2", refusal.Faults.Faults[0].Path);
        Assert.Equal("ana: Oak | ben: Elm", ParticipantsOf(Read($"{question.Field}={question.Answers[0].Value}", book)));
    }

    [Theory]
    [InlineData(
        "Conflict,Preferred / ben,Available but not preferred,Conflict / cy,Conflict,Preferred",
        "Preferred > Available but not preferred > Conflict"
    )]
    [InlineData(
        "Not interested,Very interested / ben,Somewhat interested,Interested",
        "Very interested > Interested > Somewhat interested > Not interested"
    )]
    public void The_likeliest_order_of_words_comes_first(string rows, string order) =>
        Assert.Equal(order, Asked($"student,Oak,Elm / ana,{rows}", Seats).Answers[0].Value);

    // Synthetic, and shaped like files that people have published.
    [Theory]
    [InlineData("id_x,v_1,v_2,v_3 / 1,Oak,Elm,Fir / 2,Elm,Oak,", 1, "1: Oak > Elm > Fir | 2: Elm > Oak")]
    [InlineData("id_x,v_1,v_2,v_3 / 1,Oak,Elm,Fir / 2,Fir,Oak,", 0, "1: Oak > Elm > Fir | 2: Fir > Oak")]
    [InlineData("name,choices / ana,\"['Oak', 'Elm']\" / ben,\"['Elm', 'Oak']\"", 0, "ana: Oak > Elm | ben: Elm > Oak")]
    [InlineData("name,choices / ana,Oak;Elm / ben,Elm;Oak", 0, "ana: Oak > Elm | ben: Elm > Oak")]
    [InlineData("name,projects / ana,Oak > Elm / ben,Elm > Oak", 0, "ana: Oak > Elm | ben: Elm > Oak")]
    [InlineData("name,team,rank / ana,101,1 / ben,102,1 / cy,101,1", 0, "ana: 101 | ben: 102 | cy: 101")]
    [InlineData("name,choice,GPA / ana,3,3.85 / ben,2,3.79 / cy,2,2.25", 0, "ana: 3 | ben: 2 | cy: 2")]
    [InlineData("name,preferences,,,gender / ana,B,C,D,F / ben,B,D,,F", 0, "ana: B > C > D | ben: B > D")]
    [InlineData("email,gender,choice / a@x,F,104 / b@x,M,104 / c@x,M,101", 1, "a@x: 104 | b@x: 104 | c@x: 101")]
    [InlineData("ana,P 1,P 3 / ben,P 1,P 5,P 2,P 6 / cy,P 5", 1, "ana: P 1 > P 3 | ben: P 1 > P 5 > P 2 > P 6 | cy: P 5")]
    [InlineData("Max Ito,P5,P1 / Jo,P2,P6 / Hal,P3,P4", 2, "Max Ito: P5 > P1 | Jo: P2 > P6 | Hal: P3 > P4")]
    [InlineData(
        "student,Project 1,Project 2 / ana,Project 2,Project 1 / ben,Project 1,Project 2",
        0,
        "ana: Project 2 > Project 1 | ben: Project 1 > Project 2"
    )]
    [InlineData(
        "Start Date,Email,Name,p1,p2 / Start Date,Email,Name,Oak,Elm / 2027-01-01,a@x,Ana,2,1 / 2027-01-02,b@x,Ben,1,2",
        1,
        "a@x: Elm > Oak | b@x: Oak > Elm"
    )]
    [InlineData("name,choices / ana,{Big Oak} {Elm} / ben,{Elm} {Big Oak}", 0, "ana: Big Oak > Elm | ben: Elm > Big Oak")]
    [InlineData("name,choice 1,choice 2 / ana,Oak,Elm / ,,,,check these / ben,Elm,Oak", 0, "ana: Oak > Elm | ben: Elm > Oak")]
    [InlineData("Email,Rank the rooms,, / ?,Oak,Elm,Fir / ana,1,2,3 / ben,3,1,2", 0, "ana: Oak > Elm > Fir | ben: Elm > Fir > Oak")]
    [InlineData("name,Oak,Elm,Fir / ana,0,1,1 / ben,1,0,0 / cy,1,0,0 / dee,0,0,1", 1, "ana: Elm=Fir | ben: Oak | cy: Oak | dee: Fir")]
    [InlineData("name,Oak,Elm / ana,0,1 / ben,1,0 / cy,0,1", 1, "ana: Oak > Elm | ben: Elm > Oak | cy: Oak > Elm")]
    [InlineData(
        "name,Oak,Elm / ana,veto,1 / ben,1,veto / cy,2,1 / dee,1,2 / eli,veto,1",
        2,
        "ana: Elm | ben: Oak | cy: Elm > Oak | dee: Oak > Elm | eli: Elm"
    )]
    public void The_right_reading_is_reached(string people, int questions, string lists) =>
        Assert.Contains(lists, Endings(new() { ["strict"] = "true" }, [Inline("participants", people)], questions).Select(ParticipantsOf));

    [Fact]
    public void A_surveys_grid_over_numbered_teams_is_no_list_of_choices() =>
        Assert.Equal(
            "ana: 2 > 3 > 1 | ben: 1 > 2 > 3",
            ParticipantsOf(Read("name,Rank them [1],Rank them [2],Rank them [3] / ana,3,1,2 / ben,1,2,3", quotas: "1,1 / 2,1 / 3,1"))
        );

    [Fact]
    public void Where_both_sides_are_numbered_the_heading_says_which_is_chosen() =>
        Assert.Equal("1: 3 > 2 | 2: 1", ParticipantsOf(Read("id,choice,rank / 1,3,1 / 1,2,2 / 2,1,1", quotas: "1,1 / 2,1 / 3,1")));

    [Fact]
    public void Of_two_sheets_about_the_teams_one_has_their_lists_and_one_their_seats()
    {
        var book = OpenDocuments.Of(
            ("Projects", "project,capacity / Oak,1 / Elm,2"),
            ("Student preferences", "student,choice 1,choice 2 / ana,Oak,Elm / ben,Oak,"),
            ("Project preferences", "project,choice 1,choice 2 / Oak,ben,ana / Elm,ana,")
        );

        Assert.Equal("Oak(1): ben > ana | Elm(2): ana", TeamsOf(Read("strict=true", book)));
    }

    [Theory]
    [InlineData("None|No preference|(none)|N/A")]
    [InlineData("keine|egal")]
    [InlineData("Aucun|Peu importe|neant")]
    [InlineData("Ninguna|Sin preferencia")]
    [InlineData("Nenhuma|Sem preferência")]
    [InlineData("Geen|Geen voorkeur")]
    [InlineData("Nessuna|Nessuna preferenza")]
    [InlineData("なし|どこでもよい")]
    public void A_word_for_none_is_no_choice_unless_a_team_has_that_name(string words) => Assert.All(words.Split('|'), word =>
        {
            var people = $"student,choice 1,choice 2 / ana,Oak,{word} / ben,Elm,Oak";

            Assert.Equal("ana: Oak | ben: Elm > Oak", ParticipantsOf(Read(people)));
            Assert.Contains("no-answer", WarningsOf(Read(people, quotas: Seats)));
            Assert.Equal($"ana: Oak > {word} | ben: Elm > Oak", ParticipantsOf(Read(people, quotas: $"{Seats} / {word},1")));
        });

    private static Question Asked(string people, string quotas) =>
        Assert.Single(Assert.Throws<ImportException>(() => Read(people, quotas: quotas)).Questions);
}
