using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>A timetable's row only says which teams she is in. This warns of edits by hand that seem to say more.</summary>
internal sealed class TimetableEdits(MappedSheet sheet, IdBook teams, ILookup<string, string> timesOf, ImportLog log)
{
    private readonly (int Index, string Time)[] timeColumns =
    [
        .. sheet
            .IndexesOf(RoleKind.Listed)
            .Join(timesOf.SelectMany(times => times).Distinct(), column => sheet.Header[column].Text, time => time, ValueTuple.Create),
    ];

    public void WarnOf(Row row, string[] hers)
    {
        var place = $"{sheet.Sheet.Title}, {sheet.Sheet.DescribeRow(row.Number)}";
        foreach (
            var team in hers.Where(team =>
                Array.Exists(timeColumns, column => (teams.Find(row[column.Index].Text) == team) != timesOf[team].Contains(column.Time))
            )
        )
        {
            log.Warn(
                "not-at-its-times",
                "Teams that do not stand at exactly their own times, and count at those all the same",
                "To take someone out of one, clear all its cells in her row.",
                $"{Wording.Quote(team)} in {place}"
            );
        }

        var picks = sheet.IndexOf(RoleKind.Ranking) is { } inOrder
            ? row[inOrder].Text.Split(';', Field.MostPlaces + 1, StringSplitOptions.TrimEntries)
            : [];
        foreach (var team in picks.Select(teams.Find).OfType<string>().Except(hers))
        {
            log.Warn(
                "only-among-picks",
                "Teams that stand only in the column of picks, and do not count",
                "To give someone one of them, write it under its time.",
                $"{Wording.Quote(team)} in {place}"
            );
        }
    }
}
