using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Some people, and their joint choices from best to worst. A blank cell in a choice is no place.</summary>
internal sealed record RawLink(Sheet Sheet, Cell[] Members, List<Cell[]> Choices);

/// <summary>Reads a sheet with one joint choice to a row. With no column of values, the rows are in order.</summary>
internal static class LinkedReader
{
    public static List<RawLink> Read(MappedSheet sheet, ImportLog log)
    {
        var (people, teams, positions) = (sheet.IndexesOf(RoleKind.Id), sheet.IndexesOf(RoleKind.Choice), new Positions(sheet, log));
        if (people.Length != teams.Length)
        {
            throw log.Stop(
                $"{Form.Mapping}.{Form.Linked}.columns",
                $"There are {people.Length} columns of \"id\" and {teams.Length} of \"choice\". Give one of each for every person."
            );
        }

        // Partners may stand in either order, and the columns for a third may be blank.
        var links = new OrderedDictionary<string, List<(double Position, (Cell Person, Cell Team)[] Places)>>();
        foreach (var row in sheet.Rows)
        {
            var places = people
                .Zip(teams, (person, team) => (Person: row[person], Team: row[team]))
                .Where(place => !place.Person.IsBlank || !place.Team.IsBlank)
                .OrderBy(place => Ids.Key(place.Person.Text), StringComparer.Ordinal)
                .ToArray();
            var value = sheet.IndexOf(RoleKind.Value) is { } column ? row[column] : (Cell?)null;
            var key = string.Join('\n', places.Select(place => Ids.Key(place.Person.Text)));
            links.TryAdd(key, []);
            var position = value is { } cell ? positions.Of(cell) : row.Number;
            if (value is { } given && (given.IsBlank || links[key].Exists(other => other.Position == position)))
            {
                log.Fault(sheet.Sheet, given, "Joint choices cannot be tied or unranked. Give each of their rows its own rank.");
            }

            links[key].AddRange(position is { } found ? [(found, places)] : []);
        }

        return
        [
            .. links
                .Values.Where(choices => choices.Count > 0)
                .Select(choices => new RawLink(
                    sheet.Sheet,
                    Array.ConvertAll(choices[0].Places, place => place.Person),
                    [.. choices.OrderBy(choice => choice.Position).Select(choice => Array.ConvertAll(choice.Places, place => place.Team))]
                )),
        ];
    }
}
