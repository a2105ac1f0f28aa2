using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Makes links, from a sheet of joint choices and from people who want one team.</summary>
internal sealed class LinkAssembler(IdBook participants, IdBook teams, ImportLog log)
{
    public List<Link> Links { get; } = [];

    /// <summary>Someone who is only there is a participant too.</summary>
    public void AddRanked(IEnumerable<RawLink> links)
    {
        foreach (var link in links)
        {
            string? TeamIn(Sheets.Cell cell) =>
                cell.IsBlank || (CellWords.IsNoPlace(cell.Text) && !teams.Declares(cell.Text)) ? null : teams.Resolve(link.Sheet, cell, participants);
            foreach (var cell in link.Members.Where(cell => !cell.IsBlank && !participants.Declares(cell.Text)))
            {
                log.WarnOfInferred(participants.Kind, cell.Text);
            }

            Links.Add(
                new Link(
                    [.. link.Members.Select(cell => participants.Declare(link.Sheet, cell) ?? "")],
                    link.Choices.ConvertAll(choice => Array.ConvertAll(choice, TeamIn))
                )
            );
        }
    }

    /// <summary>Those with the same value choose the teams that all of them list, by the sum of their ranks.</summary>
    public void AddForOneTeam(List<(string Id, RawList List)> lists, Dictionary<string, IReadOnlyList<IReadOnlyList<string?>>?> tiersOf)
    {
        var values = lists.SelectMany(
            own => own.List.Facts.Where(fact => fact.Role.Kind == RoleKind.Link && !fact.Cell.IsBlank && !CellWords.IsNoAnswer(fact.Cell.Text)),
            (own, fact) => (own.Id, fact.Cell.Text)
        );
        foreach (var group in values.GroupBy(own => Ids.Key(own.Text), own => own.Id))
        {
            var ranks = group.SelectMany(id =>
                (
                    tiersOf[id]
                    ??
                    [
                        [.. teams.DeclaredIds],
                    ]
                ).SelectMany((tier, rank) => tier.Select(team => (Team: team, Rank: rank)))
            );
            var shared = ranks
                .GroupBy(listed => listed.Team, listed => listed.Rank)
                .Where(team => team.Count() == group.Count())
                .OrderBy(team => team.Sum())
                .ToList();
            if (group.Count() == 1)
            {
                log.Warn(
                    "link-of-one",
                    "People whose link nobody shares, and who are placed alone",
                    "Check its spelling.",
                    Wording.Quote(group.First()),
                    group.First()
                );
                continue;
            }

            if (shared.Count == 0)
            {
                log.Warn(
                    "link-without-choices",
                    "Linked people who list no team in common, and so cannot be placed",
                    "Ask them again, or clear their link.",
                    Wording.List(group.Select(Wording.Quote)),
                    group.First()
                );
            }

            Links.Add(new Link([.. group], shared.ConvertAll(team => group.Select(_ => team.Key).ToArray())));
        }
    }
}
