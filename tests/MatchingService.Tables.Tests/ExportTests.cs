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
                Read("participantLayout=choices", participants, new Upload("allocation", "export", bytes)).Allocation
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
        Assert.Equal(("North General", "Ana A."), (data.Teams[0].Name, data.Participants[0].Name));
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
