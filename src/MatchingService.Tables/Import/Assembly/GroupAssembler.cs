using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Makes the groups of people who are kept apart or together.</summary>
internal sealed class GroupAssembler(Sheet sheet, List<(string Id, RawList List)> lists, IdBook participants, IdBook teams, ImportLog log)
{
    private const int MostInACell = 100;

    /// <param name="byLabel">Those with the same value in such a column are a group.</param>
    /// <param name="byName">She and each person whom she names there are a pair.</param>
    public List<string[]>? From(RoleKind byLabel, RoleKind byName)
    {
        var labelled = PartsOf(byLabel)
            .GroupBy(part => (part.Cell.Column, Ids.Key(part.Cell.Text)), part => part.Id)
            .Select(group => group.Distinct().ToArray());
        var named = PartsOf(byName)
            .Select(part => new[] { part.Id, participants.Resolve(sheet, part.Cell, teams) }.OfType<string>().Distinct().ToArray())
            .DistinctBy(pair => (pair.Min(StringComparer.Ordinal), pair.Max(StringComparer.Ordinal)));
        var groups = labelled.Concat(named).ToList();
        foreach (var alone in groups.Where(group => group.Length == 1).Select(group => group[0]))
        {
            log.Warn(
                "group-of-one",
                "People who are to be kept apart or together, but with nobody else",
                "Check the spelling.",
                Wording.Quote(alone),
                alone
            );
        }

        return groups.FindAll(group => group.Length > 1) is [_, ..] several ? several : null;
    }

    private IEnumerable<(string Id, Cell Cell)> PartsOf(RoleKind kind) =>
        from own in lists
        from fact in own.List.Facts
        where fact.Role.Kind == kind
        from part in Split(fact.Cell.Text)
        where !CellWords.IsNoAnswer(part) || participants.Declares(part)
        select (own.Id, fact.Cell with { Text = part });

    // "Doe, Jane" is one person.
    private string[] Split(string text) =>
        participants.Declares(text)
            ? [text]
            : text.Split(
                text.Contains(';', StringComparison.Ordinal) ? ';' : ',',
                MostInACell,
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );
}
