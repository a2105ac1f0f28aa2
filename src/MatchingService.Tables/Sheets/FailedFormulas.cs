using System.Globalization;
using System.IO.Compression;
using System.Xml;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>
/// Finds the cells of an xlsx file that hold an error such as #N/A, or a formula that was never calculated.
/// ExcelDataReader 3.6 gives both as blank, which would drop a choice in silence.
/// </summary>
internal static class FailedFormulas
{
    private const int BytesPerFailedCell = 100;

    // Excel's own limits. The library would make room for whatever row or column a damaged file names.
    private const int MostRows = 1_048_576;
    private const int MostColumns = 16_384;

    /// <summary>Rows count from 1 and columns from 0.</summary>
    public static HashSet<(string Sheet, int Row, int Column)> In(ZipArchive zip, ImportBudget budget)
    {
        var targets = Elements(zip, "workbook.xml.rels", "Relationship").ToDictionary(link => link["Id"], link => link["Target"]);
        var failed = new HashSet<(string, int, int)>();

        // Only visible sheets are read. A hidden one may have no part at all: Excel leaves such entries for old macro modules.
        foreach (var sheet in Elements(zip, "workbook.xml", "sheet").Where(sheet => sheet.GetValueOrDefault("state") is null or "visible"))
        {
            using var xml = Open(zip, targets[sheet["id"]]);
            foreach (var (row, column) in FailedCells(xml))
            {
                budget.Charge(BytesPerFailedCell);
                failed.Add((sheet["name"], row, column));
            }
        }

        return failed;
    }

    private static IEnumerable<(int Row, int Column)> FailedCells(XmlReader xml)
    {
        var (row, column, lacksValue, isText) = (0, -1, false, false);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml["r"] is { } place ? Cell.ColumnNamed(string.Concat(place.TakeWhile(char.IsAsciiLetter))) ?? MostColumns : column + 1;
                    (lacksValue, isText) = (false, xml["t"] is "str" or "inlineStr");
                    if (xml["t"] == "e")
                    {
                        yield return (row, column);
                    }

                    break;
                case (XmlNodeType.Element, "f"):
                    lacksValue = true;
                    break;
                case (XmlNodeType.Element, "v" or "is"):
                    // Only a formula that gives text can have calculated to nothing.
                    lacksValue &= !isText && (xml.IsEmptyElement || !(xml.Read() && xml.NodeType == XmlNodeType.Text));
                    break;
                case (XmlNodeType.EndElement, "c") when lacksValue:
                    yield return (row, column);
                    break;
            }

            if (row is < 0 or > MostRows || column is < -1 or >= MostColumns)
            {
                throw new InvalidDataException("A cell lies outside any sheet.");
            }
        }
    }

    /// <summary>The attributes of each element of this name.</summary>
    private static List<Dictionary<string, string>> Elements(ZipArchive zip, string part, string name)
    {
        using var xml = Open(zip, part);
        var found = new List<Dictionary<string, string>>();
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name)
            {
                var element = new Dictionary<string, string>();
                while (xml.MoveToNextAttribute())
                {
                    element[xml.LocalName] = xml.Value;
                }

                found.Add(element);
            }
        }

        return found;
    }

    private static XmlReader Open(ZipArchive zip, string part) =>
        XmlReader.Create(
            zip.Entries.First(entry =>
                    ("/" + entry.FullName.Replace('\\', '/')).EndsWith("/" + part.TrimStart('/'), StringComparison.OrdinalIgnoreCase)
                )
                .Open(),
            new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true }
        );
}
