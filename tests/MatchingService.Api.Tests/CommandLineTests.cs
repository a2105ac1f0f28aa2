using System.Text;
using MatchingService.Api.CommandLine;

namespace MatchingService.Api.Tests;

public sealed class CommandLineTests : IDisposable
{
    private const string Sheets = "--participants ~spreadsheets/choice-columns.csv --teams ~spreadsheets/teams.csv";

    private const string Ticked = "student,choices\nana,Elm;Fir;Oak\nben,Elm;Oak\ncy,Fir;Oak";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-commands-");

    [Theory]
    [InlineData("solve", "matchings", "quotas")]
    [InlineData("solve", "matchings", "rules")]
    [InlineData("compare", "comparisons", "comparison")]
    [InlineData("verify", "verifications", "verification")]
    public async Task Its_JSON_is_the_services(string command, string route, string sample)
    {
        await using var service = new TestService();
        var answer = await service.Client.Post(route, File.ReadAllText(Repository.PathOf($"samples/{sample}.json")));

        Assert.Equal(Encoding.UTF8.GetString(answer.Bytes), (await RunAsync($"{command} ~{sample}.json --json")).Output.TrimEnd());
    }

    [Theory]
    [InlineData(Sheets, "xlsx")]
    [InlineData(Sheets, "json")]
    [InlineData("~spreadsheets/glasgow.txt", "csv --semicolons")]
    [InlineData("~balanced.json", "csv")]
    [InlineData("~school-reserves.json", "xlsx")]
    [InlineData("~projects.json", "json")]
    [InlineData("~school-criteria.json", "xlsx")]
    [InlineData("~project-week.json", "json")]
    [InlineData("~project-week.json --mechanism best-fit --goal fewest-last-choices --effort 5", "xlsx")]
    [InlineData("~study-groups.json", "json")]
    [InlineData(
        "--participants ~spreadsheets/form-with-times.csv --teams ~spreadsheets/activities.csv --places 2 --participant-layout choices-by-time",
        "xlsx"
    )]
    [InlineData(
        "--participants ~spreadsheets/pupils-with-facts.csv --teams ~spreadsheets/schools-with-locations.csv --policy ~spreadsheets/policy.json",
        "csv"
    )]
    public async Task What_it_solves_verifies_with_the_same_hashes(string input, string format)
    {
        var solved = await RunAsync($"solve {input} --seed @draw --output ^result.{format}");
        var verified = await RunAsync($"verify {input} --seed @draw --allocation ^result.{format}");

        static string[] Hashes(string output) => [.. output.Split('\n').Where(line => line.Contains("SHA-256"))];
        Assert.True((solved.Code, verified.Code, Hashes(solved.Output).Length) == (0, 0, 2), solved.Error + verified.Error + verified.Output);
        Assert.Equal(Hashes(solved.Output), Hashes(verified.Output));
        Assert.Contains("'@draw'", solved.Output);
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public async Task A_season_needs_no_server_and_gives_what_the_service_gives()
    {
        const string Options = """{"options": {"lotterySeed": "given late", "mechanism": "deferred-acceptance"}}""";
        await using var service = new TestService();
        async Task<string> Solved(Task<string> run) => await service.Client.WaitFor(await run, "succeeded") is not null ? await run : null;
        var asGiven = await Solved(service.Client.Submit(Repository.Sample("quotas")));
        var first = await Solved(service.Client.Revise(asGiven, Options));
        var second = await Solved(service.Client.Revise(first, Repository.Sample("revision")));

        await RunAsync([
            "solve",
            Repository.PathOf("samples/quotas.json"),
            "--seed",
            "given late",
            "--mechanism",
            "deferred-acceptance",
            "--output",
            $"{folder}/first.json",
        ]);
        var revised = await RunAsync("revise ~quotas.json --result ^first.json --revision ~revision.json --output ^round2.json --json");
        await RunAsync("solve ^round2.json --output ^second.json");

        var changes = (await service.Client.Get($"{second}/changes")).Ok().AsObject();
        changes.Remove("from");
        Assert.Equal(changes.ToJsonString(), JsonNode.Parse(revised.Output).ToJsonString());
        Assert.Equal((await service.Client.Get($"{second}/result")).Text, File.ReadAllText($"{folder}/second.json"));
        foreach (var content in (string[])["letters", "rosters", "waiting-lists", "offers"])
        {
            Assert.Equal(0, (await RunAsync($"{content} ^round2.json --result ^second.json --output ^{content}.csv")).Code);
            Assert.Equal((await service.Client.Get($"{second}/export?content={content}")).Bytes, File.ReadAllBytes($"{folder}/{content}.csv"));
        }

        Assert.Contains("another request's", (await RunAsync("letters ^round2.json --result ^first.json --output ^wrong.csv")).Error);
        Assert.Contains(
            "withdraw[0]: ",
            (await RunAsync("revise ^round2.json --result ^second.json --revision ~revision.json --output ^x.json")).Error
        );
    }

    [Fact]
    public async Task Replies_come_from_a_spreadsheet_and_the_switches_say_the_rest()
    {
        const string Revise = "revise ~quotas.json --result ^first.json --output ^next.json";
        await RunAsync("solve ~quotas.json --output ^first.json");

        var revised = await RunAsync($"{Revise} --replies ~spreadsheets/replies.csv --unanswered decline-and-wait --offer-empty-seats");

        Assert.Contains("Of 3 people with a new place, 2 answered.", revised.Error);
        var result = JsonNode.Parse((await RunAsync("solve ^next.json --json")).Output);
        Assert.Equal(["north", "north", null], result["assignments"].AsArray().Select(row => (string)row["team"]));
        Assert.Contains("--revision is missing", (await RunAsync(Revise)).Error);
        Write("kind.json", """{"unanswered": "accept"}""");
        Assert.Contains("Keep one of the two", (await RunAsync($"{Revise} --revision ^kind.json --unanswered decline")).Error);
        Assert.Contains("\"decline\"", (await RunAsync($"{Revise} --unanswered no")).Error);
    }

    [Fact]
    public async Task A_result_may_be_piped_into_verify_and_revising_that_says_which_mechanism_follows()
    {
        Write("nothing.json", "{}");
        await RunAsync("solve ~quotas.json --mechanism deferred-acceptance --output ^solved.json");

        var verified = await RunAsync("verify ~quotas.json --allocation - --json", piped: $"{folder}/solved.json");
        Write("verified.txt", verified.Output);
        var revised = await RunAsync("revise ~quotas.json --result ^verified.txt --revision ^nothing.json --output ^next.json");

        Assert.Equal((0, 0), (verified.Code, revised.Code));
        var used = JsonNode.Parse((await RunAsync("solve ^next.json --json")).Output)["mechanism"];
        Assert.Contains($"The next round uses {used}.", revised.Error);
    }

    [Fact]
    public async Task A_refusal_names_the_file_that_is_at_fault()
    {
        folder.CreateSubdirectory("folder.csv");
        await RunAsync("solve ~quotas.json --output ^r.json");
        await RunAsync("solve ~quotas.json --output ^r.xlsx");

        Assert.Contains("folder.csv', is a folder", (await RunAsync("solve ~quotas.json --output ^folder.csv")).Error);
        Assert.Contains("is not a result in JSON", (await RunAsync("letters ~quotas.json --result ^r.xlsx --output ^a.csv")).Error);
        Assert.Contains(
            "r.xlsx' cannot be read as JSON",
            (await RunAsync("revise ~quotas.json --result ^r.json --revision ^r.xlsx --output ^a.json")).Error
        );
    }

    [Fact]
    public async Task A_season_may_start_from_spreadsheets()
    {
        Write("revision.json", """{"keepPlaces": true}""");
        await RunAsync($"solve {Sheets} --seed draw --output ^first.json");

        var revised = await RunAsync($"revise {Sheets} --result ^first.json --revision ^revision.json --output ^round2.json");

        Assert.Contains("0 worse off", revised.Output);
        Assert.Equal("draw", (string)JsonNode.Parse(File.ReadAllText($"{folder}/round2.json"))["options"]["lotterySeed"]);
        Assert.Equal(0, (await RunAsync($"letters {Sheets} --result ^first.json --output ^letters.xlsx")).Code);
    }

    [Fact]
    public async Task A_failed_property_has_its_own_exit_code_and_its_witness()
    {
        Write("unfair.csv", "participant,team\nben,north\ncy,north");

        var verified = await RunAsync("verify ~quotas.json --allocation ^unfair.csv");
        var lenient = await RunAsync("verify ~quotas.json --allocation ^unfair.csv --require withinQuotas");

        Assert.Equal((2, 0), (verified.Code, lenient.Code));
        Assert.Matches(@"FAILS\s+.*'ana'", verified.Output);
    }

    [Fact]
    public async Task A_question_is_printed_with_the_option_that_answers_it_and_the_answer_can_be_kept()
    {
        const string Grid = "import --participants ~spreadsheets/matrix-of-ranks.csv";

        var asked = await RunAsync(Grid);
        var answered = await RunAsync($"{Grid} --participant-cells ranks --save-mapping ^mapping.json --output ^first.json");
        await RunAsync($"{Grid} --mapping ^mapping.json --output ^second.json");

        Assert.Equal((1, "", 0), (asked.Code, asked.Output, answered.Code));
        Assert.Contains("  --participant-cells ranks ", asked.Error);
        Assert.Contains("ben@example.org: Robotics = Genomics", answered.Output);
        Assert.Equal(File.ReadAllText($"{folder}/first.json"), File.ReadAllText($"{folder}/second.json"));
    }

    [Fact]
    public async Task A_doubt_comes_first_and_with_strict_stops_the_command()
    {
        Write("people.csv", Ticked);

        var (lenient, strict) = (await RunAsync("solve --participants ^people.csv"), await RunAsync("solve --participants ^people.csv --strict"));

        Assert.Equal((0, 1, ""), (lenient.Code, strict.Code, strict.Output));
        Assert.All([lenient.Error, strict.Error], error => Assert.Matches("^Doubt: .*as tick boxes do", error));
        Assert.Contains("equal → ana: 1st Elm or Fir or Oak", strict.Error);
        Assert.DoesNotContain("{", strict.Error);
    }

    [Theory]
    [InlineData("~spreadsheets/matrix-of-ranks.csv", "", "9\nranks\n1\n", 0, "next time, add: --participant-cells ranks")]
    [InlineData("~spreadsheets/matrix-of-ranks.csv", "", "\n", 1, "Answer with one of")]
    [InlineData("~spreadsheets/matrix-of-ranks.csv", "", "", 1, "Answer with one of")]
    [InlineData("~spreadsheets/matrix-of-ranks.csv", " --json", "1\n", 1, "Answer with one of")]
    [InlineData("^people.csv", "", "2\n", 0, "ana: Elm > Fir > Oak")]
    [InlineData("^people.csv", " --strict", "2\n", 0, "ana: Elm = Fir = Oak")]
    [InlineData("^people.csv", " --strict --mapping ^mapping.json", "2\n", 0, "ana: Elm = Fir = Oak")]
    public async Task At_a_terminal_it_asks_the_questions_itself(string file, string options, string typed, int code, string shown)
    {
        Write("people.csv", Ticked);
        Write("mapping.json", """{"participants": {"headerRow": 1, "columns": {"A": "id", "B": "ranking"}}}""");

        var outcome = await RunAsync($"import --participants {file}{options}", typed: typed);

        Assert.Equal(code, outcome.Code);
        Assert.Contains(shown, outcome.Error + outcome.Output);
    }

    [Fact]
    public async Task Warnings_go_to_standard_error_and_a_name_cannot_steer_the_terminal()
    {
        Write("people.csv", "student,choice 1,Current school\n\u001b[2Jana,A,A\nb\u202Een,A,A");

        Write("request.json", """{"teams": [{"id": "t"}], "participants": [{"id": "b\u202Een"}]}""");

        var (code, output, error) = await RunAsync("import --participants ^people.csv");

        Assert.Equal(0, code);
        Assert.Contains("Add --use-rules", error);
        Assert.DoesNotContain("Warning", output);
        Assert.DoesNotMatch("[\u001b\u202E]", output + error);
        Assert.Contains(@"To 'b\u202Een'", (await RunAsync("solve ^request.json --explain b\u202Een")).Output);
    }

    [Theory]
    [InlineData("solve", "No file is named")]
    [InlineData("solve ^absent.json", "There is no file")]
    [InlineData("solve --sead", "There is no option '--sead'")]
    [InlineData("solve ~quotas.json --mechanism deferred", "not a mechanism")]
    [InlineData("solve ~quotas.json --use-rules", "--use-rules: This is for spreadsheets")]
    [InlineData("solve ~quotas.json --output ^result.pdf", "End its name in .xlsx, .csv or .json")]
    [InlineData("solve ^request.json --output ^request.json", "would be lost")]
    [InlineData("solve ~quotas.json --output ^no/result.csv", "folder that does not exist")]
    [InlineData("solve ~quotas.json --require balanced", "not judged for this request")]
    [InlineData("solve ~quotas.json --allocation ~spreadsheets/allocation.csv", "use verify")]
    [InlineData("verify ~quotas.json", "no allocation to judge")]
    [InlineData("verify ~quotas.json --allocation ~quotas.json", "is not a result")]
    [InlineData("verify ~verification.json --mechanism top-choice-round-robin", "cannot respect quotas")]
    [InlineData("compare ~quotas.json --explain ana", "matching-service compare --help")]
    [InlineData("import ~quotas.json", "needs no import")]
    [InlineData("new-key a-b", "letters and digits")]
    [InlineData("solve ~quotas.json --seed --json", "--seed needs a value")]
    [InlineData("solve ~quotas.json --explain --output=a.csv", "--explain needs a value")]
    [InlineData("--seed x", "--seed is for a command")]
    [InlineData("--json", "--json is for a command")]
    [InlineData("--urls=http://127.0.0.1:0 serve", "'serve' is not a command")]
    [InlineData("--Storage:Directory /nowhere backup ^copy.db", "no database at")]
    [InlineData("solve --participants - --teams -", "Only one file")]
    [InlineData("import " + Sheets + " --save-mapping ^a.json --output ^a.json", "would be lost")]
    [InlineData("letters ~quotas.json --output ^a.csv", "--result is missing")]
    [InlineData("letters ~quotas.json --result ~quotas.json --output ^a.json", "End its name in .xlsx or .csv")]
    [InlineData("rosters ~quotas.json --result ~quotas.json --output ^a.csv", "is not a result in JSON")]
    [InlineData("revise ~quotas.json --result ^a.json --revision ~revision.json --output ^a.json", "would be lost")]
    [InlineData("letters ~quotas.json --result ^absent --output ^a.csv", "There is no file")]
    [InlineData("solve ~quotas.json --seed --help", "--seed needs a value")]
    [InlineData("backup --Storage:Directory=/nowhere ^copy.db", "file to write first")]
    [InlineData("backup ^copy.db /nowhere", "'/nowhere' is not a setting")]
    [InlineData("slove", "'slove' is not a command")]
    public async Task Bad_input_exits_with_1_and_says_what_to_do(string line, string advice)
    {
        var (code, output, error) = await RunAsync(line);

        Assert.Equal((1, ""), (code, output));
        Assert.Contains(advice, error);
    }

    [Theory]
    [InlineData("--seed solve --json solve ~quotas.json", "solve", null)]
    [InlineData("solve ~quotas.json --seed=--json --json", "--json", null)]
    [InlineData("solve - --json --seed x", "x", "quotas.json")]
    [InlineData("solve --participants - --teams ~spreadsheets/teams.csv --json --seed x", "x", "spreadsheets/choice-columns.csv")]
    public async Task Options_may_come_first_and_a_file_may_be_piped_in(string line, string seed, string? piped) =>
        Assert.Equal(seed, (string)JsonNode.Parse((await RunAsync(line, piped)).Output)["lotterySeed"]);

    [UnixFact]
    public async Task No_link_leads_the_output_onto_an_input()
    {
        var real = folder.CreateSubdirectory("deep/real");
        File.Copy(Repository.PathOf("samples/spreadsheets/choice-columns.csv"), $"{real}/c.csv");
        Directory.CreateSymbolicLink($"{folder}/alias", "deep/real");
        File.CreateSymbolicLink($"{real}/link.csv", "../real/c.csv");
        File.CreateSymbolicLink($"{folder}/back.csv", "alias/../real/c.csv");

        foreach (
            var (read, written) in new[]
            {
                ("back", "deep/real/c"),
                ("deep/real/c", "back"),
                ("deep/real/c", "alias/c"),
                ("deep/real/c", "alias/link"),
                ("alias/link", "deep/real/c"),
            }
        )
        {
            Assert.Contains("would be lost", (await RunAsync($"solve --participants ^{read}.csv --output ^{written}.csv")).Error);
        }

        Assert.Equal(File.ReadAllText(Repository.PathOf("samples/spreadsheets/choice-columns.csv")), File.ReadAllText($"{real}/c.csv"));
        Assert.Equal(2, real.GetFiles().Length);
    }

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task A_file_that_is_replaced_keeps_its_permissions()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        (string Name, UnixFileMode Mode)[] files = [("result.csv", Private), ("mapping.json", Private | UnixFileMode.GroupWrite)];
        Array.ForEach(files, file => Write(file.Name, ""));
        Array.ForEach(files, file => File.SetUnixFileMode($"{folder}/{file.Name}", file.Mode));

        Assert.Equal(0, (await RunAsync($"solve {Sheets} --output ^result.csv --save-mapping ^mapping.json")).Code);

        Assert.All(files, file => Assert.Equal(file.Mode, File.GetUnixFileMode($"{folder}/{file.Name}")));
    }

    [Fact]
    public async Task A_cell_that_Excel_cannot_hold_gets_a_warning()
    {
        Write("request.json", $$"""{"teams": [{"id": "t"}], "participants": [{"id": "p", "name": "{{new string('n', 40_000)}}"}]}""");

        Assert.Contains("Warning: 1 cell is longer than Excel holds", (await RunAsync("solve ^request.json --output ^result.csv")).Error);
    }

    [Fact]
    public async Task With_JSON_a_refusal_is_a_problem_document() =>
        Assert.Equal(
            "participantCells",
            (string)JsonNode.Parse((await RunAsync("solve --json --participants ~spreadsheets/matrix-of-ranks.csv")).Output)["questions"][0]["field"]
        );

    public void Dispose() => folder.Delete(recursive: true);

    private void Write(string name, string text) => File.WriteAllText($"{folder}/{name}", text);

    /// <summary>~ stands for the samples' folder, and ^ for an empty one.</summary>
    private Task<(int Code, string Output, string Error)> RunAsync(string line, string piped = null, string typed = null) =>
        RunAsync(Array.ConvertAll(line.Split(' '), word => word switch
                {
                    ['~', .. var name] => Repository.PathOf($"samples/{name}"),
                    ['^', .. var name] => $"{folder}/{name}",
                    _ => word,
                }), piped, typed);

    private static async Task<(int Code, string Output, string Error)> RunAsync(string[] args, string piped = null, string typed = null)
    {
        using var input = piped is null
            ? (Stream)new MemoryStream(Encoding.UTF8.GetBytes(typed ?? ""))
            : File.OpenRead(Path.Combine(Repository.PathOf("samples"), piped));
        using var output = new MemoryStream();
        using var error = new Utf8Writer();
        return (
            await Commands.RunAsync(args, new Terminal(input, output, error) { CanAsk = typed is not null }),
            Encoding.UTF8.GetString(output.ToArray()),
            error.ToString()
        );
    }

    private sealed class Utf8Writer : StringWriter
    {
        public override Encoding Encoding => Encoding.UTF8;
    }
}
