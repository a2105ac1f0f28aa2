using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MatchingService.Api.Requests;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>
/// Works out what becomes of the parent's links. Someone leaves hers when she withdraws, keeps her place, gets a list or
/// a place of her own, or joins another. Those who remain keep their part of each choice; one who is left alone gets it as her list.
/// </summary>
internal sealed class LinkReviser
{
    private static readonly string[] OwnChoices = [Field.Preferences, Field.AcceptsUnlisted, Field.Pinned, Field.Current];

    private readonly Revision revision;
    private readonly List<LinkInput> remaining = [];
    private readonly Dictionary<string, (string[] List, string? Pinned)> unlinked = [];
    private readonly HashSet<string?> joining;

    public LinkReviser(Revision revision, JsonElement links, Dictionary<string, string?> placeOf)
    {
        this.revision = revision;
        var added = Party.ItemsOf(revision.Linked).Where(link => link.ValueKind == JsonValueKind.Object).SelectMany(link => link.EnumerateObject());
        joining =
        [
            .. added
                .Where(field => Ascii.EqualsIgnoreCase(JsonMarshal.GetRawUtf8PropertyName(field), Field.Participants))
                .SelectMany(field => Party.ItemsOf(field.Value))
                .Select(Party.IdOf),
        ];
        foreach (var link in Party.ItemsOf(links).Select(json => new Party(json, FieldSet.Link)))
        {
            var choices = Party.ItemsOf(link[Field.Choices]).Select(choice => Party.ItemsOf(choice).Select(Party.IdOf).ToArray());
            Revise([.. Party.ItemsOf(link[Field.Participants]).Select(id => Party.IdOf(id)!)], [.. choices], placeOf);
        }
    }

    /// <summary>Before her patch is applied.</summary>
    public void Apply(string id, Party person)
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
        if (remaining.Count > 0 || Party.ItemsOf(revision.Linked).Any())
        {
            writer.WriteStartArray(Field.Linked);
            Party.ItemsOf(revision.Linked).ToList().ForEach(link => Party.Copy(link, writer));
            remaining.ForEach(link => JsonSerializer.Serialize(writer, link, Hosting.ApiJson.Options));
            writer.WriteEndArray();
        }
    }

    private void Revise(string[] members, string?[][] choices, Dictionary<string, string?> placeOf)
    {
        bool IsRemoved(string? team) => team is not null && revision.Teams.Removed.ContainsKey(team);
        var kept = Array.ConvertAll(members, id =>
            revision.KeepsPlaces && !revision.Participants.Removed.ContainsKey(id) && !IsRemoved(placeOf[id]) ? placeOf[id] : null
        );
        int[] staying = [.. Enumerable.Range(0, members.Length).Where(place => kept[place] is null && !Leaves(members[place]))];
        var fitting = Array.FindAll(choices, choice =>
            kept.Index().All(own => own.Item is null || choice[own.Index] == own.Item) && !staying.Any(place => IsRemoved(choice[place]))
        );
        if (staying.Length > 1)
        {
            var shares = fitting
                .Select(choice => Array.ConvertAll(staying, place => choice[place]))
                .DistinctBy(choice => JsonSerializer.Serialize(choice));
            remaining.Add(
                new LinkInput
                {
                    Participants = Array.ConvertAll(staying, place => members[place]),
                    Choices = [.. shares.Where(choice => staying.Length == members.Length || choice.Any(team => team is not null))],
                }
            );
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
