using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Rounds;

/// <summary>Signs that a revision will not do what its sender meant. It keeps nothing of the parent but a few ids.</summary>
internal sealed class RevisionWarnings(RevisionDraft revision, Round parent, Replies replies)
{
    private readonly DataWarning?[] aboutReplies = parent.Instance.HasSeveralPlaces ? [] : new ReplyWarnings(revision, parent, replies).All();
    private readonly string[] newcomers = [.. revision.Participants.Patches.Keys.Where(id => !parent.Instance.Participants.Declares(id))];

    // Those who had a place, and whose hold on it or whose list is changed.
    private readonly (string Id, string Team)[] edited =
    [
        .. from change in revision.Participants.Patches
        where change.Value.PlaceGiven is null && (change.Value.Fields.ContainsKey(Field.Current) || change.Value.Sets(Field.Preferences))
        let team = parent.Instance.HasSeveralPlaces ? null : replies.KeptPlaceOf(change.Key)
        where team is not null && !revision.Replies.ContainsKey(change.Key) && !revision.Joining.Contains(change.Key)
        select (change.Key, team),
    ];

    // With several places: those whose list is changed, while all that they had stays pinned.
    private readonly (string Id, string[] Teams)[] relisted =
    [
        .. from change in revision.Participants.Patches
        where parent.Instance.HasSeveralPlaces && change.Value.Sets(Field.Preferences) && !change.Value.Fields.ContainsKey(Field.Pinned)
        select (change.Key, replies.KeptPlacesOf(change.Key)),
    ];

    public DataWarning[] About(InstanceDraft merged) =>
        [
            .. aboutReplies
                .Concat([HalfDeclined(merged), StillPinned(merged), NewcomersUnlisted(merged), LinkedNotOffered(merged)])
                .OfType<DataWarning>(),
        ];

    private static bool Accepts(InstanceDraft merged, string id, string team)
    {
        var (person, symbol) = (merged.Subjects.SpeltOut[merged.Participants.RowOf(id)], merged.Teams.Find(team)!.Value.Symbol);
        return person.IsOpen(Setting.Quota) || person.List.Any(entry => entry.Symbol == symbol);
    }

    private DataWarning? StillPinned(InstanceDraft merged) =>
        DataWarnings.Report(
            "place-not-given-up",
            relisted.Where(edit => edit.Teams.Any(team => !Accepts(merged, edit.Id, team))).Select(edit => edit.Id),
            "People who stay pinned to a team that their new list does not name",
            "If they mean to give it up, set their \"pinned\" to the places that they keep."
        );

    /// <summary>Giving up a place by hand takes two edits, and either alone leaves her in it.</summary>
    private DataWarning? HalfDeclined(InstanceDraft merged)
    {
        bool IsHalfDone((string Id, string Team) edit)
        {
            var (fields, isListed) = (merged.Participants.Find(edit.Id)!.Value.Fields as Participant, Accepts(merged, edit.Id, edit.Team));
            return fields?.IsPinned != true && (fields?.Current is null) == (isListed && fields?.Declined?.Contains(edit.Team) != true);
        }

        return DataWarnings.Report(
            "place-not-given-up",
            edited.Where(IsHalfDone).Select(edit => edit.Id),
            "People who may stay where they are, because they still hold that place or still list its team",
            "If they mean to give it up, say \"decline\" or \"decline-and-wait\" in \"replies\"."
        );
    }

    /// <summary>A latecomer is easily added to the participants and forgotten on the teams' lists.</summary>
    private DataWarning? NewcomersUnlisted(InstanceDraft merged)
    {
        var (people, teams, setting) = (merged.Participants, merged.Teams, merged.Setting);
        var unlisted = newcomers
            .Where(id => people.Find(id)!.Value.Fields is not (Participant { HeldAt: not null } or Participant { TakesEmptySeat: true }))
            .ToDictionary(id => people.Find(id)!.Value.Symbol);
        foreach (var entry in teams.Entries.Blocks.SelectMany(block => block))
        {
            unlisted.Remove(entry.Symbol);
        }

        return DataWarnings.Report(
            "newcomer-unlisted",
            teams.Parties.Exists(team => team.IsOpen(setting)) ? [] : unlisted.Values,
            "New participants whom no team lists, and who so cannot be placed",
            "Add them to the teams' lists, as with \"alsoAccepts\", or pin them."
        );
    }

    private DataWarning? LinkedNotOffered(InstanceDraft merged) =>
        DataWarnings.Report(
            "linked-not-offered",
            revision.Fields.OfferEmptySeats ? merged.Links.SelectMany(link => link.Members).Select(member => merged.Participants.Ids[member]) : [],
            "Linked people, who get only their joint choices and are offered no other seat",
            "To place them one by one, give each a list of her own."
        );
}
