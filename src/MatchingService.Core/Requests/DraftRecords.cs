using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Requests;

/// <summary>Turns a valid draft into the public records. Each id is one string, however many lists name it.</summary>
internal sealed class DraftRecords(InstanceDraft draft)
{
    private readonly string[] teams = IdsOf(draft.Teams);
    private readonly string[] people = IdsOf(draft.Participants);

    public MatchRequest ToRequest() =>
        new(
            draft.Teams.Parties.ConvertAll(team => Fill<Team>(team, draft.Teams, people)),
            draft.Participants.Parties.ConvertAll(person => Fill<Participant>(person, draft.Participants, teams))
        )
        {
            Options = draft.Options == new MatchOptions() ? null : draft.Options,
            Caps = draft.Caps.Count == 0 ? null : draft.Caps.Parties.ConvertAll(cap => Fill<Cap>(cap, draft.Caps, people)),
            Linked = LinksOf(draft.Links),
            KeptLinks = LinksOf(draft.KeptLinks),
            Apart = draft.Apart is [] ? null : draft.Apart,
            Together = draft.Together is [] ? null : draft.Together,
        };

    private List<Link>? LinksOf(List<LinkDraft> links) =>
        links.Count == 0
            ? null
            : links.ConvertAll(link => new Link(
                Array.ConvertAll(link.Members, member => people[member]),
                link.Choices.ConvertAll(choice => Array.ConvertAll(choice, team => teams.ElementAtOrDefault(team)))
            ));

    private static string[] IdsOf(SideDraft side) => [.. Enumerable.Range(0, side.Ids.Count).Select(symbol => side.Ids[symbol])];

    private static T Fill<T>(PartyDraft party, SideDraft side, string[] others)
    {
        var record = party.Fields ?? side.Shape.NewRecord();
        foreach (var field in side.DraftFields)
        {
            object? value = field.Key switch
            {
                Field.Id => side.Ids[party.Symbol],
                Field.Name => party.Name,
                Field.Quota => party.Quota,
                Field.AcceptsUnlisted => party.AcceptsUnlisted,
                _ => party is { HasPreferences: true, IsLinked: false } ? TiersOf(party, others) : null,
            };
            field.Property.SetValue(record, value);
        }

        return (T)record;
    }

    private static string?[][] TiersOf(PartyDraft party, string[] others)
    {
        var byRank = party.List.ToLookup(entry => entry.Rank, entry => others.ElementAtOrDefault(entry.Symbol));
        return [.. Enumerable.Range(1, party.TierCount).Select(rank => byRank[rank].ToArray())];
    }
}
