using System.Text.Json;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Rounds;

/// <summary>
/// Works out what becomes of the parent's links. Someone leaves hers when she withdraws, declines, keeps her place, gets a
/// list or a place of her own, or joins another. Those who remain keep their part of each choice that is still open to
/// them, under its old number; one who is left alone gets it as her list.
/// <para>
/// Linked people cannot hold places, so a link that keeps its own waits among the kept links. When one of those places is
/// lost, it is revised from there.
/// </para>
/// </summary>
internal sealed class LinkReviser
{
    private static readonly string[] OwnChoices = [Field.Preferences, Field.AcceptsUnlisted, Field.Pinned, Field.Current];

    private static readonly string[] OwnListFields =
    [
        Field.Preferences,
        Field.AcceptsUnlisted,
        Field.Declined,
        Field.DeclinedUnlisted,
        Field.TakesEmptySeat,
    ];

    private readonly RevisionDraft revision;
    private readonly Round parent;
    private readonly Replies replies;
    private readonly List<Link> remaining = [];
    private readonly Dictionary<string, Unlinked> unlinked = [];
    private readonly List<Link> kept = [];
    private readonly HashSet<string> stillLinked;

    public LinkReviser(RevisionDraft revision, Round parent, Replies replies)
    {
        (this.revision, this.parent, this.replies) = (revision, parent, replies);
        Array.ForEach(parent.Instance.Rules?.Links ?? [], link => Revise(link, revision.KeepsPlaces));
        Array.ForEach(parent.Instance.KeptLinks, ReviseKept);
        stillLinked = [.. remaining.SelectMany(link => link.Participants)];
    }

    /// <summary>In the next round.</summary>
    public bool IsLinked(string id) => stillLinked.Contains(id) || revision.Joining.Contains(id);

    /// <summary>Before her patch is applied.</summary>
    public void Apply(string id, RevisedObject person)
    {
        if (unlinked.TryGetValue(id, out var own))
        {
            person.Set(Field.Preferences, own.List.Select(team => team ?? (object)Array.Empty<string>()));
            person.Set(Field.Pinned, own.Pinned);
            person[Field.DeclinedUnlisted] = own.IsBound ? RawJson.Of(true) : person[Field.DeclinedUnlisted];
        }

        Array.ForEach(IsLinked(id) ? OwnListFields : [], field => person[field] = default);
        if (stillLinked.Contains(id))
        {
            person[Field.Pinned] = person[Field.Current] = default;
        }
    }

    /// <summary>The revision's own come first, so that a fault in one has the same path in both.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        Write(Field.Linked, [.. revision.Linked, .. remaining.Select(RawJson.Of)]);
        Write(Field.KeptLinks, [.. kept.Select(RawJson.Of)]);

        void Write(string field, List<RawJson> links)
        {
            if (links.Count > 0)
            {
                writer.WriteStartArray(field);
                links.ForEach(link => link.WriteTo(writer));
                writer.WriteEndArray();
            }
        }
    }

    /// <summary>Her team in each choice, or null. Her place stands at the number of the choice that gave it, and any other team where it first comes.</summary>
    private static IEnumerable<string?> EachTeamOnce(IEnumerable<string?> teams, string? place, int? choice)
    {
        HashSet<string?> seen = [place];
        return [.. teams.Select((team, index) => (index + 1 == choice && team == place) || seen.Add(team) ? team : null)];
    }

    /// <summary>A choice that places only those who have left is no choice of those who stay.</summary>
    private static string?[] ShareOf(string?[] choice, Member[] staying) =>
        choice is [] || (staying.Length < choice.Length && staying.All(member => choice[member.Index] is null))
            ? []
            : Array.ConvertAll(staying, member => choice[member.Index]);

    /// <summary>It ends for good when any of its people leaves it, or is unpinned.</summary>
    private void ReviseKept(LinkedPeople link)
    {
        var members = MembersOf(link, keepsPlaces: true);
        if (
            members.Any(member =>
                Leaves(member.Id) || revision.Participants.Patches.GetValueOrDefault(member.Id)?.Fields.ContainsKey(Field.Pinned) == true
            )
        )
        {
            return;
        }

        if (members.Any(member => member.Waits || replies.IsRemoved(member.Place)))
        {
            Revise(link, keepsPlaces: true);
        }
        else
        {
            Keep(members, link.ChoicesAsIds(parent.Instance.Teams));
        }
    }

    private void Keep(Member[] members, IEnumerable<string?[]> choices) =>
        kept.Add(
            new Link(Array.ConvertAll(members, member => member.Id), [.. choices.Select(choice => choice.Any(replies.IsRemoved) ? [] : choice)])
        );

    private void Revise(LinkedPeople link, bool keepsPlaces)
    {
        var members = MembersOf(link, keepsPlaces);
        var (staying, choices, had) = (
            Array.FindAll(members, member => member.Stays),
            link.ChoicesAsIds(parent.Instance.Teams),
            parent.OnePlaceEach.ChoiceOf(link)
        );

        // Those who stay may only move up from the choice that they had, unless it cost one of them her team.
        var isBound =
            had is not null
            && members.Any(member => member.Kept is not null || (member.Stays && member.Waits))
            && staying.All(member => member.Waits || !replies.IsRemoved(member.Place));
        string?[][] open = [.. choices.Take(isBound ? had!.Value - 1 : choices.Length).Select(choice => IsOpen(choice, members) ? choice : [])];
        if (staying.Length > 1)
        {
            remaining.Add(new Link(Array.ConvertAll(staying, member => member.Id), Array.ConvertAll(open, choice => ShareOf(choice, staying))));
        }
        else if (members.Any(member => member.Kept is not null) && !members.Any(member => Leaves(member.Id)))
        {
            Keep(members, isBound && staying.Any(member => member.Waits) ? choices.Take(had!.Value - 1) : choices);
        }

        var keepsNumbers = keepsPlaces || open.Any(choice => choice is []);
        foreach (var member in members.Except(staying.Length > 1 ? staying : []))
        {
            var place = keepsPlaces && had is not null ? member.Place : null;
            var teams = (member.Stays ? open : choices).Select(choice => choice.ElementAtOrDefault(member.Index));
            var list = EachTeamOnce(member.Stays && isBound && place is not null ? teams.Append(place) : teams, place, had);
            var hasOwnPlace = revision.Participants.Patches.GetValueOrDefault(member.Id)?.Sets(Field.Current) == true;
            unlinked[member.Id] = new(
                [.. list.Where(team => keepsNumbers || team is not null)],
                hasOwnPlace ? null : member.Kept,
                member.Stays && isBound
            );
        }
    }

    private Member[] MembersOf(LinkedPeople link, bool keepsPlaces)
    {
        return [.. link.Members.Select(MemberOf)];

        Member MemberOf(int participant, int index)
        {
            var id = parent.Instance.Participants.Id(participant);
            var place = keepsPlaces && !revision.Participants.Removed.ContainsKey(id) ? replies.PlaceNotGivenUpBy(id) : null;
            return new(
                index,
                id,
                parent.OnePlaceEach.TeamId(participant),
                place,
                Stays: place is null && !Leaves(id),
                Waits: replies.Of(id) == Reply.DeclineAndWait
            );
        }
    }

    private bool IsOpen(string?[] choice, Member[] members) =>
        choice.Length > 0
        && members.All(member =>
            member.Stays ? !replies.IsRemoved(choice[member.Index]) : member.Kept is null || member.Kept == choice[member.Index]
        );

    private bool Leaves(string id) =>
        revision.Participants.Removed.ContainsKey(id)
        || revision.Joining.Contains(id)
        || replies.Of(id) == Reply.Decline
        || (revision.Participants.Patches.GetValueOrDefault(id) is { } patch && OwnChoices.Any(patch.Sets));

    /// <summary>One of a link in the parent.</summary>
    /// <param name="Index">Where she stands in each choice.</param>
    /// <param name="Id">Who she is.</param>
    /// <param name="Place">What the parent gave her.</param>
    /// <param name="Kept">That place, if she keeps it.</param>
    /// <param name="Stays">Whether her place is still for the link's choices to decide.</param>
    /// <param name="Waits">Whether she declines her place, and waits for a better choice.</param>
    private sealed record Member(int Index, string Id, string? Place, string? Kept, bool Stays, bool Waits);

    /// <summary>Someone who is no longer linked.</summary>
    /// <param name="List">Her part of the choices, with null for an empty tier.</param>
    /// <param name="Pinned">The place that she keeps.</param>
    /// <param name="IsBound">Her partners keep theirs, so she must take nothing but what that list has.</param>
    private sealed record Unlinked(string?[] List, string? Pinned, bool IsBound);
}
