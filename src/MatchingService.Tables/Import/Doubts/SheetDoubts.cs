using MatchingService.Core;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether a workbook has its teams or their quotas on a sheet that was passed over.</summary>
internal static class SheetDoubts
{
    private const int MostRows = 2_000;
    private const int MostColumns = 30;

    public static List<Sheet> Holding(string lacking, IEnumerable<Sheet> unused, MatchRequest request)
    {
        unused = unused.Where(sheet => lacking == Form.Teams || (request.Teams[0].Quota is null && Heading.NamesAQuotaAtop(sheet)));
        string[] teams = [.. request.Teams.Take(MostRows).Select(team => team.Id)];
        bool ListsTeams(Sheet sheet, int column)
        {
            var texts = sheet.Rows.Take(MostRows).Select(row => row[column].Text).Where(text => text.Length > 0).ToList();

            // Any column that counts its rows has the numbers of numbered teams.
            var isTooLong = Array.TrueForAll(teams, Numerals.IsOne) && texts.Count > 1 + (2 * teams.Length);
            return !isTooLong && texts.Distinct().Count() >= 0.9 * texts.Count && new KnownIds(texts).Covers(teams) >= 0.8;
        }

        return [.. unused.Where(sheet => Enumerable.Range(0, Math.Min(MostColumns, sheet.Width)).Any(column => ListsTeams(sheet, column)))];
    }
}
