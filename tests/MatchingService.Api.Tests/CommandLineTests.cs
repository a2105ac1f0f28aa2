using MatchingService.Api.CommandLine;

namespace MatchingService.Api.Tests;

public sealed class CommandLineTests : IDisposable
{
    private const string Sheets = "--participants ~spreadsheets/choice-columns.csv --teams ~spreadsheets/teams.csv";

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

        Assert.Equal(System.Text.Encoding.UTF8.GetString(answer.Bytes), (await RunAsync($"{command} ~{sample}.json --json")).Output.TrimEnd());
    }

    [Theory]
    [InlineData(Sheets, "xlsx")]
    [InlineData(Sheets, "json")]
    [InlineData("~spreadsheets/glasgow.txt", "csv --semicolons")]
    [InlineData("~balanced.json", "csv")]
    [InlineData("~school-reserves.json", "xlsx")]
    [InlineData("~projects.json", "json")]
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
    public async Task Warnings_go_to_standard_error_and_a_name_cannot_steer_the_terminal()
    {
        Write("people.csv", "student,choice 1,Current school\n\u001b[2Jana,A,A");

        var (code, output, error) = await RunAsync("import --participants ^people.csv");

        Assert.Equal(0, code);
        Assert.Contains("Add --use-rules", error);
        Assert.DoesNotContain("Warning", output);
        Assert.DoesNotContain('\u001b', output + error);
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
    [InlineData("slove", "'slove' is not a command")]
    public async Task Bad_input_exits_with_1_and_says_what_to_do(string line, string advice)
    {
        var (code, output, error) = await RunAsync(line);

        Assert.Equal((1, ""), (code, output));
        Assert.Contains(advice, error);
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
    private async Task<(int Code, string Output, string Error)> RunAsync(string line)
    {
        using StringWriter output = new(),
            error = new();
        string[] args =
        [
            .. line.Split(' ')
                .Select(word =>
                    word switch
                    {
                        ['~', .. var name] => Repository.PathOf($"samples/{name}"),
                        ['^', .. var name] => $"{folder}/{name}",
                        _ => word,
                    }
                ),
        ];
        return (await Commands.RunAsync(args, new Terminal(output, error)), output.ToString(), error.ToString());
    }
}
