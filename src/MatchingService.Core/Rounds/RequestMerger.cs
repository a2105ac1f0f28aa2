using System.Text.Json;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Rounds;

/// <summary>Writes the whole request that a revision makes of its parent's, one party at a time.</summary>
internal sealed class RequestMerger(RevisionDraft revision, Round parent, Replies replies, Utf8JsonWriter writer)
{
    private readonly Instance instance = parent.Instance;
    private readonly FaultPaths paths = new(revision);
    private readonly HashSet<string?> supervised = [];
    private readonly bool gainsQuotas = parent.Instance.Setting == Setting.Balanced && NeedsQuotas(revision, parent.Instance);
    private readonly bool hasSeveralPlaces = parent.Instance.HasSeveralPlaces || revision.GivesSeveralPlaces;

    public static FaultPaths Merge(RevisionDraft revision, Round parent, Replies replies, RawJson parentsJson, Stream output)
    {
        using var writer = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = RequestWriter.Options.Encoder });
        return new RequestMerger(revision, parent, replies, writer).Merge(new RevisedObject(parentsJson, Shape.Request));
    }

    // Quotas for all the teams, and no rule, say for themselves what is meant.
    private static bool NeedsQuotas(RevisionDraft revision, Instance instance)
    {
        var teams = revision.Teams.Patches;
        bool LacksQuota(string team) => !revision.Teams.Removed.ContainsKey(team) && teams.GetValueOrDefault(team)?.Sets(Field.Quota) != true;
        static bool BringsARule(SideRevision side) =>
            side.Shape.Fields.Any(field => field.Declared.Rule != RuleKinds.None && side.Patches.Values.Any(patch => patch.Sets(field.Key)));
        return revision.KeepsPlaces
            || revision.GivesSeveralPlaces
            || revision.Caps.Patches.Count + revision.Linked.Count > 0
            || (revision.Fields.Apart ?? revision.Fields.Together) is not null
            || revision.Sides.Any(BringsARule)
            || (teams.Values.Any(team => team.Sets(Field.Quota)) && instance.Teams.DeclaredIds.Any(LacksQuota));
    }

    private FaultPaths Merge(RevisedObject request)
    {
        CheckIds();
        var caps = Revised(request, revision.Caps, ReviseCap).ToList();
        var links = new LinkReviser(revision, parent, replies);
        writer.WriteStartObject();
        WriteSide(revision.Teams, Revised(request, revision.Teams, ReviseTeam));
        WriteSide(revision.Participants, Revised(request, revision.Participants, (id, person, patch) => ReviseParticipant(id, person, patch, links)));
        links.WriteTo(writer);
        if (caps.Count > 0)
        {
            WriteSide(revision.Caps, caps);
        }

        WriteGroups(Field.Apart, revision.Fields.Apart, request[Field.Apart], leaves: _ => false);
        WriteGroups(Field.Together, revision.Fields.Together, request[Field.Together], leaves: id =>
            replies.Of(id) is Reply.Decline or Reply.DeclineAndWait
        );
        writer.WritePropertyName(Field.Options);
        ReviseOptions(new RevisedObject(request[Field.Options], Shape.Options)).WriteTo(writer);
        writer.WriteEndObject();
        return paths;
    }

    private void CheckIds()
    {
        var (people, teams, faults) = (instance.Participants, instance.Teams, revision.Faults);
        foreach (var (side, known) in revision.Sides.Zip([teams, people, instance.Caps]))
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

        replies.Check(faults);
        faults.ThrowIfAny();
    }

    /// <summary>Those who stay, in their order, and then the new.</summary>
    private static IEnumerable<(RevisedObject Party, Patch? Patch)> Revised(
        RevisedObject request,
        SideRevision side,
        Func<string, RevisedObject, Patch?, bool> revise
    )
    {
        var added = side.Patches.Keys.ToHashSet();
        var newcomers = side.Patches.Keys.Where(added.Contains).Select(id => RawJson.Of(new { id }));
        foreach (var party in request[side.Kind.Field].Items().Concat(newcomers).Select(json => new RevisedObject(json, side.Shape)))
        {
            var id = party[Field.Id].Id!;
            var patch = side.Patches.GetValueOrDefault(id);
            added.Remove(id);
            if (!side.Removed.ContainsKey(id) && revise(id, party, patch))
            {
                yield return (party, patch);
            }
        }
    }

    private bool ReviseParticipant(string id, RevisedObject person, Patch? patch, LinkReviser links)
    {
        if (revision.KeepsPlaces || revision.Fields.ReleasePlaces || patch?.Sets(Field.Pinned) == true)
        {
            person[Field.Current] = default;
        }

        links.Apply(id, person);
        if (!links.IsLinked(id))
        {
            replies.Apply(id, person);
        }

        // Giving her a place is how a reply is overruled.
        if (patch?.PlaceGiven is { } given && person[Field.Declined].Items() is var declined && declined.RemoveAll(team => team.Id == given) > 0)
        {
            person.Set(Field.Declined, declined.Select(team => team.Id));
        }

        person.Apply(patch, revision);
        KeepPlaces(id, person, patch);

        var isLeftOver = !person.Has(Field.Pinned) && !person.Has(Field.Current) && !links.IsLinked(id);
        if (revision.Fields.OfferEmptySeats && isLeftOver && patch?.Fields.ContainsKey(Field.TakesEmptySeat) != true)
        {
            person.Set(Field.TakesEmptySeat, true);
        }

        OpenIfBalanced(person, patch);
        return true;
    }

    /// <summary>With several places nobody can hold one as current, so each is pinned.</summary>
    private void KeepPlaces(string id, RevisedObject person, Patch? patch)
    {
        if (hasSeveralPlaces)
        {
            if (patch?.Fields.ContainsKey(Field.Pinned) != true && replies.KeptPlacesOf(id) is [_, ..] teams)
            {
                person.Set(Field.Pinned, teams);
            }
        }
        else if (!person.Has(Field.Pinned) && patch?.Fields.ContainsKey(Field.Current) != true && replies.KeptPlaceOf(id) is { } team)
        {
            person.Set(Field.Current, team);
        }
    }

    /// <summary>The teams that are removed, and the subjects that lose their last section with them.</summary>
    private Dictionary<string, int> LeavingTheLists()
    {
        var (teams, removed) = (instance.Teams, revision.Teams.Removed);
        var subjects = teams.InSubmittedOrder.ToLookup(team => removed.ContainsKey(teams.Id(team)), team => instance.Places?.SubjectNameOf(team));
        var gone = subjects[true]
            .Except(subjects[false])
            .Except(revision.Teams.Patches.Values.Select(patch => patch.Fields.GetValueOrDefault(Field.Subject).Id));
        return removed
            .Concat(gone.OfType<string>().Except(revision.Teams.Patches.Keys).Select(subject => KeyValuePair.Create(subject, 0)))
            .ToDictionary();
    }

    private bool ReviseTeam(string id, RevisedObject team, Patch? patch)
    {
        if (gainsQuotas && instance.Teams.IndexOf(id) is var index and >= 0)
        {
            team.Set(Field.Quota, instance.Seats[index]);
        }

        team.Apply(patch, revision);
        OpenIfBalanced(team, patch);
        return true;
    }

    /// <summary>False for one whose last team is removed.</summary>
    private bool ReviseCap(string id, RevisedObject cap, Patch? patch)
    {
        var hadTeams = (patch?.Fields.GetValueOrDefault(Field.Teams, cap[Field.Teams]) ?? cap[Field.Teams]).Items().Count > 0;
        cap.Apply(patch, revision);
        var teams = cap[Field.Teams].Items();
        supervised.UnionWith(cap[Field.Sharing].Id == "by-turns" ? [] : teams.Select(team => team.Id));
        return !hadTeams || teams.Count > 0;
    }

    // The command line may have solved the parent with another seed or mechanism than its file names.
    private RevisedObject ReviseOptions(RevisedObject options)
    {
        if (options[Field.LotterySeed].Id != instance.LotterySeed)
        {
            options.Set(Field.LotterySeed, instance.LotterySeed);
        }

        // Best-fit is always named: it stays the mechanism when the rule that chose it is gone.
        if (
            parent.MechanismName is { } used
            && (used == Mechanism.BestFitName || used != (options[Field.Mechanism].Id ?? Mechanism.DefaultFor(instance).Name))
        )
        {
            options.Set(Field.Mechanism, used);
        }

        options.Apply(revision.Options, revision);
        return options;
    }

    // Without quotas every list was open, whatever it said.
    private void OpenIfBalanced(RevisedObject party, Patch? patch)
    {
        if (gainsQuotas && party.Has(Field.Preferences) && patch?.Fields.ContainsKey(Field.AcceptsUnlisted) != true)
        {
            party.Set(Field.AcceptsUnlisted, true);
        }
    }

    /// <summary>Whoever withdraws leaves the parent's groups too, and one who is left alone is in none.</summary>
    private void WriteGroups(string field, IReadOnlyList<IReadOnlyList<string>>? given, RawJson before, Func<string, bool> leaves)
    {
        given ??= before
            .Items()
            .ConvertAll(group =>
                group.Items().Select(member => member.Id!).Where(id => !revision.Participants.Removed.ContainsKey(id) && !leaves(id)).ToArray()
            )
            .FindAll(group => group.Length > 1);
        if (given.Count > 0)
        {
            writer.WritePropertyName(field);
            RawJson.Of(given).WriteTo(writer);
        }
    }

    private void WriteSide(SideRevision side, IEnumerable<(RevisedObject Party, Patch? Patch)> parties)
    {
        const int MostPending = 1 << 16;
        var leaving = side == revision.Participants ? LeavingTheLists() : revision.Participants.Removed;
        writer.WriteStartArray(side.Kind.Field);
        foreach (var (row, (party, patch)) in parties.Index())
        {
            var id = party[Field.Id].Id!;
            var isOneTie = side == revision.Teams && supervised.Contains(id);
            var list = new ListEdit(
                leaving,
                isOneTie && party[Field.AcceptsUnlisted].IsTrue ? [] : patch?.AlsoAccepts ?? [],
                isOneTie,
                DropsNull: patch?.Sets(Field.AcceptsUnlisted) == true && !patch.Fields.ContainsKey(Field.Preferences),
                KeepsNumbers: side == revision.Participants
            );
            party.WriteTo(writer, list);
            paths.Note(side.Kind, row, id, patch, list.HasShifted);
            if (writer.BytesPending > MostPending)
            {
                writer.Flush();
            }
        }

        writer.WriteEndArray();
    }
}
