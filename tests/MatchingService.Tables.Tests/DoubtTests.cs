namespace MatchingService.Tables.Tests;

/// <summary>Each reading is forced by a mapping, so the check is seen to need nothing from detection.</summary>
public class DoubtTests
{
    private const string Choices = "'headerRow':1,'columns':{'A':'id','B-':'choice'}";
    private const string Plain = "student,choice 1,choice 2 / ana,Oak,Elm / ben,Elm,Fir / cy,Fir,Oak";
    private const string PlainLists = "ana: Oak > Elm | ben: Elm > Fir | cy: Fir > Oak";

    [Theory]
    [InlineData("header", "ana,Oak,Elm / ben,Elm,Fir / cy,Fir,Oak", Choices, PlainLists)]
    [InlineData("header", Plain, "'headerRow':0,'columns':{'A':'id','B-':'choice'}", PlainLists)]
    [InlineData(
        "direction",
        ",Oak,Elm / ana,1,2 / ben,2,1",
        "'transposed':true,'headerRow':1,'cells':'ranks','columns':{'A':'id','B-':'option'}",
        "ana: Oak > Elm | ben: Elm > Oak"
    )]
    [InlineData("unused-column", Plain, "'headerRow':1,'columns':{'A':'id','B':'choice'}", PlainLists)]
    [InlineData(
        "unused-column",
        "student,v1,v2 / ana,Oak,Elm / ben,Oak,Fir",
        "'headerRow':1,'columns':{'A':'id','B':'choice'}",
        "ana: Oak > Elm | ben: Oak > Fir"
    )]
    [InlineData("odd-column", "student,choice 1,choice 2,town / ana,Oak,Elm,Leeds / ben,Elm,Fir,York / cy,Fir,Oak,Hull", Choices, PlainLists)]
    [InlineData(
        "odd-team",
        "student,Oak,Elm,age / ana,1,2,3 / ben,2,1,3",
        "'headerRow':1,'cells':'ranks','columns':{'A':'id','B-':'option'}",
        "ana: Oak > Elm | ben: Elm > Oak"
    )]
    [InlineData("odd-team", "student,choice / ana,\"Oak, Elm\" / ben,\"Elm, Oak\" / cy,Oak", Choices, "ana: Oak=Elm | ben: Elm=Oak | cy: Oak")]
    [InlineData(
        "odd-column",
        "name,Mo 1,Mo 2,Tu 1,Tu 2,kind / ana,1,2,,,2 / ben,,,2,1,1",
        "'headerRow':1,'cells':'ranks','columns':{'A':'id','B-':'option'}",
        "ana: Mo 1 > Mo 2 | ben: Tu 2 > Tu 1"
    )]
    [InlineData(
        "odd-row",
        "name,Oak,Elm / room,12,15 / a,1, / b,,1 / c,1, / d,,1 / e,1, / f,,1 / g,1,",
        "'headerRow':1,'cells':'ranks','columns':{'A':'id','B-':'option'}",
        "a: Oak | b: Elm | c: Oak | d: Elm | e: Oak | f: Elm | g: Oak"
    )]
    [InlineData(
        "one-order",
        "student,wishes / ana,Elm;Fir;Oak / ben,Elm;Oak / cy,Fir;Oak",
        "'headerRow':1,'columns':{'A':'id','B':'ranking'}",
        "ana: Elm=Fir=Oak | ben: Elm=Oak | cy: Fir=Oak"
    )]
    [InlineData("unstated-order", "student,otherwise,dream / ana,Elm,Oak / ben,Fir,Elm / cy,Oak,Fir", Choices, PlainLists)]
    [InlineData(
        "merged-rows",
        "name,class,choice / Ana,5a,Oak / Ana,6b,Elm / Ben,5a,Elm",
        "'headerRow':1,'columns':{'A':'id','C':'choice'}",
        "Ana 5a: Oak | Ana 6b: Elm | Ben 5a: Elm"
    )]
    public void A_wrong_reading_of_the_lists_is_doubted_and_an_answer_mends_it(string code, string people, string mapping, string right) =>
        AssertMended(code, [Inline("participants", people)], $"'participants':{{{mapping}}}", ParticipantsOf, right);

    [Theory]
    [InlineData("team,room,seats / Oak,11,1 / Elm,12,1 / Fir,14,2", "'A':'id','B':'quota'")]
    [InlineData("team,room,seats / Oak,11,1 / Elm,12,1 / Fir,14,2", "'A':'id'")]
    [InlineData("team,x,y / Oak,11,1 / Elm,12,1 / Fir,14,2", "'A':'id','B':'quota'")]
    public void So_is_a_wrong_column_of_seats(string teams, string columns) =>
        AssertMended(
            "quota",
            [Inline("participants", Plain), Inline("teams", teams)],
            $"'teams':{{'headerRow':1,'columns':{{{columns}}}}}",
            TeamsOf,
            "Oak(1): any | Elm(1): any | Fir(2): any"
        );

    [Fact]
    public void So_is_the_direction_of_a_grid_with_the_same_ids_on_both_sides() =>
        AssertMended(
            "direction",
            [Inline("participants", ",1,2 / 1,1,2 / 2,1,"), Inline("quotas", "1,1 / 2,1")],
            "'participants':{'transposed':true,'headerRow':1,'cells':'ranks','columns':{'A':'id','B-':'option'}}",
            ParticipantsOf,
            "1: 1 > 2 | 2: 1"
        );

    [Fact]
    public void So_is_a_second_column_of_supervisors() =>
        AssertMended(
            "cap",
            [
                Inline("participants", Plain),
                Inline("teams", "team,seats,helper,lead / Oak,1,Kay,Lee / Elm,1,Kay,Lee / Fir,1,Lee,Kay"),
                Inline("caps", "supervisor,quota / Kay,2 / Lee,1"),
            ],
            "'teams':{'headerRow':1,'columns':{'A':'id','B':'quota','C':'cap'}}",
            data => string.Join(' ', data.Instance.Caps.Select(cap => $"{cap.Id}:{string.Join('+', cap.Teams)}")),
            "Kay:Fir Lee:Oak+Elm"
        );

    [Theory]
    [InlineData("Sheet3", "team / Oak / Elm / Fir / Yew", "", "teamSheet", "Oak: any | Elm: any | Fir: any | Yew: any")]
    [InlineData("Sheet3", "team,seats / Oak,1 / Elm,1 / Fir,2", "team / Oak / Elm / Fir", "quotaSheet", "Oak(1): any | Elm(1): any | Fir(2): any")]
    public void A_sheet_with_the_teams_or_their_seats_is_not_passed_over_in_silence(
        string name,
        string rows,
        string teams,
        string field,
        string right
    )
    {
        var book = OpenDocuments.Of([("Students", Plain), (name, rows), .. teams == "" ? [] : new[] { ("Teams", teams) }]);

        var doubt = Assert.Single(Read("", book).Doubts);

        Assert.Equal(("unused-sheet", field), (doubt.Code, doubt.Question.Field));
        Assert.Equal(right, TeamsOf(Read($"strict=true {field}={name}", book)));
        Assert.Empty(Read($"{field}=none", book).Doubts);
    }

    [Fact]
    public void Two_spellings_of_a_team_are_pointed_out() =>
        Assert.Contains(
            "'Web design' and 'Web-design' became two teams",
            Assert.Single(Read("student,choice / ana,Web design / ben,Web-design / cy,Web design").Doubts).Message
        );

    [Fact]
    public void No_sample_gives_rise_to_any() =>
        Assert.All(
            ClassSamples.SelectMany(_ => new[] { null, "teams.csv", "quotas.csv" }, (sample, teams) => (sample.File, sample.Field, teams)),
            one =>
                Assert.Empty(Read(one.Field, Sample("participants", one.File), one.teams is null ? null : Sample(one.teams[..^4], one.teams)).Doubts)
        );

    private static void AssertMended(string code, Upload[] uploads, string mapping, Func<ImportResult, string> show, string right)
    {
        var strict = new Dictionary<string, string> { ["mapping"] = $"{{{mapping}}}".Replace('\'', '"'), ["strict"] = "true" };
        var wrong = Read(new Dictionary<string, string> { ["mapping"] = strict["mapping"] }, uploads);
        var doubt = wrong.Doubts[0];

        Assert.NotEqual(right, show(wrong));
        Assert.Equal(code, doubt.Code);
        Assert.Equal(doubt.Question.Text, Assert.Single(Assert.Throws<ImportException>(() => Read(strict, uploads)).Questions).Text);
        Assert.Contains(right, Endings(strict, uploads, questions: 1).Select(show));

        var kept = Read(new Dictionary<string, string> { ["mapping"] = doubt.Question.Answers[0].Value }, uploads);
        Assert.Equal(show(wrong), show(kept));
        Assert.DoesNotContain(code, kept.Doubts.Select(other => other.Code));
    }
}
