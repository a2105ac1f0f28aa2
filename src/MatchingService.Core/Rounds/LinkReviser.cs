using System.Text.Json;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Rounds;

/// <summary>
/// Works out what becomes of the parent's links. Someone leaves hers when she withdraws, declines, keeps her place, gets a
/// list or a place of her own, or joins another. Those who remain keep their part of each choice that is still open to
/// them, under its old number; one who is left alone gets it as her list.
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
    private readonly Allocation parent;
    private readonly Replies replies;
    private readonly List<Link> remaining = [];
    private readonly Dictionary<string, Unlinked> unlinked = [];
    private readonly HashSet<string?> joining;
    private readonly HashSet<string?> linked;

    public LinkReviser(RevisionDraft revision, Allocation parent, Replies replies)
    {
        (this.revision, this.parent, this.replies) = (revision, parent, replies);
        joining =
        [
            .. revision
                .Linked.SelectMany(link => link.Fields(Shape.Of(typeof(Link))).GetValueOrDefault(Field.Participants).Items())
                .Select(member => member.Id),
        ];
        Array.ForEach(parent.Instance.Rules?.Links ?? [], Revise);
        linked = [.. joining, .. remaining.SelectMany(link => link.Participants)];
    }

    /// <summary>In the next round.</summary>
    public bool IsLinked(string id) => linked.Contains(id);

    /// <summary>Before her patch is applied.</summary>
    public void Apply(string id, RevisedObject person)
    {
        if (unlinked.TryGetValue(id, out var own))
        {
            person.Set(Field.Preferences, own.List.Select(team => team ?? (object)Array.Empty<string>()));
            person.Set(Field.Pinned, own.Pinned);
            person[Field.DeclinedUnlisted] = own.IsBound ? RawJson.Of(true) : default;
        }

        Array.ForEach(joining.Contains(id) ? OwnListFields : [], field => person[field] = default);
    }

    /// <summary>The revision's own come first, so that a fault in one has the same path in both.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        if (remaining.Count + revision.Linked.Count > 0)
        {
            writer.WriteStartArray(Field.Linked);
            revision.Linked.ForEach(link => link.WriteTo(writer));
            remaining.ForEach(link => JsonSerializer.Serialize(writer, link, RequestWriter.Options));
            writer.WriteEndArray();
        }
    }

    /// <summary>Her team in each choice, or null. Her place stands at the number of the choice that gave it, and any other team where it first comes.</summary>
    private static IEnumerable<string?> EachTeamOnce(IEnumerable<string?> teams, string? place, int? choice)
    {
        HashSet<string?> seen = [place];
        return [.. teams.Select((team, index) => (index + 1 == choice && team == place) || seen.Add(team) ? team : null)];
    }

    private void Revise(LinkedPeople link)
    {
        var (members, choices, had) = (
            parent.Instance.Participants.Ids(link.Members),
            link.ChoicesAsIds(parent.Instance.Teams),
            parent.ChoiceOf(link)
        );
        var places = Array.ConvertAll(link.Members, parent.TeamId);
        var kept = Array.ConvertAll(members, id => revision.Participants.Removed.ContainsKey(id) ? null : replies.KeptPlaceOf(id));
        int[] staying = [.. Enumerable.Range(0, members.Length).Where(member => kept[member] is null && !Leaves(members[member]))];

        // Those who stay may only move up from the choice that they had, unless it cost one of them her team.
        bool Waits(int member) => replies.Of(members[member]) == Reply.DeclineAndWait;
        var isBound =
            had is not null
            && (kept.Any(team => team is not null) || staying.Any(Waits))
            && staying.All(member => Waits(member) || !replies.IsRemoved(places[member]));
        bool Fits(string?[] choice) =>
            choice.Length > 0
            && kept.Index().All(own => own.Item is null || choice[own.Index] == own.Item)
            && !staying.Any(member => replies.IsRemoved(choice[member]));
        var open = choices.Take(isBound ? had!.Value - 1 : choices.Length).Select(choice => Fits(choice) ? choice : []).ToList();
        if (staying.Length > 1)
        {
            string?[] ShareOf(string?[] choice) =>
                choice is [] || (staying.Length < members.Length && staying.All(member => choice[member] is null))
                    ? []
                    : Array.ConvertAll(staying, member => choice[member]);
            remaining.Add(new Link(Array.ConvertAll(staying, member => members[member]), open.ConvertAll(ShareOf)));
        }

        var keepsNumbers = revision.KeepsPlaces || open.Exists(choice => choice is []);
        foreach (var member in Enumerable.Range(0, members.Length).Except(staying.Length > 1 ? staying : []))
        {
            var (stays, place) = (staying.Contains(member), revision.KeepsPlaces && had is not null ? places[member] : null);
            var own =
                !stays ? choices
                : isBound && place is not null ? [.. open, places]
                : [.. open];
            var list = EachTeamOnce(own.Select(choice => choice.ElementAtOrDefault(member)), place, had);
            var hasOwnPlace = revision.Participants.Patches.GetValueOrDefault(members[member])?.Sets(Field.Current) == true;
            unlinked[members[member]] = new(
                [.. list.Where(team => keepsNumbers || team is not null)],
                hasOwnPlace ? null : kept[member],
                stays && isBound
            );
        }
    }

    private bool Leaves(string id) =>
        revision.Participants.Removed.ContainsKey(id)
        || joining.Contains(id)
        || replies.Of(id) == Reply.Decline
        || (revision.Participants.Patches.GetValueOrDefault(id) is { } patch && OwnChoices.Any(patch.Sets));

    /// <summary>Someone who is no longer linked.</summary>
    /// <param name="List">Her part of the choices, with null for an empty tier.</param>
    /// <param name="Pinned">The place that she keeps.</param>
    /// <param name="IsBound">Her partners keep theirs, so she must take nothing but what that list has.</param>
    private sealed record Unlinked(string?[] List, string? Pinned, bool IsBound);
}
