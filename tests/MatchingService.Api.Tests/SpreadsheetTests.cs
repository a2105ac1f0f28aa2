namespace MatchingService.Api.Tests;

public class SpreadsheetTests(TestService service) : IClassFixture<TestService>
{
    private readonly HttpClient client = service.Client;

    /// <summary>Parts are "field=@sample" or "field=value", as curl writes them.</summary>
    internal static MultipartFormDataContent Form(params string[] parts)
    {
        var form = new MultipartFormDataContent();
        foreach (var (field, value) in parts.Select(part => (part.Split('=')[0], part.Split('=')[1])))
        {
            if (value is ['@', .. var file])
            {
                form.Add(new ByteArrayContent(File.ReadAllBytes(Repository.PathOf($"samples/spreadsheets/{file}"))), field, file);
            }
            else
            {
                form.Add(new StringContent(value), field);
            }
        }

        return form;
    }

    [Fact]
    public async Task Files_become_a_run_whose_export_is_verified_as_the_same_allocation()
    {
        string[] files = ["participants=@google-forms.csv", "teams=@teams.csv", "teamCells="];
        var imported = (await client.Call(HttpMethod.Post, "imports", Form(files))).Ok();
        Assert.Equal("""[["Robotics","Genomics"]]""", imported["instance"]["participants"][1]["preferences"].ToJsonString());
        Assert.Equal(["matrix-rows", "choices"], imported["files"].AsArray().Select(file => (string)file["layout"]));
        var run = await client.Submit(imported["instance"].ToJsonString());
        var hash = (string)(await client.WaitFor(run, "succeeded"))["allocationSha256"];

        foreach (var format in new[] { "csv", "csv&delimiter=semicolon", "xlsx" })
        {
            var export = (await client.Get($"{run}/export?format={format}")).Expect(HttpStatusCode.OK);
            var form = Form(files);
            form.Add(new ByteArrayContent(export.Bytes), "allocation", export.ContentHeaders.ContentDisposition.FileName);
            var toVerify = (await client.Call(HttpMethod.Post, "imports", form)).Ok()["instance"];

            Assert.Equal(hash, (string)(await client.Post("verifications", toVerify.ToJsonString())).Ok()["certificate"]["allocationSha256"]);
        }

        Assert.Contains("csv or xlsx", (await client.Get($"{run}/export?format=pdf")).Faults()["format"]);
    }

    [Fact]
    public async Task An_allocation_is_read_against_a_JSON_request_whose_ids_may_differ_only_in_case()
    {
        const string Instance = """{"teams": [{"id": "North"}], "participants": [{"id": "a"}, {"id": "A"}, {"id": "1.0"}]}""";
        Task<Answer> Import(string csv) =>
            client.Call(
                HttpMethod.Post,
                "imports/allocation",
                new MultipartFormDataContent
                {
                    { new StringContent(Instance), "instance", "instance.json" },
                    { new StringContent(csv), "allocation", "allocation.csv" },
                }
            );

        Assert.Equal(
            """{"A":"North","a":null,"1.0":"North"}""",
            (await Import("participant,team\nA,NORTH\na,\n1,north")).Ok()["allocation"].ToJsonString()
        );
        Assert.Contains("Did you mean 'North'?", (await Import("participant,team\na,Nrth")).Faults()["allocation!B2"]);
        Assert.Contains("two files", (await client.Call(HttpMethod.Post, "imports/allocation", Form("allocation=@allocation.csv"))).Faults()["$"]);
    }

    [Fact]
    public async Task The_template_imports_and_validates()
    {
        var form = new MultipartFormDataContent
        {
            { new ByteArrayContent((await client.Get("imports/template")).Bytes), "workbook", "template.xlsx" },
        };

        var instance = (await client.Call(HttpMethod.Post, "imports", form)).Ok()["instance"];

        Assert.Equal(
            """{"setting":"quota","participants":3,"teams":2,"seats":3,"mechanisms":["two-sided-fair","interleaved-slots","deferred-acceptance","round-robin","most-placed","largest-stable","team-proposing","immediate-acceptance","top-trading-cycles","best-fit"],"warnings":[]}""",
            (await client.Post("validations", instance.ToJsonString())).Text
        );
    }

    [Fact]
    public async Task A_question_names_the_field_whose_answer_settles_it()
    {
        var question = (await client.Call(HttpMethod.Post, "imports", Form("participants=@matrix-of-ranks.csv")))
            .Expect(HttpStatusCode.BadRequest)
            .Json["questions"][0];

        var answered = await client.Call(
            HttpMethod.Post,
            "imports",
            Form("participants=@matrix-of-ranks.csv", $"{question["field"]}={question["answers"][0]["value"]}")
        );

        Assert.Equal("ranks", (string)answered.Ok()["files"][0]["cells"]);
    }

    [Fact]
    public async Task A_wrong_form_says_what_is_wrong()
    {
        (await client.Post("imports", "{}")).Expect(HttpStatusCode.UnsupportedMediaType);
        Assert.Contains(
            "malformed",
            (await client.Post("imports", "--b\r\nnonsense", "Content-Type: multipart/form-data; boundary=b")).Faults()["$"]
        );
        Assert.Contains("@FILE", (await client.Call(HttpMethod.Post, "imports", Form("participants=students.csv"))).Faults()["participants"]);
        Assert.Contains("\"participants\"", (await client.Call(HttpMethod.Post, "imports", Form("participant=@teams.csv"))).Faults()["participant"]);
        Assert.Contains("missing", (await client.Call(HttpMethod.Post, "imports", Form("teams=@teams.csv"))).Faults()["participants"]);
    }

    [Theory]
    [InlineData("Limits:MaxImportBytes")]
    [InlineData("Limits:MaxImportCells")]
    [InlineData("Limits:MaxImportUnpackedBytes")]
    public async Task Past_an_imports_limit_is_a_413_that_names_it(string setting)
    {
        await using var limited = TestService.With($"{setting}=10");

        var answer = await limited.Client.Call(HttpMethod.Post, "imports", Form("workbook=@workbook.xlsx"));

        Assert.Contains(setting, answer.Expect(HttpStatusCode.RequestEntityTooLarge).Detail);
    }
}
