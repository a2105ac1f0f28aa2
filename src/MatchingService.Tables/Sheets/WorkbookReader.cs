using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>Reads the visible sheets of an xlsx, xls or ods file.</summary>
internal static class WorkbookReader
{
    public const string FormulaError = "#FORMULA ERROR";

    private const string HasPassword = "It is protected by a password. Save a copy without one.";

    // The XML reader builds a text in pieces, joins them, and the library unescapes a copy.
    private const int BytesPerByteOfLongestText = 8;

    // ExcelDataReader needs the old code pages even for xlsx.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string? FormatOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "xlsx",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "xls",
            _ => null,
        };

    public static List<Sheet> Read(Upload file, string format, ImportBudget budget, ImportLog log)
    {
        try
        {
            HashSet<(string Sheet, int Row, int Column)> failed = [];
            if (format == "xlsx")
            {
                // .NET unpacks no more of an entry than it declares, so the declared sizes can be trusted as a bound.
                using var zip = new ZipArchive(new MemoryStream(file.Bytes));
                if (OtherFormatOf(zip) is { } other)
                {
                    throw log.Stop(file, $"It is {other}, which is not read. Save it as xlsx or CSV.");
                }

                budget.CountUnpacked(zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, uint.MaxValue)));
                budget.Charge(BytesPerByteOfLongestText * zip.Entries.Select(LongestText).DefaultIfEmpty().Max());
                if (zip.GetEntry(OpenDocumentReader.Content) is not null || zip.GetEntry("encrypted-package") is not null)
                {
                    return OpenDocumentReader.IsEncrypted(zip)
                        ? throw log.Stop(file, HasPassword)
                        : OpenDocumentReader.Read(file, zip, budget)
                            ?? throw log.Stop(file, "It is an OpenDocument file, but not a spreadsheet. Copy its table into one.");
                }

                failed = FailedFormulas.In(zip, budget);
            }
            else
            {
                budget.CountUnpacked(file.Bytes.Length);
            }

            using var excel = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
            var sheets = new List<Sheet>();
            for (var more = excel.ResultsCount > 0; more; more = excel.NextResult())
            {
                if (excel.VisibleState is null or "visible")
                {
                    sheets.Add(ReadSheet(excel, failed, budget).Build(file, format) with { Name = excel.Name });
                }
            }

            return sheets;
        }
        catch (Exception error)
            when (error is not (ImportLimitException or OperationCanceledException or OutOfMemoryException or FileStoppedException)
                && !budget.HasRefused
            )
        {
            // A damaged workbook can make the library throw nearly anything.
            throw log.Stop(
                file,
                error is ExcelDataReader.Exceptions.InvalidPasswordException
                    ? HasPassword
                    : "It is damaged, or is not a workbook. Open it and save it again as xlsx or CSV."
            );
        }
    }

    public static string TextOf(DateTime time) => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string? OtherFormatOf(ZipArchive zip) =>
        zip.GetEntry("Index/Document.iwa") is not null ? "an Apple Numbers file"
        : zip.GetEntry("xl/workbook.bin") is not null ? "a binary workbook (xlsb)"
        : zip.GetEntry("word/document.xml") is not null ? "a Word document"
        : null;

    /// <summary>The longest stretch of a part without a tag.</summary>
    private static long LongestText(ZipArchiveEntry part)
    {
        using var xml = part.Open();
        var buffer = new byte[1 << 16];
        long longest = 0,
            stretch = 0;
        while (xml.Read(buffer) is var read and > 0)
        {
            stretch = buffer.AsSpan(0, read).Contains((byte)'<') ? 0 : stretch + read;
            longest = Math.Max(longest, stretch);
        }

        return longest;
    }

    private static SheetBuilder ReadSheet(IExcelDataReader excel, HashSet<(string Sheet, int Row, int Column)> failed, ImportBudget budget)
    {
        var builder = new SheetBuilder(budget);

        // The last column may hold nothing but errors. At least one, so that even empty rows count towards the limit.
        var width = failed.Where(cell => cell.Sheet == excel.Name).Select(cell => cell.Column + 1).Append(excel.FieldCount).Append(1).Max();
        for (var row = 1; excel.Read(); row++)
        {
            for (var column = 0; column < width; column++)
            {
                var hasFailed = failed.Count > 0 && failed.Contains((excel.Name, row, column));
                builder.AddCell(
                    hasFailed ? FormulaError
                    : column < excel.FieldCount ? TextOf(excel, column)
                    : ""
                );
            }

            builder.EndRow(row);
        }

        return builder;
    }

    private static string? TextOf(IExcelDataReader excel, int column) =>
        excel.GetValue(column) switch
        {
            null => "",
            string text => text,
            DateTime time => TextOf(time),
            double or int when Convert.ToDouble(excel.GetValue(column), CultureInfo.InvariantCulture) is var number => NumberText(
                number,
                excel.GetNumberFormatString(column)
            ),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

    // The format 000 shows 7 as 007, and what the sheet shows is the id that its owner knows.
    private static string NumberText(double number, string? format) =>
        number.ToString(
            double.IsInteger(number) && format is { Length: > 1 and < 30 } && !format.AsSpan().ContainsAnyExcept('0') ? format : "R",
            CultureInfo.InvariantCulture
        );
}
