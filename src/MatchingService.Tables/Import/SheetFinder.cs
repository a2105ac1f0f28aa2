using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Import.Layouts;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>Opens the uploads and decides which sheet plays which role. A role is named as the form field that would carry it.</summary>
internal sealed class SheetFinder(ImportOptions options, ImportBudget budget, ImportLog log)
{
    public const string GuideSheet = "Read me";

    private static readonly string[] Roles = [Form.Participants, Form.Teams, Form.Quotas, Form.Allocation];

    private readonly Dictionary<string, Sheet> found = [];

    public Dictionary<string, Sheet> Find(IReadOnlyList<Upload> uploads)
    {
        // A file of its own takes a role before the workbook's sheet does.
        foreach (var upload in uploads.OrderBy(upload => upload.Field == Form.Workbook))
        {
            ImportLog.Attempt(() => Place(upload));
        }

        return found;
    }

    private List<Sheet> Place(Upload upload)
    {
        var sheets = Open(upload).FindAll(sheet => sheet.Rows.Count > 0 && sheet.Name != GuideSheet);
        if (sheets.Count == 0)
        {
            throw log.Stop(upload, "It is empty. Check that the right file was sent.");
        }

        foreach (var role in upload.Field == Form.Workbook ? Roles.Except(found.Keys).ToArray() : [upload.Field])
        {
            var isRequired = upload.Field != Form.Workbook || role == Form.Participants;
            if (Choose(upload, sheets, role, isRequired) is { } sheet)
            {
                found[role] = sheet;
            }
        }

        foreach (var unused in sheets.Where(sheet => !found.ContainsValue(sheet)))
        {
            log.Warn(
                "sheet-ignored",
                "Sheets that were not used",
                "To use one, name it in participantSheet, teamSheet, quotaSheet or allocationSheet.",
                unused.Title
            );
        }

        return sheets;
    }

    private Sheet? Choose(Upload upload, List<Sheet> sheets, string role, bool isRequired)
    {
        var field = Form.SheetField(role);
        FileStoppedException Ask(string doubt) =>
            log.Ask(
                field,
                $"{doubt}Which sheet of {Wording.Quote(upload.Name)} holds the {role}?",
                sheets.Select(sheet => (sheet.Name!, $"the sheet {Wording.Quote(sheet.Name!)}"))
            );

        if (sheets is [{ Name: null } text])
        {
            return isRequired ? text : null;
        }

        if (options[field] is { } wanted)
        {
            return sheets.Find(sheet => Ids.Key(sheet.Name!) == Ids.Key(wanted))
                ?? throw Ask($"There is no sheet {Wording.Quote(wanted)} with anything in it. ");
        }

        var taken = Roles.Select(other => options[Form.SheetField(other)]).OfType<string>().Select(Ids.Key).ToHashSet();
        var free = sheets.FindAll(sheet => !found.ContainsValue(sheet) && !taken.Contains(Ids.Key(sheet.Name!)));
        return free.FindAll(sheet => RoleOf(sheet) == role) switch
        {
            [var only] => only,
            [] when !isRequired => null,
            [] when sheets is [var only] => only,
            _ => throw Ask(""),
        };
    }

    // "Schools and places" holds the teams' preferences too, if it has choice columns or a grid.
    private static string? RoleOf(Sheet sheet)
    {
        var role = Vocabulary.RoleOfSheet(sheet.Name!);
        var holdsMore = sheet.Rows.Take(5).Any(row => row.Filled.Count() > 4 || row.Texts.Any(Vocabulary.MentionsChoice));
        return role == Form.Quotas && holdsMore && Vocabulary.SideOf(sheet.Name!) == SideKind.Teams ? Form.Teams : role;
    }

    private List<Sheet> Open(Upload upload)
    {
        if (WorkbookReader.FormatOf(upload.Bytes) is { } format)
        {
            return WorkbookReader.Read(upload, format, budget, log);
        }

        // The text, and the copies that changing its line ends and quotes make.
        budget.Charge(6L * upload.Bytes.Length);
        var (text, encoding) = TextDecoder.Decode(upload, options.Encoding, log);
        if (text.AsSpan().TrimStart() is ['{', ..])
        {
            throw log.Stop(upload, "It is JSON, which needs no import. Send it to /api/v1/matchings or /api/v1/runs.");
        }

        var sheet =
            upload.Field is Form.Workbook or Form.Participants && options["participantLayout"] is null && GlasgowFormat.Recognises(text)
                ? GlasgowFormat.ToSheet(upload, text, budget)
                : CsvSheetReader.Read(upload, text, options.Delimiter, budget, log);
        return [sheet with { Encoding = encoding }];
    }
}
