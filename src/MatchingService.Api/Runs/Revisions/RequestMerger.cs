using System.Text.Json;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>Writes the whole request that a revision makes of its parent's.</summary>
/// <param name="revision">The changes.</param>
/// <param name="parent">The parent's result.</param>
/// <param name="writer">Takes the request.</param>
internal sealed class RequestMerger(Revision revision, MatchingResult parent, Utf8JsonWriter writer)
{
    private readonly Dictionary<string, string?> placeOf = parent.Assignments.ToDictionary(row => row.Participant, row => row.Team);
    private readonly Dictionary<string, int> seatsOf = parent.Teams.ToDictionary(team => team.Id, team => team.Seats);
    private readonly HashSet<string?> supervised = [];
    private readonly bool gainsQuotas = parent.Setting == Setting.Balanced && NeedsQuotas(revision, parent);

    public FaultPaths Paths { get; } = new(revision);

    public IEnumerable<string> Newcomers => revision.Participants.Patches.Keys.Where(id => !placeOf.ContainsKey(id));

    public void Merge(JsonElement json)
    {
        CheckIds();
        var request = new Party(json, FieldSet.Request);
        var caps = Revised(request, revision.Caps, ReviseCap).ToList();
        var links = new LinkReviser(revision, request[Field.Linked], placeOf);
        writer.WriteStartObject();
        WriteSide(revision.Teams, Revised(request, revision.Teams, ReviseTeam));
        WriteSide(revision.Participants, Revised(request, revision.Participants, (id, person, patch) => ReviseParticipant(id, person, patch, links)));
        links.WriteTo(writer);
        if (caps.Count > 0)
        {
            WriteSide(revision.Caps, caps);
        }

        var options = new Party(request[Field.Options], FieldSet.Options);
        options.Apply(revision.Options);
        options.Drop(Field.Explain, revision.Participants.Removed);
        writer.WritePropertyName(Field.Options);
        options.WriteTo(writer);
        writer.WriteEndObject();
    }

    // Quotas for all the teams, and no rule, say for themselves what is meant.
    private static bool NeedsQuotas(Revision revision, MatchingResult parent)
    {
        var teams = revision.Teams.Patches;
        bool LacksQuota(TeamResult team) =>
            !revision.Teams.Removed.ContainsKey(team.Id) && teams.GetValueOrDefault(team.Id)?.Sets(Field.Quota) != true;
        return revision.KeepsPlaces
            || revision.Caps.Patches.Count > 0
            || Party.ItemsOf(revision.Linked).Any()
            || revision.Participants.Patches.Values.Any(person => person.Sets(Field.Pinned) || person.Sets(Field.Current) || person.Sets(Field.Late))
            || teams.Values.Any(team => team.Sets(Field.Reserves) || team.Sets(Field.Minimum))
            || (teams.Values.Any(team => team.Sets(Field.Quota)) && parent.Teams.Any(LacksQuota));
    }

    private void CheckIds()
    {
        var (people, teams, caps) = (
            new Known(SideKind.Participants, placeOf.Keys),
            new Known(SideKind.Teams, seatsOf.Keys),
            new Known(SideKind.Caps, [.. (parent.Caps ?? []).Select(cap => cap.Id)])
        );
        var faults = revision.Faults;
        foreach (var (side, known) in revision.Sides.Zip([teams, people, caps]))
        {
            foreach (var (id, position) in side.Removed.Where(leaving => !known.Declares(leaving.Key) || side.Patches.ContainsKey(leaving.Key)))
            {
                faults.Add(
                    $"{side.RemovalField}[{position}]",
                    known.Declares(id)
                        ? $"{Wording.Quote(id)} is also changed by {side.Patches[id].Path}. Keep one of the two."
                        : $"This names {faults.DescribeUnknown(id, known, known == people ? teams : people, "Correct it, or leave it out.")}"
                );
            }

            foreach (var patch in side.Patches.Values)
            {
                foreach (
                    var (position, id) in patch
                        .AlsoAccepts.Index()
                        .Where(added => !people.Declares(added.Item) && !revision.Participants.Patches.ContainsKey(added.Item))
                )
                {
                    faults.Add($"{patch.Path}.{Field.AlsoAccepts}[{position}]", $"This names {faults.DescribeUnknown(id, people, teams)}");
                }
            }
        }

        InvalidInputException.ThrowIfAny(faults);
    }

    /// <summary>Those who stay, in their order, and then the new.</summary>
    private static IEnumerable<(Party Party, Patch? Patch)> Revised(Party request, SideRevision side, Func<string, Party, Patch?, bool> revise)
    {
        var (names, added) = (FieldSet.Of(side.Kind), side.Patches.Keys.ToHashSet());
        var parties = Party.ItemsOf(request[side.Kind.Field]).Select(json => new Party(json, names));
        foreach (var party in parties.Concat(side.Patches.Keys.Where(added.Contains).Select(New)))
        {
            var id = Party.IdOf(party[Field.Id])!;
            var patch = side.Patches.GetValueOrDefault(id);
            added.Remove(id);
            if (!side.Removed.ContainsKey(id) && revise(id, party, patch))
            {
                yield return (party, patch);
            }
        }

        Party New(string id)
        {
            var party = new Party(default, names);
            party.Set(Field.Id, id);
            return party;
        }
    }

    private bool ReviseParticipant(string id, Party person, Patch? patch, LinkReviser links)
    {
        if (revision.KeepsPlaces || revision.ReleasesPlaces || patch?.Sets(Field.Pinned) == true)
        {
            person[Field.Current] = default;
        }

        person.Drop(Field.Pinned, revision.Teams.Removed);
        person.Drop(Field.Current, revision.Teams.Removed);
        links.Apply(id, person);
        person.Apply(patch);
        if (
            revision.KeepsPlaces
            && !person.Has(Field.Pinned)
            && patch?.Fields.ContainsKey(Field.Current) != true
            && placeOf.GetValueOrDefault(id) is { } team
            && !revision.Teams.Removed.ContainsKey(team)
        )
        {
            person.Set(Field.Current, team);
        }

        OpenIfBalanced(person, patch);
        return true;
    }

    private bool ReviseTeam(string id, Party team, Patch? patch)
    {
        if (gainsQuotas && seatsOf.TryGetValue(id, out var seats))
        {
            team.Set(Field.Quota, seats);
        }

        team.Apply(patch);
        OpenIfBalanced(team, patch);
        return true;
    }

    /// <summary>False for one whose last team is removed.</summary>
    private bool ReviseCap(string id, Party cap, Patch? patch)
    {
        cap.Apply(patch);
        var hadTeams = Party.ItemsOf(cap[Field.Teams]).Any();
        cap.Drop(Field.Teams, revision.Teams.Removed);
        supervised.UnionWith(Party.IdOf(cap[Field.Sharing]) == "by-turns" ? [] : Party.ItemsOf(cap[Field.Teams]).Select(Party.IdOf));
        return !hadTeams || Party.ItemsOf(cap[Field.Teams]).Any();
    }

    // Without quotas every list was open, whatever it said.
    private void OpenIfBalanced(Party party, Patch? patch)
    {
        if (gainsQuotas && party.Has(Field.Preferences) && patch?.Fields.ContainsKey(Field.AcceptsUnlisted) != true)
        {
            party.Set(Field.AcceptsUnlisted, true);
        }
    }

    private void WriteSide(SideRevision side, IEnumerable<(Party Party, Patch? Patch)> parties)
    {
        var leaving = (side == revision.Participants ? revision.Teams : revision.Participants).Removed;
        writer.WriteStartArray(side.Kind.Field);
        foreach (var (row, (party, patch)) in parties.Index())
        {
            var id = Party.IdOf(party[Field.Id])!;
            var isOneTie = side == revision.Teams && supervised.Contains(id);
            var list = new ListEdit(
                leaving,
                isOneTie && party[Field.AcceptsUnlisted].ValueKind == JsonValueKind.True ? [] : patch?.AlsoAccepts ?? [],
                isOneTie,
                DropsNull: patch?.Sets(Field.AcceptsUnlisted) == true && !patch.Fields.ContainsKey(Field.Preferences)
            );
            party.WriteTo(writer, list);
            writer.Flush();
            Paths.Note(side.Kind, row, id, patch, list.HasShifted);
        }

        writer.WriteEndArray();
    }

    private sealed record Known(SideKind Kind, ICollection<string> Ids) : IDeclaredIds
    {
        public int Count => Ids.Count;

        public IEnumerable<string> DeclaredIds => Ids;

        public bool Declares(string id) => Ids.Contains(id);
    }
}
