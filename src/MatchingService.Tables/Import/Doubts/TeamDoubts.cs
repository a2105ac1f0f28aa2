using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether anyone could have meant the teams that the lists gave rise to.</summary>
internal static class TeamDoubts
{
    private const int MostTeams = 1_000;

    private static readonly string[] Separators = [";", ",", "\n", "|"];

    public static Suspicion? AboutNames(Inspection seen)
    {
        if (seen.File == Form.Participants && seen.Unused.Count > 0 && !seen.Side.Mentions.Any())
        {
            return new Suspicion(DoubtCodes.OddTeam, $"Nobody in {seen.Title} was found to choose anything.", []);
        }

        if (!seen.InventsTeams)
        {
            return null;
        }

        var teams = seen.Request.Teams.Take(MostTeams).Select(team => team.Id).ToList();
        return AboutLists(seen, teams) ?? AboutHeadings(seen, teams) ?? AboutNumber(seen, teams) ?? AboutTwins(teams);
    }

    private static Suspicion? AboutLists(Inspection seen, List<string> teams)
    {
        var parted = Separators.Select(separator =>
            (Separator: separator, Lists: teams.FindAll(team => team.Contains(separator, StringComparison.Ordinal)))
        );
        foreach (var (separator, lists) in parted)
        {
            // Parts that turn up again and again, first as well as later, are teams of their own.
            var places = teams
                .SelectMany(team => team.Split(separator, StringSplitOptions.TrimEntries).Index())
                .ToLookup(part => part.Item, part => part.Index > 0);
            bool IsATeam(string part) => places[part].Contains(true) && places[part].Contains(false);
            if (lists.Find(team => team.Split(separator, StringSplitOptions.TrimEntries).Count(IsATeam) > 1) is { } list)
            {
                return new Suspicion(
                    DoubtCodes.OddTeam,
                    $"{Wording.Quote(list)} in {seen.Title} became one team, but seems to be several.",
                    [("split such cells into equal choices", seen.Sheet.Mapping with { TieSeparator = separator })]
                );
            }
        }

        return null;
    }

    private static Suspicion? AboutHeadings(Inspection seen, List<string> teams)
    {
        var odd = teams.FindAll(team =>
            TeamNames.IsUnlikely(team)
            || team.Contains('@', StringComparison.Ordinal) != teams[^1].Contains('@', StringComparison.Ordinal)
            || team.EndsWith('?') != teams[0].EndsWith('?')
        );
        var names = new KnownIds(odd);
        List<SeenColumn> sources =
        [
            .. seen.With(RoleKind.Option).Where(column => names.Has(column.Heading.Option)),
            .. seen.With(RoleKind.Choice).Where(column => column.Share(names.Has) >= 0.5),
        ];
        return odd.Count == 0
            ? null
            : new Suspicion(
                DoubtCodes.OddTeam,
                $"{Wording.List(odd.Take(4).Select(Wording.Quote))} in {seen.Title} became {(odd.Count == 1 ? "a team" : "teams")}, but may be a heading or an answer to something else.",
                sources.Count == 0 ? [] : [($"leave out {Inspection.Name(sources)}", seen.Without(sources))]
            );
    }

    private static Suspicion? AboutNumber(Inspection seen, List<string> teams)
    {
        var entries = seen.Request.Participants.Take(MostTeams).Sum(person => person.Preferences?.Sum(tier => tier.Count) ?? 0);
        var finding =
            teams.Count == 1 && entries > 2 ? $"there is only one team, {Wording.Quote(teams[0])}"
            : entries >= 8 && !seen.Sheet.Has(RoleKind.Option) && teams.Count > 0.8 * entries
                ? $"hardly any two people chose the same team, such as {Wording.Quote(teams[0])}"
            : null;
        return finding is null ? null : new Suspicion(DoubtCodes.OddTeam, $"As {seen.Title} was read, {finding}.", []);
    }

    /// <summary>No mapping joins them: the file must be mended.</summary>
    private static Suspicion? AboutTwins(List<string> teams)
    {
        static string Letters(string team) => string.Concat(Ids.WithoutAccents(Ids.Key(team)).Where(char.IsLetterOrDigit));
        return
            teams.Where(team => team.Count(char.IsLetter) > 3).GroupBy(Letters).FirstOrDefault(alike => alike.Count() > 1)?.ToList()
                is [var one, var other, ..]
            ? new Suspicion(
                DoubtCodes.OddTeam,
                $"{Wording.Quote(one)} and {Wording.Quote(other)} became two teams. If they are one, spell them alike in the file.",
                []
            )
            : null;
    }
}
