using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>A team on someone's list.</summary>
/// <param name="Rank">Hers of it or, if she is linked, the number of the joint choice.</param>
/// <param name="Team">Which.</param>
/// <param name="RankAtTeam">Its rank of her. A team that she has declined has none.</param>
internal readonly record struct Choice(int Rank, int Team, int RankAtTeam)
{
    public static Choice At(PreferenceLists participants, int entry) =>
        new(participants.Rank[entry], participants.Other[entry], participants.RankByOther[entry]);
}

/// <summary>A participant's list as her explanation goes through it. For someone linked, that is her team in each joint choice that gives her one.</summary>
internal sealed class OwnChoices(Review review)
{
    private readonly Allocation allocation = review.Allocation;
    private readonly Instance instance = review.Allocation.Instance;
    private readonly PreferenceLists lists = review.Allocation.Instance.ParticipantLists;
    private readonly PreferenceLists written = review.Allocation.Instance.WrittenParticipantLists;

    /// <summary>Only those that have an entry in her list, as every team does that could take her.</summary>
    public static IEnumerable<Choice> EntriesPreferredBy(Allocation allocation, int participant)
    {
        var lists = allocation.Instance.ParticipantLists;
        for (int entry = lists.Start[participant], end = allocation.EndOfPreferred(participant); entry < end; entry++)
        {
            yield return Choice.At(lists, entry);
        }
    }

    /// <summary>Best first, with those that she has declined. Of those, the unlisted are one more tier.</summary>
    public IEnumerable<Choice> PreferredBy(int participant)
    {
        var declined = instance.Rules?.DeclinedBy(participant) ?? [];
        var all =
            declined.Length == 0
                ? AcceptedBy(participant)
                : AcceptedBy(participant)
                    .Concat(
                        declined.Select(team => new Choice(
                            Math.Min(written.RankOf(participant, team), written.Shapes[participant].TierCount + 1),
                            team,
                            PreferenceLists.Unacceptable
                        ))
                    )
                    .OrderBy(choice => (choice.Rank, choice.Team));
        return all.TakeWhile(choice => choice.Rank < allocation.OwnRank[participant]);
    }

    public int CountPreferredBy(int participant) =>
        LinkOf(participant) is null && lists.UnlistedRank(participant) < allocation.OwnRank[participant]
            ? instance.Teams.Count
            : PreferredBy(participant).Count();

    /// <summary>None unless she is unplaced.</summary>
    public IEnumerable<Choice> TiedWithNoPlace(int participant) =>
        allocation.TeamOf[participant] == Allocation.Unplaced && lists.Shapes[participant].EndsWithNull
            ? AcceptedBy(participant).Where(choice => choice.Rank == lists.NullRank(participant))
            : [];

    public IReadOnlyList<string>[] TiersOf(int participant) => InTiers(instance, AcceptedBy(participant));

    public static IReadOnlyList<string>[] InTiers(Instance instance, IEnumerable<Choice> choices)
    {
        var byRank = choices.ToLookup(choice => choice.Rank, choice => instance.Teams.Id(choice.Team));
        return [.. Enumerable.Range(1, byRank.Count == 0 ? 0 : byRank.Max(tier => tier.Key)).Select(rank => byRank[rank].ToArray())];
    }

    public int[] UnavailableTo(int participant) => Unavailable(instance, participant, allocation.OwnRank[participant]);

    /// <summary>The numbers of her better choices that name nothing. Where a list repeats a team, an empty tier may be only that.</summary>
    public static int[] Unavailable(Instance instance, int participant, int ownRank)
    {
        var (written, shape) = (instance.WrittenParticipantLists, instance.WrittenParticipantLists.Shapes[participant]);
        var better = Enumerable.Range(1, Math.Min(ownRank - 1, shape.TierCount - (shape.EndsWithNull ? 1 : 0)));
        if (instance.Rules?.LinkOf(participant) is { } link)
        {
            return [.. better.Where(rank => link.Choices[rank - 1].Length == 0)];
        }

        return shape.HasRepeat ? [] : [.. better.Except(written.Rank[written.Start[participant]..written.Start[participant + 1]])];
    }

    private LinkedPeople? LinkOf(int participant) => instance.Rules?.LinkOf(participant);

    private IEnumerable<Choice> AcceptedBy(int participant) =>
        LinkOf(participant) is { } link
            ? link.TeamsOf(participant)
                .Index()
                .Where(own => own.Item != Allocation.Unplaced)
                .Select(own => new Choice(own.Index + 1, own.Item, review.Links.RankAt(participant, own.Item)))
            : OnListOf(instance, participant);

    /// <summary>Found only as far as they are read: an open list accepts every team, also those that refuse her and have no entry.</summary>
    public static IEnumerable<Choice> OnListOf(Instance instance, int participant)
    {
        var lists = instance.ParticipantLists;
        var (entry, end, unlistedRank) = (lists.Start[participant], lists.Start[participant + 1], lists.UnlistedRank(participant));
        for (; entry < end && lists.Rank[entry] < unlistedRank; entry++)
        {
            yield return Choice.At(lists, entry);
        }

        if (!lists.Shapes[participant].IsOpen)
        {
            yield break;
        }

        var named = lists.Other[lists.Start[participant]..entry].Concat(instance.Rules?.DeclinedBy(participant) ?? []);
        foreach (var team in Enumerable.Range(0, instance.Teams.Count).Except(named))
        {
            var hasEntry = entry < end && lists.Other[entry] == team;
            yield return new Choice(unlistedRank, team, hasEntry ? lists.RankByOther[entry++] : PreferenceLists.Unacceptable);
        }
    }
}
