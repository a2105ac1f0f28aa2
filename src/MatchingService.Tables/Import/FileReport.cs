using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>How one file or sheet was read.</summary>
internal sealed record FileReport
{
    /// <summary>What it holds: participants, teams, quotas, caps or allocation.</summary>
    public required string Role { get; init; }

    /// <summary>The file's name.</summary>
    public required string File { get; init; }

    /// <summary>The sheet's name, in a workbook.</summary>
    public required string? Sheet { get; init; }

    /// <summary>csv, tsv, xlsx, xls, ods or glasgow.</summary>
    public required string Format { get; init; }

    /// <summary>A text file's encoding.</summary>
    public required string? Encoding { get; init; }

    /// <summary>The character between a text file's cells.</summary>
    public required string? Delimiter { get; init; }

    /// <summary>A value of participantLayout and teamLayout; or glasgow, quotas, caps or allocation.</summary>
    public required string Layout { get; init; }

    /// <summary>What its numbers were taken for: a value of participantCells and teamCells.</summary>
    public required string? Cells { get; init; }

    /// <summary>The header's row, from 1; null when there is none.</summary>
    public required int? HeaderRow { get; init; }

    /// <summary>The heading, or else the letter, of the column that gave the ids.</summary>
    public required string? IdColumn { get; init; }

    /// <summary>Rows of data.</summary>
    public required int Rows { get; init; }

    /// <summary>All this in plain words.</summary>
    public required string Description { get; init; }

    /// <param name="role">What the sheet holds.</param>
    /// <param name="mapped">The sheet.</param>
    /// <param name="side">What was read from it; null for an allocation.</param>
    public static FileReport Of(string role, MappedSheet mapped, RawSide? side)
    {
        var (sheet, mapping) = (mapped.Sheet, mapped.Mapping);
        var layout = role is Form.Participants or Form.Teams || mapping.Format is not null ? side!.Layout : role;
        var ids = sheet.IsTransposed ? [] : mapped.IndexesOf(mapped.Has(RoleKind.Id) ? RoleKind.Id : RoleKind.Listed);

        // As the file has them, and not as they are after transposing.
        var rows =
            mapping.Format is not null ? side!.Lists.Count
            : sheet.IsTransposed ? mapped.Columns.Count(column => column.Role.Kind != RoleKind.Id)
            : mapped.Rows.Count;
        var headerRow = sheet.IsTransposed ? mapped.IndexOf(RoleKind.Id) + 1 : mapping.HeaderRow;
        string?[] sentences =
        [
            $"{Wording.Count(rows, "row")}: {DescribeLayout(role.TrimEnd('s'), layout)}.",
            ids.Length == 0 ? null : $"Ids are from {Wording.List(ids.Select(mapped.DescribeColumn))}.",
            mapping.Cells is null ? null : $"The numbers are {Meanings.Labels[mapping.Cells]}.",
            role == Form.Teams && (mapped.Has(RoleKind.Quota) || mapped.Has(RoleKind.SeatsAt) || mapping.Format is not null)
                ? "It also gives the quotas."
                : null,
            sheet.Format == "xls" ? "In this old format a formula's error reads as a blank cell; save as xlsx to have it reported." : null,
        ];
        return new FileReport
        {
            Role = role,
            File = sheet.File.Name,
            Sheet = sheet.Name,
            Format = sheet.Format,
            Encoding = sheet.Encoding,
            Delimiter = sheet.Delimiter?.ToString(),
            Layout = layout,
            Cells = mapping.Cells,
            HeaderRow = headerRow > 0 ? headerRow : null,
            IdColumn =
                ids.Length == 0
                    ? null
                    : string.Join(" + ", ids.Select(id => mapped.Header[id].IsBlank ? Cell.ColumnName(id) : mapped.Header[id].Text)),
            Rows = rows,
            Description = string.Join(' ', sentences.OfType<string>()),
        };
    }

    private static string DescribeLayout(string party, string layout) =>
        layout switch
        {
            Import.Layout.Choices => $"a {party} to each, with choices in columns",
            Import.Layout.ChoicesByTime => $"a {party} to each, with choices for each time",
            Import.Layout.Ragged => $"no header, and a {party} to each with choices from left to right",
            Import.Layout.MatrixByRows => $"a grid with a row for each {party}",
            Import.Layout.MatrixByColumns => $"a grid with a column for each {party}",
            Import.Layout.RankingCell => $"a {party} to each, with the ranking in one cell",
            Import.Layout.Tiers => $"a {party} to each, with equal choices in one cell",
            Import.Layout.Long => "a pair to each",
            Import.Layout.Common => $"one ranking that every {party} uses",
            Import.Layout.IdsOnly => $"no preferences, so every {party} is indifferent",
            Import.Layout.ChoicesDownColumns => $"a column for each {party}, with choices from top to bottom",
            Form.Caps => "a cap and its quota to each",
            Form.Linked => "a joint choice of linked people to each",
            Form.Quotas => "a team and its quota to each",
            Form.Allocation => "a participant and her team to each",
            _ => $"a {party} to each, in the Glasgow text format",
        };
}
