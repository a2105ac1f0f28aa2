using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Rounds;

/// <summary>Compares two allocations whose parties are known by their ids.</summary>
internal static class PlaceChanges
{
    /// <summary>In the newer one's order of submission, and then those who left.</summary>
    public static IEnumerable<PlaceChange> Between(Allocation older, Allocation newer)
    {
        var (before, now) = (older.Instance.Participants, newer.Instance.Participants);
        foreach (var participant in now.InSubmittedOrder)
        {
            var earlier = before.IndexOf(now.Id(participant));
            var (from, to) = (earlier < 0 ? null : older.TeamId(earlier), newer.TeamId(participant));
            if (earlier < 0 || from != to)
            {
                yield return Change(now, participant, from, to, earlier < 0 ? Effect.Added : EffectOf(Compare(older, earlier, newer, participant)));
            }
        }

        foreach (var gone in before.InSubmittedOrder.Where(participant => !now.Declares(before.Id(participant))))
        {
            yield return Change(before, gone, older.TeamId(gone), null, Effect.Removed);
        }
    }

    public static PlaceChange Change(Roster roster, int participant, string? from, string? to, Effect effect) =>
        new()
        {
            Participant = roster.Id(participant),
            Name = roster.Name(participant),
            From = from,
            To = to,
            Effect = effect,
        };

    public static Effect EffectOf(int nowAgainstBefore) =>
        nowAgainstBefore switch
        {
            < 0 => Effect.Better,
            > 0 => Effect.Worse,
            _ => Effect.Equal,
        };

    /// <summary>Her rank of what she has now against that of what she had.</summary>
    private static int Compare(Allocation older, int earlier, Allocation newer, int participant)
    {
        if (newer.Instance.Rules?.LinkOf(participant) is { } link)
        {
            // Places that are no longer to be had count as better than any that are.
            var places = PlacesOf(link, newer.Instance, older);
            var rank = places.OfType<string>().All(newer.Instance.Teams.Declares)
                ? ChoiceOf(link, newer.Instance, places) ?? link.Choices.Length + 1
                : 0;
            return newer.OwnRank[participant].CompareTo(rank);
        }

        // Keeping places pins those of a link who have one, and leaves the others a list that says less than their choices did.
        var had = older.TeamId(earlier);
        if (
            had is null
            && older.Instance.Rules?.LinkOf(earlier) is { } split
            && IsAnyPinned(split, older.Instance, newer.Instance)
            && ChoiceOf(split, older.Instance, PlacesOf(split, older.Instance, newer)) is { } choice
        )
        {
            return choice.CompareTo(older.OwnRank[earlier]);
        }

        // A team that is gone is on nobody's newer list, and losing it would count as a gain.
        return had is not null && !newer.Instance.Teams.Declares(had)
            ? RankOf(newer.TeamId(participant), older.Instance, earlier).CompareTo(older.OwnRank[earlier])
            : newer.OwnRank[participant].CompareTo(RankOf(had, newer.Instance, participant));
    }

    private static bool IsAnyPinned(LinkedPeople link, Instance own, Instance other) =>
        own.Participants.Ids(link.Members).Any(id => other.Participants.IndexOf(id) is var person and >= 0 && other.Rules?.IsPinned[person] == true);

    /// <summary>Where another round has the members of a link.</summary>
    private static string?[] PlacesOf(LinkedPeople link, Instance own, Allocation other) =>
        Array.ConvertAll(own.Participants.Ids(link.Members), id =>
            other.Instance.Participants.IndexOf(id) is var person and >= 0 ? other.TeamId(person) : null
        );

    private static int? ChoiceOf(LinkedPeople link, Instance own, string?[] places) =>
        Array.FindIndex(link.ChoicesAsIds(own.Teams), choice => choice.SequenceEqual(places)) is var index and >= 0 ? index + 1 : null;

    private static int RankOf(string? team, Instance instance, int participant) =>
        instance.RankOfPlace(participant, team is null ? Allocation.Unplaced : instance.Teams.IndexOf(team));
}
