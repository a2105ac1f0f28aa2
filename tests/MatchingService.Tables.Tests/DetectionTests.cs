namespace MatchingService.Tables.Tests;

public class DetectionTests
{
    private const string Seats = "team,quota / Alder,2 / Birch,2";
    private const string Both = "ana: Alder > Birch | ben: Birch > Alder";
    private const string SurveyHeader = "StartDate,Status,Finished,Email,Choice 1,Choice 2";

    [Theory]
    [InlineData("Zweitwunsch,Schüler,Erstwunsch", "Kurs,Plätze")]
    [InlineData("2e vœu,Élève,1er vœu", "Atelier,Capacité")]
    [InlineData("Segunda opción,Alumno,Primera opción", "Taller,Plazas")]
    [InlineData("2ª opção,Aluno,1ª opção", "Oficina,Vagas")]
    [InlineData("Tweede keuze,Leerling,Eerste keuze", "Cursus,Plaatsen")]
    [InlineData("Seconda scelta,Studente,Prima scelta", "Corso,Posti")]
    [InlineData("第２希望,学籍番号,第１希望", "研究室,定員")]
    [InlineData("第二志望,氏名,第一志望", "研究室,定員")]
    public void Headings_are_known_in_other_languages(string people, string teams)
    {
        var data = Read($"{people} / Birch,ana,Alder / Alder,ben,Birch", $"{teams} / Alder,2 / Birch,1");

        Assert.Equal((Both, "Alder(2): any | Birch(1): any", ""), (ParticipantsOf(data), TeamsOf(data), WarningsOf(data)));
    }

    [Theory]
    [InlineData("student,Alder,Birch / ana,١,٢ / ben,٢,١", "participantCells=ranks", Both, "")]
    [InlineData("student,Alder,Birch / ana,１,２ / ben,２,１", "participantCells=ranks", Both, "")]
    [InlineData("student,Alder,Birch / ana,First choice,Second choice / ben,2nd,1st", "", Both, "")]
    [InlineData("student,Alder,Birch / ana,x,x / ben,,✓", "", "ana: Alder=Birch | ben: Birch", "ticks-assumed")]
    [InlineData("student,Alder,Birch / ana,Keen,Fine / ben,Clash,Keen", "participantScale=Keen>Fine|Clash", "ana: Alder > Birch | ben: Birch", "")]
    [InlineData("student,Alder,Form,Birch / ana,1,7b,2 / ben,2,7c,1", "participantCells=ranks", Both, "column-ignored")]
    [InlineData("student,choice 1,Why?,choice 2 / ana,Alder,near,Birch / ben,Birch,,Alder", "", Both, "column-ignored")]
    [InlineData("student,choice 1,choice 2 / ana,Alder,Birch / ben,Birch,Alder / Exported on 3 March 2027", "", Both, "row-skipped")]
    [InlineData("student,choice 1,choice 2 / ana,Alder,Birch / ben,Birch,Alder / cy de la", "", Both + " | cy de la:", "no-choices")]
    [InlineData("Rank,ana,ben / 1,Alder,Birch / 2,Birch,Alder", "participantLayout=choices-down-columns", Both, "")]
    [InlineData("student,Q7,Q4 / ana,Birch,Alder / ben,Alder,Birch", "", Both, "")]
    [InlineData("student,Foo,Bar / ana,Alder,Birch / ben,Birch,Alder", "", Both, "order-assumed")]
    [InlineData("student,Foo,Bar / ana,Birch,Alder / ben,Alder,Birch", "participantListColumns=C,B", Both, "")]
    [InlineData("Surname,First name,Choice 1 / Li,Ana,Alder / Li,Ben,Birch", "", "Ana Li: Alder | Ben Li: Birch", "")]
    [InlineData(
        SurveyHeader + " / 2027-01-01 09:00,Survey Preview,True,ana,Birch, / 2027-01-01 08:00,IP Address,True,ana,Alder,Birch",
        "",
        "ana: Alder > Birch",
        "row-skipped"
    )]
    [InlineData(
        SurveyHeader
            + " / 2027-01-01 09:00,IP Address,True,ana,Alder,Birch / 2027-01-02 09:00,IP Address,False,ana,Birch, / 2027-01-03 09:00,IP Address,False,,,",
        "",
        "ana: Alder > Birch",
        "unfinished-response repeated-submission"
    )]
    [InlineData("Student ID,Alder,Birch / ana,Alder,Birch / ben,Birch,Alder", "", Both, "order-assumed")]
    [InlineData("Class of 2027 / ana,Alder,Birch / ben van der Berg,Birch,", "", "ana: Alder > Birch | ben van der Berg: Birch", "title-skipped")]
    [InlineData(
        "student,Year,Ranking,Class / ana,2027,Alder;Birch,7b / ben,2027,Birch,7b / cy,2027,Alder,7b",
        "",
        "ana: Alder > Birch | ben: Birch | cy: Alder",
        "column-ignored"
    )]
    [InlineData("student,choice 1,choice 2 / ana,Alder,Birch / ben,Birch,Alder / -----", "", Both, "row-skipped")]
    public void It_is_read_with_a_warning_for_whatever_is_assumed_or_left_out(string people, string fields, string lists, string warnings)
    {
        var data = Read(people, quotas: Seats, fields: fields);
        var again = Read("", Inline("participants", people), Inline("quotas", Seats), MappingFile(MappingOf(data.Mapping)));

        Assert.Equal((lists, warnings, lists), (ParticipantsOf(data), WarningsOf(data), ParticipantsOf(again)));
    }

    [Theory]
    [InlineData("student,Foo,Bar / ana,Birch,Alder / ben,,Birch", "participantReading", "ana: Alder > Birch | ben: Birch")]
    [InlineData("Klasse,Wer,Wahl 1 / 7a,ana,Alder / 7a,ben,Birch / 7a,cy,Alder", "participantIdColumn", "ana: Alder | ben: Birch | cy: Alder")]
    [InlineData("student,Alder,Birch / ana,Keen,Fine / ben,Keen,Keen", "participantScale", "ana: Alder > Birch | ben: Alder=Birch")]
    public void A_question_comes_with_a_proposal_that_can_be_sent_back(string people, string field, string lists)
    {
        var refusal = Assert.Throws<ImportException>(() => Read(people, quotas: Seats));
        var accepted = Read("", Inline("participants", people), Inline("quotas", Seats), MappingFile(MappingOf(refusal.View.Mapping)));

        Assert.Equal((field, lists), (Assert.Single(refusal.Questions).Field, ParticipantsOf(accepted)));
    }

    [Fact]
    public void A_Glasgow_file_may_have_lower_quotas()
    {
        var data = Read("", Inline("workbook", "3 2 / 1 1 2 / 2 2 1 / 3 1 / 1 1 2 3 1 2 / 2 0 1 (1 2)"));

        Assert.Equal(("1(2): 3 > 1 > 2 | 2(1): 1=2", 1, "format-assumed"), (TeamsOf(data), data.Instance.Teams[0].Minimum, WarningsOf(data)));
    }

    [Fact]
    public void With_rules_those_who_chose_nothing_are_offered_any_seat_that_is_left()
    {
        const string People = "student,choice 1 / ana,Alder / ben,";
        var (offered, taken) = (Read(People, quotas: Seats, fields: "useRules=true"), Read(People, quotas: Seats, fields: "noChoices=late"));

        Assert.Contains("\"noChoices\"", Assert.Single(offered.Warnings).Message);
        Assert.Equal(
            ("ana: Alder | ben:", "ana: Alder | ben: any", true),
            (ParticipantsOf(offered), ParticipantsOf(taken), taken.Instance.Participants[1].Late)
        );
    }

    [Fact]
    public void The_preview_marks_what_was_assumed_and_what_is_suggested()
    {
        var preview = Read("Our class / student,Foo,Bar,Current school / ana,Alder,Birch,Birch / ben,Birch,Alder,", quotas: Seats).Preview[0];

        Assert.Equal(
            ["id", "choice?", "choice?", "(current)"],
            preview.Columns.Select(column => column.SuggestedRole is { } rule ? $"({rule})" : column.Role + (column.IsAssumed ? "?" : ""))
        );
        Assert.Equal([false, false, true, true], preview.Rows.Select(row => row.IsData));
    }

    [Fact]
    public void A_grid_of_numbered_people_runs_the_way_that_the_numbered_teams_show() =>
        Assert.Equal(
            "1: 1 > 2 | 2: 2 | 3: 2 > 1",
            ParticipantsOf(Read(",1,2,3 / 1,1,,2 / 2,2,1,1", quotas: "1,2 / 2,2", fields: "participantCells=ranks"))
        );

    [Fact]
    public void Links_come_from_a_column_or_from_a_sheet_of_ranked_pairs()
    {
        static string LinksOf(ImportResult data) =>
            string.Join(
                    " | ",
                    (data.Instance.Linked ?? []).Select(link =>
                        $"{string.Join('+', link.Participants)}: {string.Join(" > ", link.Choices.Select(choice => string.Join('+', choice)))}"
                    )
                )
                .Replace("@example.org", "");
        var quotas = Sample("quotas", "quotas.csv");
        var siblings = Read("useRules=true", Sample("participants", "siblings.csv"), quotas);
        var couples = Read("", Sample("participants", "choice-columns.csv"), quotas, Sample("linked", "couples.csv"));

        Assert.Equal("ana+ben: Genomics+Genomics | dee+eli: Genomics+Genomics > Robotics+Robotics", LinksOf(siblings));
        Assert.Equal(("ana+ben: Robotics+Robotics > Robotics+Genomics > Genomics+", "list-replaced"), (LinksOf(couples), WarningsOf(couples)));
        Assert.StartsWith("ana: any | ben: any | zoë: Café", ParticipantsOf(couples));
        Assert.Equal("rule-suggested column-ignored", WarningsOf(Read("", Sample("participants", "siblings.csv"), quotas)));
    }
}
