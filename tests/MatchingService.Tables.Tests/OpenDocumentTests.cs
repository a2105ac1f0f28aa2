using System.Text.Json;
using static MatchingService.Tables.Tests.OpenDocuments;

namespace MatchingService.Tables.Tests;

public class OpenDocumentTests
{
    private static readonly string Header = Row("student,choice 1,choice 2,choice 3");

    [Fact]
    public void The_sample_workbook_as_LibreOffice_saves_it_gives_the_same_request() =>
        Assert.Equal(
            JsonSerializer.Serialize(Read("", Sample("workbook", "workbook.xlsx")).Instance),
            JsonSerializer.Serialize(Read("", new Upload("workbook", "book.ods", File.ReadAllBytes("Fixtures/workbook.ods"))).Instance)
        );

    [Theory]
    [InlineData(
        "ana,<table:table-cell table:number-columns-repeated='2'/>,Oak,<table:table-cell table:number-columns-repeated='16000'/>",
        "ana: Oak"
    )]
    [InlineData("ana,Oak,<table:covered-table-cell><text:p>Elm</text:p></table:covered-table-cell>,Fir", "ana: Oak > Fir")]
    [InlineData("ana,Big<text:s/><text:span>Oak</text:span>", "ana: Big Oak")]
    [InlineData(
        "ana,<table:table-cell><office:annotation><text:p>ask her</text:p></office:annotation><text:p>Oak</text:p></table:table-cell>",
        "ana: Oak"
    )]
    [InlineData("<table:table-cell office:value-type='float' office:value='7'><text:p>007</text:p></table:table-cell>,Oak", "007: Oak")]
    [InlineData("<table:table-cell office:value-type='float' office:value='1200'><text:p>1.200</text:p></table:table-cell>,Oak", "1200: Oak")]
    public void A_cell_reads_as_its_owner_sees_it(string cells, string lists) =>
        Assert.Equal(lists, ParticipantsOf(Read("", OfTables(Table("Students", Header + Row(cells))))));

    [Fact]
    public void A_hidden_sheet_is_passed_over() =>
        Assert.Equal(
            "ben: Elm",
            ParticipantsOf(Read("", OfTables(Table("Students", Header + Row("ana,Oak"), "hidden") + Table("Sheet2", Header + Row("ben,Elm")))))
        );

    [Fact]
    public void A_failed_formula_is_reported_at_its_place_below_repeated_blank_rows()
    {
        var rows =
            Header
            + "<table:table-row table:number-rows-repeated='5'><table:table-cell/></table:table-row>"
            + Row("ana,<table:table-cell calcext:value-type='error'><text:p>Err:502</text:p></table:table-cell>");

        Assert.Equal("workbook.Students!B7", Assert.Throws<ImportException>(() => Read("", OfTables(Table("Students", rows)))).Faults.Faults[0].Path);
    }

    [Theory]
    [InlineData("", "<encryption-data/>", "spreadsheet", "password")]
    [InlineData("", "", "text", "cannot be read")]
    [InlineData("<table:table>", "", "spreadsheet", "damaged")]
    public void What_cannot_be_opened_is_refused_with_the_reason(string tables, string manifest, string body, string reason) =>
        Assert.Contains(reason, Assert.Throws<ImportException>(() => Read("", OfTables(tables, manifest, body))).Faults.Faults[0].Message);

    [Fact]
    public void Repeated_rows_count_against_the_limit_on_cells()
    {
        var rows = Row("ana,Oak").Replace("<table:table-row>", "<table:table-row table:number-rows-repeated='1000000'>");

        Assert.Throws<ImportLimitException>(() => Importer.Import([OfTables(Table("Students", rows))], [], new ImportBudget { MaxCells = 1_000 }));
    }
}
