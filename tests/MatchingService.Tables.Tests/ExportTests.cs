using System.IO.Compression;
using System.Text;
using MatchingService.Core;
using MatchingService.Tables.Export;

namespace MatchingService.Tables.Tests;

public class ExportTests
{
    private static readonly MatchingResult Result = Matcher.Solve(
        Instance.Create(
            [new Team("@north", 3) { Name = "Nörth, \"General\"" }],
            [new Participant("=1+1"), new Participant("007") { Name = "-2\u0001" }, new Participant("a;=cmd"), new Participant("last")]
        )
    );

    [Fact]
    public void The_CSV_opens_in_Excel_and_runs_no_formula()
    {
        Assert.Equal(
            "\uFEFF\"participant\",\"team\",\"rank\",\"order\",\"participant name\",\"team name\"\r\n"
                + "\"'=1+1\",\"'@north\",1,1,,\"Nörth, \"\"General\"\"\"\r\n"
                + "\"007\",\"'@north\",1,2,\"'-2\u0001\",\"Nörth, \"\"General\"\"\"\r\n"
                + "\"a;=cmd\",\"'@north\",1,3,,\"Nörth, \"\"General\"\"\"\r\n"
                + "\"last\",,,4,,\r\n",
            Encoding.UTF8.GetString(Csv(Result, ','))
        );
    }

    [Fact]
    public async Task A_workbook_keeps_the_spaces_around_an_id()
    {
        using var zip = new ZipArchive(new MemoryStream(await Workbook(Matcher.Solve(Instance.Create([new Team("t")], [new Participant(" ana ")])))));

        Assert.Contains("<t xml:space=\"preserve\"> ana </t>", new StreamReader(zip.GetEntry("xl/worksheets/sheet1.xml").Open()).ReadToEnd());
    }

    [Theory]
    [InlineData(1_048_575, 32_767, false, null)]
    [InlineData(1_048_576, 1, false, "1,048,577 rows")]
    [InlineData(1_048_576, 32_000, true, null)]
    [InlineData(3, 32_768, false, "1 cell is longer than Excel holds, the first in row 4. Read")]
    [InlineData(3, 32_001, true, "1 cell is longer than Excel holds, the first in row 4. The workbook")]
    public void What_Excel_cannot_show_gets_a_warning(int rows, int lastCell, bool isWorkbook, string? warning)
    {
        var table = new ExportTable("T", [("Cell", 9)], Enumerable.Repeat<object[]>([1], rows - 1).Append([new string('n', lastCell)]));

        var warnings = new ExportFile([table], isWorkbook, ',').Foresee(default);

        Assert.Equal(warning is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, said => Assert.Contains(warning, said));
    }

    [Fact]
    public void A_letter_looks_only_at_the_teams_that_it_names()
    {
        static long BytesForLetters(int teams)
        {
            var request = new MatchRequest(
                [.. Enumerable.Range(0, teams).Select(k => new Team($"t{k}", 1, []))],
                [.. Enumerable.Range(0, 20).Select(k => new Participant($"p{k}"))]
            );
            var letters = new RoundTables(new Round(request, request.Solve())).Letters();
            _ = letters.Rows.First();
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.All(letters.Rows, row =>
                Assert.Equal($"For {Wording.Number(teams - 50)} more teams, ask for your full explanation.", ((string)row[^1]).Split('\n')[50])
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(BytesForLetters(20_000), 0, 2 * BytesForLetters(100));
    }

    [Fact]
    public async Task The_workbook_has_its_four_sheets_and_holds_ids_as_text()
    {
        var bytes = await Workbook(Result);

        var sheets = WorkbookReader.Read(new Upload("workbook", "result.xlsx", bytes), "xlsx", new ImportBudget(), new ImportLog());

        Assert.Equal(["Assignments", "Teams", "Certificate", "Warnings"], sheets.Select(sheet => sheet.Name));
        Assert.Equal(["=1+1", "007", "a;=cmd", "last"], sheets[0].Rows.Skip(1).Select(row => row[0].Text));
        Assert.Equal(["@north", "Nörth, \"General\"", "3", "3", "1", "3"], sheets[1].Rows[1].Texts);
        Assert.Contains(Result.Certificate.AllocationSha256, sheets[2].DistinctTexts);
        Assert.Equal(Result.Warnings.Select(warning => warning.Message), sheets[3].Rows.Skip(1).Select(row => row[2].Text));
        using var zip = new ZipArchive(new MemoryStream(bytes));
        Assert.All(zip.Entries, entry => Assert.DoesNotContain("<f>", new StreamReader(entry.Open()).ReadToEnd()));
    }

    [Fact]
    public async Task Every_export_imports_again_as_the_allocation()
    {
        var participants = Inline("participants", "student,first / =1+1,@north / 007,@north / a;=cmd,@north / last,@north");

        Assert.All([Csv(Result, ','), Csv(Result, ';'), await Workbook(Result)], bytes =>
            Assert.Equal(
                Result.Assignments.Select(row => KeyValuePair.Create(row.Participant, row.Team)),
                Read("participantLayout=choices", participants, new Upload("allocation", "export", bytes)).Instance.Allocation
            )
        );
    }

    [Fact]
    public async Task The_template_imports_as_it_is()
    {
        using var template = new MemoryStream();
        await Template.WriteAsync(template, default);

        var data = Read("", new Upload("workbook", "template.xlsx", template.ToArray()));

        Assert.Equal("ana: north > south | ben: north=south | cy: north", ParticipantsOf(data));
        Assert.Equal("north(2): ana > ben=cy | south(1): ben > ana", TeamsOf(data));
        Assert.Equal(("North General", "Ana A."), (data.Instance.Teams[0].Name, data.Instance.Participants[0].Name));
        Assert.Empty(data.Warnings);
    }

    private static byte[] Csv(MatchingResult result, char delimiter)
    {
        using var output = new MemoryStream();
        CsvWriter.WriteAsync(ResultTables.Of(result).First(), output, delimiter, default).GetAwaiter().GetResult();
        return output.ToArray();
    }

    private static async Task<byte[]> Workbook(MatchingResult result)
    {
        using var output = new MemoryStream();
        await WorkbookWriter.WriteAsync(ResultTables.Of(result), output, default);
        return output.ToArray();
    }

    [Theory]
    [InlineData("a_x0041_b")]
    [InlineData("a_x005F_x0041_b")]
    [InlineData("a\u0001b")]
    [InlineData("a\uFFFEb\uFFFFc")]
    [InlineData("a\r\nb🌱")]
    [InlineData("a_x0041\u0001")]
    public async Task Any_id_comes_back_from_a_workbook_as_it_was(string id)
    {
        var bytes = await Workbook(Matcher.Solve(Instance.Create([new Team("t")], [new Participant(id)])));

        Assert.Equal(
            id,
            WorkbookReader.Read(new Upload("workbook", "result.xlsx", bytes), "xlsx", new ImportBudget(), new ImportLog())[0].Rows[1][0].Text
        );
    }

    [Fact]
    public void A_long_CSV_has_one_header_and_every_row()
    {
        var result = Matcher.Solve(Instance.Create([new Team("t")], Enumerable.Range(1, 2_500).Select(k => new Participant($"p{k}"))));

        var lines = Encoding.UTF8.GetString(Csv(result, ',')).TrimEnd().Split("\r\n");

        Assert.Equal(Enumerable.Range(1, 2_500).Select(k => $"\"p{k}\",\"t\",1,{k},,"), lines[1..]);
    }

    [Fact]
    public void A_hidden_sheet_that_has_no_part_is_passed_over()
    {
        using var file = new MemoryStream();
        file.Write(Sample("workbook", "workbook.xlsx").Bytes);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = zip.GetEntry("xl/workbook.xml").Open();
            var xml = new StreamReader(part).ReadToEnd();
            part.SetLength(0);
            part.Write(Encoding.UTF8.GetBytes(xml.Replace("<sheets>", """<sheets><sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/>""")));
        }

        Assert.Equal(
            ParticipantsOf(Read("", Sample("workbook", "workbook.xlsx"))),
            ParticipantsOf(Read("", new Upload("workbook", "old.xlsx", file.ToArray())))
        );
    }
}
