using MatchingService.Core;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Decides which sheet plays which role. A role is named as the form field that would carry it.</summary>
internal sealed class SheetFinder(ImportOptions options, FileOpener files, ImportLog log)
{
    public const string GuideSheet = "Read me";

    private readonly Dictionary<string, Sheet> found = [];
    private readonly HashSet<Sheet> taken = new(ReferenceEqualityComparer.Instance);

    public List<Sheet> Unused { get; } = [];

    public Dictionary<string, Sheet> Find(IReadOnlyList<Upload> uploads)
    {
        // A file of its own takes a role before the workbook's sheet does.
        foreach (var upload in uploads.OrderBy(upload => upload.Field == Form.Workbook))
        {
            ImportLog.Attempt(() => Place(upload));
        }

        SplitAtSpaces();
        return found;
    }

    private List<Sheet> Place(Upload upload)
    {
        var sheets = files.Open(upload).FindAll(sheet => sheet.Rows.Count > 0 && sheet.Name != GuideSheet);
        if (sheets.Count == 0)
        {
            throw log.Stop(upload, "It is empty. Check that the right file was sent.");
        }

        foreach (var role in upload.Field == Form.Workbook ? Form.Sheets.Except(found.Keys).ToArray() : [upload.Field])
        {
            var isRequired = upload.Field != Form.Workbook || role == Form.Participants;
            if (Choose(upload, sheets, role, isRequired) is { } sheet)
            {
                found[role] = sheet with { Siblings = [.. sheets.Select(other => other.Name).OfType<string>()] };
                taken.Add(sheet);
            }
        }

        foreach (var unused in sheets.Where(sheet => !taken.Contains(sheet) && sheet.Rows.Count > (RoleOf(sheet, sheets) == Form.Caps ? 1 : 0)))
        {
            Unused.Add(unused);
            log.Warn(
                "sheet-ignored",
                "Sheets that were not used",
                "To use one, name it in participantSheet, teamSheet, quotaSheet, capSheet, linkedSheet or allocationSheet.",
                unused.Title
            );
        }

        return sheets;
    }

    private Sheet? Choose(Upload upload, List<Sheet> sheets, string role, bool isRequired)
    {
        FileStoppedException Ask(string doubt)
        {
            log.Ask(
                role,
                Form.SheetField(role),
                $"{doubt}Which sheet of {Wording.Quote(upload.Name)} holds the {role}?",
                sheets
                    .Select(sheet => (sheet.Name!, $"the sheet {Wording.Quote(sheet.Name!)}"))
                    .Concat(isRequired ? [] : [(Form.None, "none of them")])
            );
            return new FileStoppedException();
        }

        if (sheets is [{ Name: null } text])
        {
            return isRequired ? text : null;
        }

        if (NamedSheet(role) is { } wanted)
        {
            return sheets.Find(sheet => Ids.Key(sheet.Name!) == Ids.Key(wanted))
                ?? (wanted == Form.None && !isRequired ? null : throw Ask($"There is no sheet {Wording.Quote(wanted)} with anything in it. "));
        }

        var named = Form.Sheets.Select(NamedSheet).OfType<string>().Select(Ids.Key).ToHashSet();
        var free = sheets.FindAll(sheet => !taken.Contains(sheet) && !named.Contains(Ids.Key(sheet.Name!)));
        var isWanted =
            isRequired
            || options.UsesRules
            || role switch
            {
                Form.Caps => options.Mapping.NeedsCaps(),
                Form.Linked => options.Mapping.Linked is not null,
                _ => true,
            };
        return free.FindAll(sheet => isWanted && RoleOf(sheet, sheets) == role) switch
        {
            [var only] => role == Form.Caps && !isRequired && only.Rows.Count == 1 ? null : only,
            [] when !isRequired => null,
            [] when sheets is [var only] => only,
            [] when role == Form.Participants && free.FindAll(sheet => RoleOf(sheet, sheets) is null && HoldsChoices(sheet)) is [var only] => only,
            _ => throw Ask(""),
        };
    }

    private static bool HoldsChoices(Sheet sheet) =>
        sheet.Rows.Take(5).Any(row => row.Texts.Take(200).Count(text => Heading.Of(text).PlaceInList is not null) > 1);

    private string? NamedSheet(string role) => options.Mapping.For(role)?.Sheet ?? options[Form.SheetField(role)];

    /// <summary>What a sheet of this name holds.</summary>
    private string? RoleOf(Sheet sheet, List<Sheet> all)
    {
        // "Schools and places" holds the teams' preferences too, if it has choice columns or a grid. "Supervisors" are the teams, unless another sheet has those.
        var name = Heading.Of(sheet.Name ?? "");
        bool HoldsMore() => sheet.Rows.Take(5).Any(row => row.Filled.Count() > 4 || row.Texts.Any(text => Heading.Of(text).MentionsChoice));
        bool OtherHasTeams() =>
            all.Exists(other => Heading.Of(other.Name ?? "") is var its && its.Side == SideKind.Teams && !its.Has(Meaning.Supervisor));
        bool OtherHasTheirLists() =>
            NamedSheet(Form.Teams) is null
            && all.Count(other => Heading.Of(other.Name ?? "") is { Side: var its, MentionsChoice: true } && its == SideKind.Teams) == 1;
        return name switch
        {
            _ when name.Has(Meaning.Supervisor | Meaning.Region) && name.Side != SideKind.Participants && OtherHasTeams() && name.Words.Length == 1 =>
                Form.Caps,
            { Words: [var only] } when only.Means(Meaning.Link) => Form.Linked,
            { NamesAQuota: true } => name.Side == SideKind.Teams && HoldsMore() ? Form.Teams : Form.Quotas,
            _ when name.Has(Meaning.AllocationSheet) => Form.Allocation,
            { Words: [{ Text: "form" }, { Text: "response" or "responses" }, ..] } => Form.Participants,
            { MentionsChoice: false } when name.Side == SideKind.Teams && OtherHasTheirLists() && Heading.NamesAQuotaAtop(sheet) => Form.Quotas,
            _ => name.Side?.Field,
        };
    }

    private void SplitAtSpaces()
    {
        var sides = found.Where(file => file.Key is not (Form.Allocation or Form.Caps or Form.Linked)).ToList();
        foreach (var (role, sheet) in sides.Where(file => options["delimiter"] is null && options.Mapping.For(file.Key) is null))
        {
            if (SpacedText.IsSo(role, sheet, [.. sides.Where(other => other.Key != role).Select(other => other.Value)], options, log))
            {
                found[role] = ImportLog.Attempt(() => files.Open(sheet.File, ' '))?[0] ?? sheet;
            }
        }
    }
}
