using MatchingService.Core;

namespace MatchingService.Tables.Export;

/// <summary>What criteria add to the exports.</summary>
internal static class CriteriaTables
{
    private const int MostFactColumns = 200;
    private const string NoCategory = "none of these";

    /// <summary>What authorities publish: a row for each team and category, and one for each step at which its last admitted stood.</summary>
    public static ExportTable Admissions(MatchingResult result) =>
        new(
            "Admissions",
            [("Team", 24), ("Team name", 28), ("Step", 9), ("Category or measure", 40), ("Admitted", 12), ("Last admitted", 16)],
            result.Teams.SelectMany(RowsOf, (team, row) => (object?[])[team.Id, team.Name, .. row])
        );

    public static ExportTable Rankings(Round round)
    {
        var handouts = new Handouts(round);
        string[] names = [.. handouts.FactNames.Take(MostFactColumns)];
        return new(
            "Rankings",
            [
                ("Team", 24),
                ("Team name", 28),
                ("Rank", 9),
                ("Participant", 24),
                ("Participant name", 28),
                ("Placed in", 24),
                ("Standing", 50),
                .. names.Select(name => ($"Fact: {name}", 18)),
            ],
            from her in round.Rankings()
            let place = handouts.PlacesOf(her.Participant)
            let standing = string.Join("; ", her.Steps.Select(InWords))
            let facts = names.Select(name => her.Facts.TryGetValue(name, out var value) ? value : (decimal?)null)
            select (object?[])
                [her.Team, handouts.NameOfTeam(her.Team), her.Rank, her.Participant, place.Name, RoundTables.Joined(place.Teams), standing, .. facts]
        );
    }

    private static IEnumerable<object?[]> RowsOf(TeamResult team)
    {
        var last = team.LastAdmitted ?? [];
        var categories = (team.Categories ?? []).Select(row =>
            new object?[]
            {
                row.Step,
                row.Condition ?? NoCategory,
                row.Admitted,
                last.Any(step => (step.Step, step.Category) == (row.Step, row.Category)) ? "yes" : null,
            }
        );
        var measures = last.Where(step => step.Kind != StepKind.First)
            .Select(step => new object?[] { step.Step, MeasureOf(step), null, step.Value ?? (object)"missing" });
        return categories.Concat(measures).OrderBy(row => (int)row[0]!);
    }

    private static string MeasureOf(StepValue step) => step.IsInMetres ? "distance in metres" : step.Fact ?? "points";

    private static string InWords(StepValue step) =>
        step.Kind == StepKind.First
            ? step.Condition ?? NoCategory
            : $"{MeasureOf(step)}: {(step.Value is { } value ? Wording.Exact(value) : "missing")}";
}
