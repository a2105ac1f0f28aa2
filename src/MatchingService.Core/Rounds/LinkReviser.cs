using System.Text.Json;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Rounds;

/// <summary>
/// Works out what becomes of the parent's links. Someone leaves hers when she withdraws, keeps her place, gets a list or
/// a place of her own, or joins another. Those who remain keep their part of each choice; one who is left alone gets it as her list.
/// </summary>
internal sealed class LinkReviser
{
    private static readonly string[] OwnChoices = [Field.Preferences, Field.AcceptsUnlisted, Field.Pinned, Field.Current];

    private readonly RevisionDraft revision;
    private readonly Allocation parent;
    private readonly List<Link> remaining = [];
    private readonly Dictionary<string, (string[] List, string? Pinned)> unlinked = [];
    private readonly HashSet<string?> joining;

    public LinkReviser(RevisionDraft revision, Allocation parent)
    {
        (this.revision, this.parent) = (revision, parent);
        joining =
        [
            .. revision
                .Linked.SelectMany(link => link.Fields(Shape.Of(typeof(Link))).GetValueOrDefault(Field.Participants).Items())
                .Select(member => member.Id),
        ];
        foreach (var link in parent.Instance.Rules?.Links ?? [])
        {
            var choices = link.Choices.Select(choice =>
                Array.ConvertAll(choice, team => team == Allocation.Unplaced ? null : parent.Instance.Teams.Id(team))
            );
            Revise(parent.Instance.Participants.Ids(link.Members), [.. choices]);
        }
    }

    /// <summary>The team in which the revision lets her keep her place, if any.</summary>
    public string? KeptPlaceOf(string id) =>
        revision.Fields.KeepPlaces && parent.Instance.Participants.IndexOf(id) is var person and >= 0 && !IsRemoved(parent.TeamId(person))
            ? parent.TeamId(person)
            : null;

    /// <summary>Before her patch is applied.</summary>
    public void Apply(string id, RevisedObject person)
    {
        if (unlinked.TryGetValue(id, out var own))
        {
            person.Set(Field.Preferences, own.List);
            person.Set(Field.Pinned, own.Pinned);
        }

        if (joining.Contains(id))
        {
            person[Field.Preferences] = person[Field.AcceptsUnlisted] = default;
        }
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

    private bool IsRemoved(string? team) => team is not null && revision.Teams.Removed.ContainsKey(team);

    private void Revise(string[] members, string?[][] choices)
    {
        var kept = Array.ConvertAll(members, id => revision.Participants.Removed.ContainsKey(id) ? null : KeptPlaceOf(id));
        int[] staying = [.. Enumerable.Range(0, members.Length).Where(place => kept[place] is null && !Leaves(members[place]))];
        var fitting = Array.FindAll(choices, choice =>
            kept.Index().All(own => own.Item is null || choice[own.Index] == own.Item) && !staying.Any(place => IsRemoved(choice[place]))
        );
        if (staying.Length > 1)
        {
            var shares = fitting
                .Select(choice => Array.ConvertAll(staying, place => choice[place]))
                .DistinctBy(choice => JsonSerializer.Serialize(choice))
                .Where(choice => staying.Length == members.Length || choice.Any(team => team is not null));
            remaining.Add(new Link(Array.ConvertAll(staying, place => members[place]), [.. shares]));
        }

        foreach (var place in Enumerable.Range(0, members.Length).Except(staying.Length > 1 ? staying : []))
        {
            var hasOwnPlace = revision.Participants.Patches.GetValueOrDefault(members[place])?.Sets(Field.Current) == true;
            unlinked[members[place]] = (
                [.. (staying.Contains(place) ? fitting : choices).Select(choice => choice[place]).OfType<string>().Distinct()],
                hasOwnPlace ? null : kept[place]
            );
        }
    }

    private bool Leaves(string id) =>
        revision.Participants.Removed.ContainsKey(id)
        || joining.Contains(id)
        || (revision.Participants.Patches.GetValueOrDefault(id) is { } patch && OwnChoices.Any(patch.Sets));
}
