using System.IO.Compression;

namespace MatchingService.Tables.Tests;

/// <summary>Writes small OpenDocument spreadsheets.</summary>
internal static class OpenDocuments
{
    private const string Space = "urn:oasis:names:tc:opendocument:xmlns";

    public static Upload Of(params (string Name, string Rows)[] sheets) =>
        OfTables(string.Concat(sheets.Select(sheet => Table(sheet.Name, string.Concat(sheet.Rows.Split(" / ").Select(Row))))));

    public static string Table(string name, string rows, string style = "shown") =>
        $"<table:table table:name='{name}' table:style-name='{style}'>{rows}</table:table>";

    /// <summary>A cell that starts with a tag is taken as it is.</summary>
    public static string Row(string cells) =>
        $"<table:table-row>{string.Concat(cells.Split(',').Select(cell => cell.StartsWith('<') ? cell : $"<table:table-cell><text:p>{cell}</text:p></table:table-cell>"))}</table:table-row>";

    public static Upload OfTables(string tables, string manifest = "", string body = "spreadsheet")
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string text)
            {
                using var part = new StreamWriter(zip.CreateEntry(name).Open());
                part.Write(text);
            }

            Add("META-INF/manifest.xml", $"<manifest xmlns='{Space}:manifest:1.0'>{manifest}</manifest>");
            Add(
                "content.xml",
                $"""
                <office:document-content xmlns:office='{Space}:office:1.0' xmlns:table='{Space}:table:1.0' xmlns:text='{Space}:text:1.0'
                    xmlns:style='{Space}:style:1.0' xmlns:calcext='urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0'>
                  <style:style style:name='hidden'><style:table-properties table:display='false'/></style:style>
                  <office:body><office:{body}>{tables}</office:{body}></office:body>
                </office:document-content>
                """
            );
        }

        return new Upload("workbook", "book.ods", bytes.ToArray());
    }
}
