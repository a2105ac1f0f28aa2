using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>Reads the visible sheets of an OpenDocument spreadsheet, giving each cell the text that it would have in an xlsx file.</summary>
internal sealed class OpenDocumentReader(XmlReader xml, ImportBudget budget)
{
    public const string Format = "ods";
    public const string Content = "content.xml";

    private const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private const string Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private const string Text = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private const string Style = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
    private const string Calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    // As far as any spreadsheet program goes. Blank cells and rows are only counted, so these are the bounds on a small file's size.
    private const int MostColumns = 1 << 14;
    private const int MostRows = 1 << 24;

    public static bool IsEncrypted(ZipArchive zip)
    {
        if (zip.GetEntry("META-INF/manifest.xml") is not { } manifest)
        {
            return false;
        }

        using var xml = XmlReader.Create(manifest.Open(), new XmlReaderSettings { CloseInput = true, DtdProcessing = DtdProcessing.Ignore });
        return xml.ReadToFollowing("encryption-data", "urn:oasis:names:tc:opendocument:xmlns:manifest:1.0");
    }

    /// <summary>Null for a document that is no spreadsheet.</summary>
    public static List<Sheet>? Read(Upload file, ZipArchive zip, ImportBudget budget)
    {
        using var xml = XmlReader.Create(zip.GetEntry(Content)!.Open(), new XmlReaderSettings { CloseInput = true, IgnoreComments = true });
        return new OpenDocumentReader(xml, budget).ReadSheets(file);
    }

    private List<Sheet>? ReadSheets(Upload file)
    {
        var (hiddenStyles, style) = (new HashSet<string?>(), (string?)null);
        while (xml.Read() && !IsAt(Office, "spreadsheet"))
        {
            style = IsAt(Style, "style") ? xml.GetAttribute("name", Style) : style;
            if (IsAt(Style, "table-properties") && xml.GetAttribute("display", Table) == "false")
            {
                hiddenStyles.Add(style);
            }
        }

        if (xml.EOF)
        {
            return null;
        }

        var sheets = new List<Sheet>();
        foreach (var depth in NodesInside())
        {
            if (depth == 1 && IsAt(Table, "table") && !hiddenStyles.Contains(xml.GetAttribute("style-name", Table)))
            {
                var name = xml.GetAttribute("name", Table) ?? $"Sheet{sheets.Count + 1}";
                sheets.Add(ReadRows().Build(file, Format) with { Name = name });
            }
        }

        return sheets;
    }

    private SheetBuilder ReadRows()
    {
        var (builder, number) = (new SheetBuilder(budget), 0L);
        foreach (var _ in NodesInside().Where(_ => IsAt(Table, "table-row")))
        {
            var (repeats, cells) = (CountIn("number-rows-repeated", Table), ReadCells());
            for (var copy = 1; copy <= repeats && cells.Count > 0; copy++)
            {
                cells.ForEach(text => builder.AddCell(text));
                builder.EndRow(number + copy <= MostRows ? (int)(number + copy) : throw new InvalidDataException());
            }

            number += repeats;
        }

        return builder;
    }

    /// <summary>Up to the last that is not blank.</summary>
    private List<string> ReadCells()
    {
        var (cells, blanks) = (new List<string>(), 0L);
        foreach (var _ in NodesInside().Where(depth => depth == 1 && xml.NodeType == XmlNodeType.Element))
        {
            // What a merged cell covers is out of sight.
            var (repeats, text) = (CountIn("number-columns-repeated", Table), IsAt(Table, "table-cell") ? ReadCell() : "");
            if (text.Length == 0)
            {
                blanks += repeats;
                continue;
            }

            if (cells.Count + blanks + repeats > MostColumns)
            {
                throw new InvalidDataException();
            }

            cells.AddRange([.. Enumerable.Repeat("", (int)blanks), .. Enumerable.Repeat(text, repeats)]);
            blanks = 0;
        }

        return cells;
    }

    private string ReadCell()
    {
        var kind = xml.GetAttribute("value-type", Calc) ?? xml.GetAttribute("value-type", Office);
        var value = xml.GetAttribute(kind is "date" or "boolean" or "string" ? $"{kind}-value" : "value", Office);
        var shown = ReadParagraphs();
        return (kind, value) switch
        {
            ("error", _) => WorkbookReader.FormulaError,
            ("boolean", not null) => XmlConvert.ToBoolean(value).ToString(),
            ("date", not null) => WorkbookReader.TextOf(DateTime.Parse(value, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)),
            ("float" or "percentage" or "currency", not null) => NumberText(XmlConvert.ToDouble(value), shown),
            _ => shown.Length > 0 ? shown : value ?? "",
        };
    }

    // A sheet that shows 7 as 007 shows the id that its owner knows.
    private static string NumberText(double number, string shown) =>
        number.ToString("R", CultureInfo.InvariantCulture) is var plain && shown.TrimStart('0') == plain ? shown : plain;

    /// <summary>Comments and drawings have paragraphs too, but deeper down.</summary>
    private string ReadParagraphs()
    {
        var text = new StringBuilder();
        foreach (var _ in NodesInside().Where(depth => depth == 1 && IsAt(Text, "p")))
        {
            text.Append(text.Length > 0 ? "\n" : "");
            foreach (var __ in NodesInside())
            {
                var spaces = IsAt(Text, "s") ? CountIn("c", Text) : 0;
                budget.CountUnpacked(4L * spaces);
                text.Append(' ', spaces)
                    .Append(
                        IsAt(Text, "tab") ? "\t"
                        : IsAt(Text, "line-break") ? "\n"
                        : xml.Value
                    );
            }
        }

        return text.ToString();
    }

    /// <summary>Moves through what the present element holds, and gives each node's depth within it.</summary>
    private IEnumerable<int> NodesInside()
    {
        var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement);
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            yield return xml.Depth - depth;
        }
    }

    private bool IsAt(string space, string name) => xml.NodeType == XmlNodeType.Element && xml.LocalName == name && xml.NamespaceURI == space;

    private int CountIn(string attribute, string space) =>
        xml.GetAttribute(attribute, space) is { } count ? Math.Max(1, XmlConvert.ToInt32(count)) : 1;
}
