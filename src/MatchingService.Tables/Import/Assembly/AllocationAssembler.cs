using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Matches an allocation's rows to ids that are settled.</summary>
internal static class AllocationAssembler
{
    public static OrderedDictionary<string, string?> Assemble(MappedSheet sheet, IdBook participants, IdBook teams, ImportLog log)
    {
        var teamColumn = sheet.IndexOf(RoleKind.Listed) ?? sheet.IndexOf(RoleKind.Choice) ?? sheet.Sheet.Width;
        var places = new OrderedDictionary<string, string?>();
        foreach (var row in sheet.Rows)
        {
            var cell = row[teamColumn];
            var isUnplaced = cell.IsBlank || (!teams.Declares(cell.Text) && CellWords.IsNoPlace(cell.Text));
            var (participant, team) = (
                participants.Resolve(sheet.Sheet, sheet.OwnerOf(row), teams),
                isUnplaced ? null : teams.Resolve(sheet.Sheet, cell, participants)
            );
            if (participant is not null && !places.TryAdd(participant, team) && places[participant] != team)
            {
                log.Fault(sheet.Sheet, cell, $"An earlier row places {Wording.Quote(participant)} elsewhere. Keep one row.");
            }
        }

        foreach (var missing in participants.DeclaredIds.Where(id => !places.ContainsKey(id)))
        {
            log.Warn(
                "not-in-allocation",
                "Participants who are not in the allocation, and count as unplaced",
                "Check that it is complete.",
                Wording.Quote(missing),
                missing
            );
        }

        return places;
    }
}
