using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>How one file or sheet was read.</summary>
internal sealed record FileReport
{
    /// <summary>What it holds: participants, teams, quotas or allocation.</summary>
    public required string Role { get; init; }

    /// <summary>The file's name.</summary>
    public required string File { get; init; }

    /// <summary>The sheet's name, in a workbook.</summary>
    public required string? Sheet { get; init; }

    /// <summary>csv, tsv, xlsx, xls or glasgow.</summary>
    public required string Format { get; init; }

    /// <summary>A text file's encoding.</summary>
    public required string? Encoding { get; init; }

    /// <summary>The character between a text file's cells.</summary>
    public required string? Delimiter { get; init; }

    /// <summary>A value of participantLayout and teamLayout; or glasgow, quotas or allocation.</summary>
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

    public static FileReport Of(string role, RawSide side)
    {
        var (table, sheet) = (side.Table, side.Table.Sheet);
        string?[] sentences =
        [
            $"{Wording.Count(table.Rows.Count, "row")}: {DescribeLayout(role.TrimEnd('s'), side.Layout)}.",
            side.IdColumn is null ? null : $"Ids are from {side.IdColumn.Label}.",
            side.Meaning switch
            {
                Meanings.Ranks => "The numbers are ranks: 1 is the best.",
                Meanings.Scores => "The numbers are scores: higher is better.",
                Meanings.ScoresZeroUnacceptable => "The numbers are scores: higher is better, and 0 means \"never\".",
                _ => null,
            },
            role == Form.Teams && side.Lists.Exists(list => list.Quota is not null) ? "It also gives the quotas." : null,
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
            Layout = side.Layout,
            Cells = side.Meaning,
            HeaderRow = table.HeaderRow,
            IdColumn = side.IdColumn is { } id
                ? id.Heading.IsBlank
                    ? Cell.ColumnName(id.Index)
                    : id.Title
                : null,
            Rows = table.Rows.Count,
            Description = string.Join(' ', sentences.OfType<string>()),
        };
    }

    private static string DescribeLayout(string party, string layout) =>
        layout switch
        {
            Import.Layout.Choices => $"a {party} to each, with choices in columns",
            Import.Layout.Ragged => $"no header, and a {party} to each with choices from left to right",
            Import.Layout.MatrixByRows => $"a grid with a row for each {party}",
            Import.Layout.MatrixByColumns => $"a grid with a column for each {party}",
            Import.Layout.RankingCell => $"a {party} to each, with the ranking in one cell",
            Import.Layout.Long => "a pair to each",
            Import.Layout.Common => $"one ranking that every {party} uses",
            Import.Layout.IdsOnly => $"no preferences, so every {party} is indifferent",
            Form.Quotas => "a team and its quota to each",
            Form.Allocation => "a participant and her team to each",
            _ => $"a {party} to each, in the Glasgow text format",
        };
}
