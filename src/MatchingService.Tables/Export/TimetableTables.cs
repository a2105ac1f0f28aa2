using MatchingService.Core;

namespace MatchingService.Tables.Export;

/// <summary>The tables of a result with several places.</summary>
internal static class TimetableTables
{
    /// <summary>A row for each person and a column for each time. It imports again as an allocation, for which its last column keeps the order of her picks.</summary>
    public static ExportTable Timetable(MatchingResult result)
    {
        var timesOf = result.Teams.ToDictionary(team => team.Id, team => team.Times ?? []);
        string[] times = [.. result.Teams.SelectMany(team => team.Times ?? []).Distinct()];
        var people = result
            .Assignments.GroupBy(row => row.Participant)
            .Select(rows => (First: rows.First(), Teams: rows.Select(row => row.Team).OfType<string>().ToList()));

        // In timetables made elsewhere two teams may share a time. The second then stands with those that have none.
        (string?[] AtTimes, string[] Others) Spread(List<string> teams)
        {
            var atTimes = Array.ConvertAll(times, time => teams.Find(team => timesOf[team].Contains(time)));
            return (atTimes, [.. teams.Except(atTimes).OfType<string>()]);
        }

        var others = people.Max(person => Spread(person.Teams).Others.Length);
        return new(
            "Timetable",
            [
                ("Participant", 24),
                ("Participant name", 28),
                .. times.Select(time => (time, 24)),
                .. Enumerable.Range(1, others).Select(number => ($"Place {number}", 24)),
                ("Picks", 48),
            ],
            from person in people
            let cells = Spread(person.Teams)
            select (object?[])
                [
                    person.First.Participant,
                    person.First.Name,
                    .. cells.AtTimes,
                    .. Enumerable.Range(0, others).Select(cells.Others.ElementAtOrDefault),
                    string.Join("; ", person.Teams),
                ]
        )
        {
            KeepsCase = true,
        };
    }

    public static ExportTable Shortfalls(IReadOnlyList<Shortfall> people) =>
        new(
            "Short of places",
            [("Participant", 24), ("Participant name", 28), ("Places", 9), ("Filled", 9), ("Why", 100)],
            people.Select(her => new object?[] { her.Participant, her.Name, her.Places, her.Filled, her.Message })
        );
}
