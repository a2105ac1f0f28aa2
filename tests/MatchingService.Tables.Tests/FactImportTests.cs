using MatchingService.Core;

namespace MatchingService.Tables.Tests;

public class FactImportTests
{
    private const string Seats = "team,quota / North,1 / South,1";

    private static readonly Upload[] Sheets = [Sample("participants", "pupils-with-facts.csv"), Sample("teams", "schools-with-locations.csv")];

    [Fact]
    public void A_policy_has_the_columns_that_it_names_read_and_gives_the_letters_of_the_JSON_sample()
    {
        static IEnumerable<string> Letters(MatchRequest request) =>
            (request with { Options = request.Options with { Explain = ["ana", "di"] } })
                .Solve()
                .Explanations.Select(her => her.PassedOver[0].Message);
        var data = Read("strict=true", [.. Sheets, Sample("policy", "policy.json")]);

        Assert.Equal(
            Letters(MatchRequest.FromJson(Repository.Sample("school-criteria"))),
            Letters(data.Instance).Select(letter => letter.Replace("Team 'North'", "North").Replace("Team 'South'", "South"))
        );
    }

    [Fact]
    public void Without_one_they_are_only_offered_also_beside_rules()
    {
        var data = Read("useRules=true", Sheets);

        Assert.DoesNotMatch("facts|location", data.Instance.ToJson());
        Assert.Equal(
            ["fact:Age", "fact:In care", "yesAt:Catchment", "yesAt:Sibling", "x", "y", "x", "y"],
            data.Preview.SelectMany(sheet => sheet.Columns).Select(column => column.SuggestedRole).OfType<string>()
        );
    }

    [Fact]
    public void One_stray_word_among_yes_and_no_is_the_only_fault()
    {
        Upload[] files =
        [
            Inline("participants", "pupil,choice 1,Geschwister / ana,North,J / ben,North,vielleicht / cy,North,nein"),
            Inline("quotas", Seats),
        ];

        var refusal = Assert.Throws<ImportException>(() =>
            Read(new Dictionary<string, string> { ["policy"] = """{"criteria":[{"first":["Geschwister"]}]}""" }, files)
        );

        Assert.Equal("participants!C3", Assert.Single(refusal.Faults.Faults).Path);
    }

    [Fact]
    public void A_doubted_column_of_teams_can_be_declared_a_fact() =>
        Assert.Contains(
            Endings(
                new() { ["strict"] = "true" },
                [Inline("participants", "pupil,choice 1,sibling at / ana,North,South"), Inline("quotas", Seats)],
                questions: 1
            ),
            data => data.Instance.ToJson().Contains("""{"sibling at":["South"]}""")
        );

    [Theory]
    [InlineData("ana,North,yes,7.50", "'C':'fact:a','D':'fact:b'", "'facts':{'a':true,'b':7.5}")]
    [InlineData("ana,North,n/a,\"1,5\"", "'C':'fact:a','D':'fact:b'", "'facts':{'b':1.5}")]
    [InlineData("ana,North,north; South,", "'C':'yesAt:a','D':'yesAt:b'", "'facts':{'a':['North','South'],'b':false}")]
    [InlineData("ana,North,51.5072,-0.1276", "'C':'latitude','D':'longitude'", "'location':{'latitude':51.5072,'longitude':-0.1276}")]
    [InlineData("ben,North,Li, / ana,North,LI,3", "'C':'lotteryKey','D':'tickets'", "'id':'ana','lotteryKey':'Li','tickets':3")]
    public void Each_role_gives_its_field(string rows, string columns, string json) =>
        Assert.Contains(json.Replace('\'', '"'), ReadWith(rows, columns).Instance.ToJson());

    [Fact]
    public void In_a_long_table_a_fact_belongs_to_its_rows_team() =>
        Assert.Contains(
            """{"km":{"North":2,"South":0.5}}""",
            Read(
                new Dictionary<string, string> { ["policy"] = """{"criteria":[{"lowest":"km"}]}""" },
                Inline("participants", "pupil,school,rank,km / ana,North,1,2 / ana,South,2,0.5")
            )
                .Instance.ToJson()
        );

    [Theory]
    [InlineData(
        "school,pupil,priority,distance / North,far,1,900 / North,near,1,200 / North,other,2,50",
        "'A':'id','B':'listed','C':'value','D':'fact:distance'"
    )]
    [InlineData("school,pupil,x,distance / North,far,,900 / North,near,,200", "'A':'id','B':'listed','D':'fact:distance'")]
    [InlineData("x,pupil,priority,distance / ,far,1,900 / ,near,1,200 / ,other,2,50", "'B':'listed','C':'value','D':'fact:distance'")]
    public void Given_the_schools_sheet_of_priority_and_distance_the_nearer_child_wins(string teams, string columns)
    {
        var fields = new Dictionary<string, string>
        {
            ["policy"] = """{"criteria":[{"lowest":"distance"}]}""",
            ["mapping"] = $"{{'teams':{{'headerRow':1,'cells':'ranks','columns':{{{columns}}}}}}}".Replace('\'', '"'),
        };

        var data = Read(
            fields,
            Inline("participants", "pupil,choice / far,North / near,North / other,North"),
            Inline("teams", teams),
            Inline("quotas", "North,1")
        );

        Assert.Equal(["near"], data.Instance.Solve().Teams[0].Members);
    }

    [Theory]
    [InlineData("ana,North,soon", "'C':'fact:a'", "participants!C1", "yes or no")]
    [InlineData("ana,North,\"1,200\"", "'C':'fact:a'", "participants!C1", "decimalSeparator")]
    [InlineData("ana,North,no / ben,North,1.7", "'C':'fact:a'", "participants!C1", "stands among numbers")]
    [InlineData("ana,North,1,2", "'C-D':'fact:a'", "participants!D1", "elsewhere too")]
    [InlineData("ana,North,Nrth", "'C':'yesAt:a'", "participants!C1", "Did you mean 'North'?")]
    [InlineData("ana,North,,2", "'C':'x','D':'y'", "participants!D1", "half of a location")]
    [InlineData("ana,North,1", "'C':'latitude'", "mapping.participants.columns", "two columns")]
    [InlineData("ana,North,0", "'C':'tickets'", "participants!C1", "from 1 to 100")]
    public void A_fault_names_its_cell(string rows, string columns, string path, string words)
    {
        var fault = Assert.Single(Assert.Throws<ImportException>(() => ReadWith(rows, columns)).Faults.Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData("[]", "policy")]
    [InlineData("{'criteria':[", "policy")]
    [InlineData("{'lotterySeed':'s'}", "policy")]
    [InlineData("{'criteria':[{'lowest':3}]}", "policy.criteria[0].lowest")]
    public void What_is_no_policy_is_refused(string policy, string path) =>
        Assert.Equal(
            path,
            Assert
                .Single(
                    Assert
                        .Throws<ImportException>(() => Read(new Dictionary<string, string> { ["policy"] = policy.Replace('\'', '"') }, Sheets))
                        .Faults.Faults
                )
                .Path
        );

    private static ImportResult ReadWith(string rows, string columns) =>
        Read(
            "",
            Inline("participants", rows),
            Inline("quotas", Seats),
            MappingFile($"{{'participants':{{'headerRow':0,'delimiter':'comma','columns':{{'A':'id','B':'choice',{columns}}}}}}}".Replace('\'', '"'))
        );
}
