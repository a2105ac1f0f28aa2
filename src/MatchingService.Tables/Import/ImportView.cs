using MatchingService.Core;
using MatchingService.Tables.Import.Detection;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>What a person needs in order to check a reading, or to correct it.</summary>
internal sealed record ImportView(Mapping Mapping, IReadOnlyList<SheetPreview> Preview);

/// <summary>A sheet's first rows as they are read, so after any transposing, with each column's role.</summary>
internal sealed record SheetPreview
{
    private const int MostRows = 8;
    private const int MostColumns = 200;

    /// <summary>What it holds: its key in the mapping.</summary>
    public required string Role { get; init; }

    /// <summary>The file's name.</summary>
    public required string File { get; init; }

    /// <summary>The names of its workbook's sheets; none for a text file.</summary>
    public required IReadOnlyList<string> Sheets { get; init; }

    /// <summary>Up to 200.</summary>
    public required IReadOnlyList<PreviewColumn> Columns { get; init; }

    /// <summary>How many columns there are in all.</summary>
    public required int Width { get; init; }

    /// <summary>Those that are not empty, down to a few below the header. Long cells are cut.</summary>
    public required IReadOnlyList<PreviewRow> Rows { get; init; }

    /// <summary>Whether the proposed "cells" is a guess, which a question is about or will be.</summary>
    public required bool AreCellsAssumed { get; init; }

    public static SheetPreview Of(string role, Finding finding)
    {
        var (mapped, sheet) = (finding.Sheet, finding.Sheet.Sheet);
        var roles = mapped.Columns.ToDictionary(column => column.Index, column => column.Role.ToString());
        var (width, data) = (sheet.Width, mapped.Rows.Take(MostRows + 30).Select(row => row.Number).ToHashSet());
        var above = sheet.Rows.Take(30).Count(row => row.Number < mapped.Header.Number);
        PreviewColumn Column(int index) =>
            new()
            {
                Letter = Cell.ColumnName(index),
                Role = roles.GetValueOrDefault(index),
                IsAssumed = finding.Proposal is { } proposal && roles.ContainsKey(index) && (proposal.Assumed.Contains(index) || proposal.IsGuess),
                SuggestedRole = finding.Proposal?.Suggested.TryGetValue(index, out var suggested) == true ? suggested.ToString() : null,
            };
        PreviewRow Describe(Row row) =>
            new()
            {
                Number = row.Number,
                IsData = data.Contains(row.Number),
                Cells = [.. row.Texts.Take(MostColumns).Select(text => Wording.Shorten(text))],
            };
        return new SheetPreview
        {
            Role = role,
            File = sheet.File.Name,
            Sheets = sheet.Siblings,
            Width = width,
            Columns = [.. Enumerable.Range(0, Math.Min(width, MostColumns)).Select(Column)],
            Rows = [.. sheet.Rows.Take(above + MostRows).Select(Describe)],
            AreCellsAssumed = finding.Proposal?.AreCellsAssumed == true,
        };
    }
}

/// <summary>One column of a preview.</summary>
internal sealed record PreviewColumn
{
    /// <summary>As the mapping names it.</summary>
    public required string Letter { get; init; }

    /// <summary>Null when it is not used.</summary>
    public required string? Role { get; init; }

    /// <summary>Whether that role rests on little evidence, and should be checked.</summary>
    public required bool IsAssumed { get; init; }

    /// <summary>A rule that it seems to hold, and that was not applied.</summary>
    public required string? SuggestedRole { get; init; }
}

/// <summary>One row of a preview.</summary>
internal sealed record PreviewRow
{
    /// <summary>From 1, as the mapping counts.</summary>
    public required int Number { get; init; }

    /// <summary>False for a header, a title, or a row that is skipped.</summary>
    public required bool IsData { get; init; }

    /// <summary>From column A to its last that is not blank.</summary>
    public required IReadOnlyList<string> Cells { get; init; }
}
