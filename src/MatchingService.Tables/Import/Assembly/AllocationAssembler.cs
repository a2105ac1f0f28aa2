using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Matches an allocation's rows to ids that are settled.</summary>
internal static class AllocationAssembler
{
    /// <summary>Each person's teams, in the order of her picks. Unless the sheet gives that, it is from top to bottom and from left to right.</summary>
    /// <remarks>The teams' times are null unless people have several places.</remarks>
    public static Dictionary<string, string[]> Assemble(
        MappedSheet sheet,
        IdBook participants,
        IdBook teams,
        ILookup<string, string>? timesOf,
        ImportLog log
    )
    {
        var hasSeveralPlaces = timesOf is not null;
        var edits = timesOf is null ? null : new TimetableEdits(sheet, teams, timesOf, log);
        int[] teamColumns = [.. sheet.IndexesOf(RoleKind.Listed).Concat(sheet.IndexesOf(RoleKind.Choice)).DefaultIfEmpty(sheet.Sheet.Width)];
        var places = new OrderedDictionary<string, List<(string Team, int Pick)>>();
        foreach (var row in sheet.Rows)
        {
            var participant = participants.Resolve(sheet.Sheet, sheet.OwnerOf(row), teams);
            var cells = teamColumns
                .Select(column => row[column])
                .Where(cell => !cell.IsBlank && (teams.Declares(cell.Text) || !CellWords.IsNoPlace(cell.Text)));
            List<(string Team, int Pick)> own =
            [
                .. cells
                    .Select(cell => teams.Resolve(sheet.Sheet, cell, participants))
                    .OfType<string>()
                    .Distinct()
                    .Select(team => (team, PickOf(team, row, sheet, log))),
            ];
            if (participant is null)
            {
                continue;
            }

            edits?.WarnOf(row, [.. own.Select(place => place.Team)]);
            var earlier = places.GetValueOrDefault(participant);
            places[participant] = [.. (earlier ?? []).UnionBy(own, place => place.Team)];
            if (!hasSeveralPlaces && earlier is not null && !earlier.Select(place => place.Team).SequenceEqual(own.Select(place => place.Team)))
            {
                log.Fault(sheet.Sheet, row[teamColumns[0]], $"An earlier row places {Wording.Quote(participant)} elsewhere. Keep one row.");
            }
            else if (places[participant].Count > (hasSeveralPlaces ? Field.MostPlaces : 1))
            {
                throw log.Stop(
                    sheet.Sheet.File.Field,
                    $"In {sheet.Sheet.Title}, {sheet.Sheet.DescribeRow(row.Number)} gives {Wording.Quote(participant)} more teams than anyone can have. Remove some, or set \"{Form.Places}\"."
                );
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

        return places.ToDictionary(own => own.Key, own => own.Value.OrderBy(place => place.Pick).Select(place => place.Team).ToArray());
    }

    /// <summary>Any number that sorts so. A team that was put in by hand, and has none, comes last.</summary>
    private static int PickOf(string team, Row row, MappedSheet sheet, ImportLog log)
    {
        if (sheet.IndexOf(RoleKind.Ranking) is { } inOrder)
        {
            return $"; {row[inOrder].Text}; ".IndexOf($"; {team}; ", StringComparison.OrdinalIgnoreCase) is var position and >= 0
                ? position
                : int.MaxValue;
        }

        var pick = sheet.IndexOf(RoleKind.Value) is { } column ? row[column] : row[sheet.Sheet.Width];
        if (!pick.IsBlank && Numerals.Seats(pick.Text) is null)
        {
            log.Fault(sheet.Sheet, pick, $"{Wording.Quote(pick.Text)} is not the number of a pick. Give 1 for her first, or leave it blank.");
        }

        return Numerals.Seats(pick.Text) ?? int.MaxValue;
    }
}
