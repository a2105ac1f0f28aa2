namespace MatchingService.Tables.Export;

/// <summary>Tables as a workbook, or the first of them as CSV.</summary>
/// <param name="Tables">Their rows can be read more than once.</param>
/// <param name="IsWorkbook">Which of the two.</param>
/// <param name="Delimiter">For CSV.</param>
internal sealed record ExportFile(IEnumerable<ExportTable> Tables, bool IsWorkbook, char Delimiter)
{
    private IEnumerable<ExportTable> Sheets => IsWorkbook ? Tables : Tables.Take(1);

    /// <summary>Returns what Excel cannot show of it.</summary>
    public async Task<string[]> WriteAsync(Stream output, CancellationToken cancellation)
    {
        var limits = new ExcelLimits(IsWorkbook);
        var sheets = Sheets.Select(limits.Watch);
        await (
            IsWorkbook
                ? WorkbookWriter.WriteAsync(sheets, output, cancellation)
                : CsvWriter.WriteAsync(sheets.Single(), output, Delimiter, cancellation)
        );
        return [.. limits.Warnings];
    }

    /// <summary>What <see cref="WriteAsync"/> will return. It costs about as much.</summary>
    public string[] Foresee(CancellationToken cancellation)
    {
        var limits = new ExcelLimits(IsWorkbook);
        foreach (var _ in Sheets.SelectMany(sheet => limits.Watch(sheet).Rows))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return [.. limits.Warnings];
    }
}
