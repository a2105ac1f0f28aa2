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
                yield return Change(now, participant, from, to, earlier < 0 ? Effect.Added : EffectOf(older, earlier, newer, participant));
            }
        }

        foreach (var gone in before.InSubmittedOrder.Where(participant => !now.Declares(before.Id(participant))))
        {
            yield return Change(before, gone, older.TeamId(gone), null, Effect.Removed);
        }
    }

    private static PlaceChange Change(Roster roster, int participant, string? from, string? to, Effect effect) =>
        new()
        {
            Participant = roster.Id(participant),
            Name = roster.Name(participant),
            From = from,
            To = to,
            Effect = effect,
        };

    // A team that is gone is on nobody's newer list, and losing it would count as a gain.
    private static Effect EffectOf(Allocation older, int earlier, Allocation newer, int participant) =>
        (
            newer.Instance.Rules?.LinkOf(participant) is { } link
                ? newer.OwnRank[participant].CompareTo(RankOfEarlierPlaces(link, older, newer.Instance))
            : older.TeamId(earlier) is { } team && !newer.Instance.Teams.Declares(team)
                ? RankOf(newer.TeamId(participant), older.Instance, earlier).CompareTo(older.OwnRank[earlier])
            : newer.OwnRank[participant].CompareTo(RankOf(older.TeamId(earlier), newer.Instance, participant))
        ) switch
        {
            < 0 => Effect.Better,
            > 0 => Effect.Worse,
            _ => Effect.Equal,
        };

    /// <summary>Places that are no longer to be had count as better than any that are.</summary>
    private static int RankOfEarlierPlaces(LinkedPeople link, Allocation older, Instance newer)
    {
        var places = Array.ConvertAll(link.Members, member =>
            older.Instance.Participants.IndexOf(newer.Participants.Id(member)) is var earlier and >= 0 ? older.TeamId(earlier) : null
        );
        var index = Array.FindIndex(link.Choices, choice =>
            choice.Select(team => team == Allocation.Unplaced ? null : newer.Teams.Id(team)).SequenceEqual(places)
        );
        return index >= 0 ? index + 1
            : places.OfType<string>().All(newer.Teams.Declares) ? link.Choices.Length + 1
            : 0;
    }

    private static int RankOf(string? team, Instance instance, int participant) =>
        team is null ? instance.ParticipantLists.NullRank(participant) : instance.ParticipantLists.RankOf(participant, instance.Teams.IndexOf(team));
}
