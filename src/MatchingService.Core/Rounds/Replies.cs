using MatchingService.Core.Instances;

namespace MatchingService.Core.Rounds;

/// <summary>Who keeps the place that the parent gave her, and what each person's reply makes her give up.</summary>
internal sealed class Replies(RevisionDraft revision, Round parent)
{
    public const string OnlyForOnePlace =
        "Replies and offers of empty seats are for one place each. In a revision, give \"keepPlaces\" and, for someone who gives up a place, her \"pinned\" and \"preferences\" without it.";

    // A reply sets these, so a patch of one would undo it.
    private static readonly string[] OwnFields = [Field.Pinned, Field.Current, Field.Declined, Field.DeclinedUnlisted];

    private readonly Roster people = parent.Instance.Participants;

    private Allocation Places => parent.OnePlaceEach;

    public void Check(FaultList faults)
    {
        if (parent.Instance.HasSeveralPlaces && (revision.HasReplies || revision.Fields.OfferEmptySeats))
        {
            faults.Add(
                revision.Fields.Replies is not null ? Field.Replies
                    : revision.HasReplies ? "unanswered"
                    : "offerEmptySeats",
                OnlyForOnePlace
            );
            return;
        }

        foreach (var (id, reply) in revision.Replies)
        {
            var (person, who) = (people.IndexOf(id), Wording.Quote(id));
            var fault = reply switch
            {
                _ when person < 0 =>
                    $"This is a reply of {faults.DescribeUnknown(id, people, parent.Instance.Teams, "Correct it, or leave it out.")}",
                _ when revision.Participants.Removed.ContainsKey(id) => $"{who} is also withdrawn. Keep one of the two.",
                _ when ConflictingFieldOf(id) is { } path => $"The place of {who} is also changed by {path}. Keep one of the two.",
                Reply.Accept when Places.TeamId(person) is null =>
                    $"{who} has no place to accept. Give \"decline\" if she stops waiting, or leave her out.",
                Reply.Accept when IsRemoved(Places.TeamId(person)) =>
                    $"{who} accepts a place in {Wording.Quote(Places.TeamId(person)!)}, which this revision removes. Leave her out, so that she goes on waiting.",
                _ => null,
            };
            if (fault is not null)
            {
                faults.Add($"{Field.Replies}.{id}", fault);
            }
        }
    }

    /// <summary>As it takes effect. Someone who has no place has nothing to give up while she waits.</summary>
    public Reply Of(string id)
    {
        var person = people.IndexOf(id);
        if (revision.Replies.TryGetValue(id, out var given))
        {
            return given == Reply.DeclineAndWait && Places.TeamId(person) is null ? Reply.AcceptAndWait : given;
        }

        return revision.Fields.Unanswered is { } assumed && person >= 0 && IsAwaited(id, person) ? assumed : Reply.AcceptAndWait;
    }

    /// <summary>The team in which the revision lets her keep her place, if any.</summary>
    public string? KeptPlaceOf(string id) => revision.KeepsPlaces ? PlaceNotGivenUpBy(id) : null;

    /// <summary>Likewise, where she may have several.</summary>
    public string[] KeptPlacesOf(string id) =>
        revision.KeepsPlaces && people.IndexOf(id) is var person and >= 0 && Of(id) is Reply.Accept or Reply.AcceptAndWait
            ? Array.FindAll(parent.Instance.Teams.Ids(parent.Allocation.TeamsOf(person)), team => !IsRemoved(team))
            : [];

    /// <summary>Her team in the parent, unless she declines it or it is removed.</summary>
    public string? PlaceNotGivenUpBy(string id) =>
        people.IndexOf(id) is var person and >= 0 && !IsRemoved(Places.TeamId(person)) && Of(id) is Reply.Accept or Reply.AcceptAndWait
            ? Places.TeamId(person)
            : null;

    public bool IsRemoved(string? team) => team is not null && revision.Teams.Removed.ContainsKey(team);

    /// <summary>For someone who is not linked in the next round, before her patch is applied.</summary>
    public void Apply(string id, RevisedObject person)
    {
        if (Of(id) is var reply && reply == Reply.AcceptAndWait)
        {
            return;
        }

        string?[] declined = [.. person[Field.Declined].Items().Select(team => team.Id).Union(GivenUpBy(people.IndexOf(id), reply))];
        person.Set(Field.Declined, declined.Length == 0 ? null : declined);
        if (reply != Reply.Accept)
        {
            person[Field.Pinned] = default;
            person.Set(Field.DeclinedUnlisted, true);
        }
    }

    /// <summary>Whether her place is new, and the revision does not settle it in another way.</summary>
    public bool IsAwaited(string id, int person) =>
        Places.HasNewPlace(person)
        && !IsRemoved(Places.TeamId(person))
        && !revision.Participants.Removed.ContainsKey(id)
        && ConflictingFieldOf(id) is null;

    /// <summary>The path of what else in the revision settles her place, if anything.</summary>
    public string? ConflictingFieldOf(string id) =>
        revision.Participants.Patches.GetValueOrDefault(id) is { } patch && Array.Find(OwnFields, patch.Fields.ContainsKey) is { } field
            ? $"{patch.Path}.{field}"
        : revision.Joining.Contains(id) ? Field.Linked
        : null;

    private IEnumerable<string> GivenUpBy(int person, Reply reply)
    {
        var (lists, own) = (parent.Instance.WrittenParticipantLists, Places.TeamOf[person]);
        for (var entry = lists.Start[person]; entry < lists.Start[person + 1] && lists.Rank[entry] <= lists.Shapes[person].TierCount; entry++)
        {
            var isBetter = lists.Rank[entry] < Places.OwnRank[person];
            if (lists.Other[entry] != own && (reply == Reply.Decline || isBetter == (reply == Reply.Accept)))
            {
                yield return parent.Instance.Teams.Id(lists.Other[entry]);
            }
        }

        if (reply != Reply.Accept && own != Allocation.Unplaced)
        {
            yield return parent.Instance.Teams.Id(own);
        }
    }
}
