using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>Turns an upload into sheets, by whichever reader its bytes call for.</summary>
internal sealed class FileOpener(ImportOptions options, OpenedFiles files, ImportBudget budget, ImportLog log)
{
    public List<Sheet> Open(Upload upload, char? delimiter = null)
    {
        var mapping = options.Mapping.For(upload.Field == Form.Workbook ? Form.Participants : upload.Field);
        delimiter ??= (mapping?.Delimiter ?? options["delimiter"]) is { } name ? Form.Delimiters[name] : null;
        return files.Get(upload, delimiter, () => Parse(upload, mapping, delimiter));
    }

    private List<Sheet> Parse(Upload upload, SheetMapping? mapping, char? delimiter)
    {
        if (WorkbookReader.FormatOf(upload.Bytes) is { } format)
        {
            return WorkbookReader.Read(upload, format, budget, log);
        }

        var (text, encoding) = TextDecoder.Decode(
            upload,
            (mapping?.Encoding ?? options["encoding"]) is { } given ? TextDecoder.Find(given) : null,
            budget,
            log
        );
        if (mapping is null && RefusalOf(upload, text) is { } refusal)
        {
            throw log.Stop(upload, refusal);
        }

        var mayBeGlasgow = upload.Field is Form.Workbook or Form.Participants && options["participantLayout"] is null && delimiter != ' ';
        var isGlasgow = mapping is null ? mayBeGlasgow && GlasgowFormat.Recognises(text) : mapping.Format is not null;
        return
        [
            (isGlasgow ? GlasgowFormat.ToSheet(upload, text, budget) : CsvSheetReader.Read(upload, text, delimiter, budget, log)) with
            {
                Encoding = encoding,
            },
        ];
    }

    /// <summary>Text that some layout would turn into nonsense.</summary>
    private static string? RefusalOf(Upload upload, string text)
    {
        var start = text[..Math.Min(text.Length, 2_000)].TrimStart();
        var isPrefLib =
            start.Contains("# NUMBER ALTERNATIVES", StringComparison.Ordinal)
            || Path.GetExtension(upload.Name).ToLowerInvariant() is ".soi" or ".soc" or ".toi" or ".toc";
        return start.StartsWith('{') ? "It is JSON, which needs no import. Send it to /api/v1/matchings or /api/v1/runs."
            : isPrefLib
                ? "It is a PrefLib file, which counts ballots and names no voters. Give a row for each participant, with her id and her choices."
            : start.StartsWith("<?xml", StringComparison.OrdinalIgnoreCase)
            || start.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            || start.StartsWith("<!doctype", StringComparison.OrdinalIgnoreCase)
                ? "It is XML or a web page. Open it in a spreadsheet program, and save it as xlsx or CSV."
            : null;
    }
}
