using MatchingService.Core.Explanations.Picks;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>
/// Signs that the data is not what its owner meant. A certificate proves that an allocation fits the data; it passes
/// wrong data just as well. Each kind is reported once, with a count and a few ids.
/// </summary>
internal static class DataWarnings
{
    private const int MostIds = 5;

    /// <summary>What can be seen in the instance alone.</summary>
    public static IEnumerable<DataWarning> About(Instance instance)
    {
        var participants = new SideView(instance.Participants, instance.ParticipantLists);
        var teams = new SideView(instance.Teams, instance.TeamLists);
        var asWritten = instance.Policy is null ? teams : new SideView(instance.Teams, instance.WrittenTeamLists);
        DataWarning?[] warnings =
        [
            .. instance.HasSeveralPlaces ? PlaceWarnings.About(instance) : [FewerSeatsThanParticipants(instance)],
            Report(
                "team-without-seat",
                teams.Where(team => instance.Setting == Setting.Balanced && instance.Seats[team] == 0),
                "Teams that get no seat, whoever chose them, because there are no quotas and more teams than participants",
                "Only the first in the team order get one. Give every team a quota to avoid that."
            ),
            Report(
                "no-acceptable-team",
                participants.Where(participant =>
                    !participants.RanksByOthers(participant).ContainsAnyExcept(PreferenceLists.Unacceptable) && !NeedsNoList(instance, participant)
                ),
                "Participants who cannot be placed, because no team that they accept also accepts them",
                "Check their lists and the teams'."
            ),
            Report(
                "unlisted-team",
                TeamsThatNobodyLists(instance, teams),
                "Teams that have seats, but that no participant lists",
                "Check that they were offered, and under these ids."
            ),
            Report(
                "empty-list",
                participants
                    .Where(participant => participants.HasEmptyList(participant) && !NeedsNoList(instance, participant))
                    .Concat(teams.Where(asWritten.HasEmptyList)),
                "Lists that were given but name nobody",
                instance.Setting == Setting.Quota
                    ? "Such a list accepts nobody, unless acceptsUnlisted is set. Leave it out to mean indifference."
                    : "Such a list counts as indifference. Check that no answers were lost."
            ),
            OneSidedListings(instance, participants, teams),
            Report(
                "repeated-id",
                participants.Where(participants.HasRepeat).Concat(teams.Where(asWritten.HasRepeat)),
                "Lists that name the same id more than once",
                "It counts at its first mention. Check that no other id was meant."
            ),
            Report(
                "similar-ids",
                SimilarIds(instance.Participants).Concat(SimilarIds(instance.Teams)),
                "Ids that differ from another only in case, spacing or Unicode form",
                "They count as different parties. Check that nobody is entered twice."
            ),
            .. RuleWarnings.About(instance),
            .. instance.Policy is { } policy ? CriteriaWarnings.About(instance, policy) : [],
        ];
        return warnings.OfType<DataWarning>();
    }

    /// <summary>What the outcome shows. Only for an allocation made here is it known that the order settled the ties.</summary>
    public static IEnumerable<DataWarning> About(Explainer explainer)
    {
        var allocation = explainer.Allocation;
        var instance = allocation.Instance;
        var participants = new SideView(instance.Participants, instance.ParticipantLists);
        DataWarning?[] warnings =
        [
            Report(
                "placed-off-list",
                instance.Setting == Setting.Balanced ? participants.Where(participant => IsOffHerList(allocation, participant)) : [],
                "Participants who are placed in a team that they did not list, because without quotas everyone is placed and sizes are even",
                "Give every team a quota to avoid that: nobody is then placed off her list."
            ),
            OrderDecided(explainer, participant => LostByOrder(explainer, participant)),
        ];
        return warnings.OfType<DataWarning>();
    }

    public static DataWarning? OrderDecided(IExplainer explainer, Func<int, bool> lostByOrder) =>
        Report(
            "order-decided",
            explainer is { Mechanism: not null, Allocation.Instance: { LotterySeed: null, Participants: var people } }
                ? people.InSubmittedOrder.Where(lostByOrder).Select(people.Id)
                : [],
            explainer.Mechanism is { SettlesTiesByOrder: true }
                ? "Participants who lost a seat to someone ranked equally, only because of the order of submission"
                : "Participants who lost a seat to someone ranked equally who comes earlier in the order of submission",
            "Give a lotterySeed, unless that order is meant to decide."
        );

    // She has a place, has given teams up, or can have a seat whatever the lists say.
    private static bool NeedsNoList(Instance instance, int participant) =>
        instance.Participants.Fields(participant)
            is Participant { HeldAt: not null }
                or Participant { Declined: not null }
                or Participant { DeclinedUnlisted: true }
                or Participant { TakesEmptySeat: true };

    // Someone who named no team is indifferent, and has no list to be off.
    private static bool IsOffHerList(Allocation allocation, int participant)
    {
        var lists = allocation.Instance.ParticipantLists;
        var unlisted = lists.UnlistedRank(participant);
        return allocation.OwnRank[participant] == unlisted && lists.Rank[lists.Start[participant]] < unlisted;
    }

    private static bool LostByOrder(Explainer explainer, int participant)
    {
        var lists = explainer.Allocation.Instance.ParticipantLists;
        for (int entry = lists.Start[participant], end = explainer.Allocation.EndOfPreferred(participant); entry < end; entry++)
        {
            if (explainer.Refusals.LostToAnEarlierEqual(participant, Choice.At(lists, entry)))
            {
                return true;
            }
        }

        return false;
    }

    private static DataWarning? FewerSeatsThanParticipants(Instance instance)
    {
        var (seats, participants) = (instance.Seats.Sum(quota => (long)quota), instance.Participants.Count);
        return seats >= participants
            ? null
            : new DataWarning
            {
                Code = "fewer-seats-than-participants",
                Count = participants - seats,
                Ids = [],
                Message =
                    $"The teams have {Wording.Count(seats, "seat")} for {Wording.Count(participants, "participant")}, "
                    + $"so at least {Wording.Number(participants - seats)} cannot be placed. Check the quotas.",
            };
    }

    private static IEnumerable<string> TeamsThatNobodyLists(Instance instance, SideView teams)
    {
        // An open list that leaves a team unnamed has not listed it; no list at all is a deliberate "any team".
        var lists = instance.ParticipantLists;
        if (Array.Exists(lists.Shapes, shape => shape.IsOmitted))
        {
            return [];
        }

        var isListed = new bool[instance.Teams.Count];
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            var shape = lists.Shapes[participant];
            for (var entry = lists.Start[participant]; entry < lists.Start[participant + 1]; entry++)
            {
                isListed[lists.Other[entry]] |=
                    lists.Rank[entry] <= shape.TierCount || instance.Rules?.HeldBy(participant).Contains(lists.Other[entry]) == true;
            }

            foreach (var team in instance.Rules?.DeclinedBy(participant) ?? [])
            {
                isListed[team] = true;
            }
        }

        return teams.Where(team => instance.Seats[team] > 0 && !isListed[team]);
    }

    private static DataWarning? OneSidedListings(Instance instance, SideView participants, SideView teams)
    {
        long byParticipants = Enumerable.Range(0, instance.Participants.Count).Sum(participants.CountOneSided);
        var ofTeams = Enumerable.Range(0, instance.Teams.Count).Select(teams.CountOneSided).ToArray();
        for (var team = 0; team < ofTeams.Length && instance.Rules is { } rules && rules.Uses(RuleKinds.Declined); team++)
        {
            ofTeams[team] -= teams.Written(team).Count(participant => rules.HasDeclined(participant, team));
        }

        long byTeams = ofTeams.Sum();
        if (byParticipants + byTeams == 0)
        {
            return null;
        }

        string[] ids =
        [
            .. participants.Where(party => participants.CountOneSided(party) > 0).Concat(teams.Where(party => ofTeams[party] > 0)).Take(MostIds),
        ];
        return new DataWarning
        {
            Code = "one-sided-listing",
            Count = byParticipants + byTeams,
            Ids = ids,
            Message =
                $"Listings that the other side does not return: {Wording.Number(byParticipants)} by participants and {Wording.Number(byTeams)} by teams, "
                + $"such as in the {(ids.Length == 1 ? "list" : "lists")} of {Wording.List(ids.Select(Wording.Quote))}. "
                + "Such a pair is never matched. Some are normal; check that no list was cut short.",
        };
    }

    private static IEnumerable<string> SimilarIds(Roster roster)
    {
        // Most ids are already in loose form, and two of those always differ, so only the others need a table.
        var changed = roster.DeclaredIds.Select(id => (Id: id, Loose: LooseId.Of(id))).Where(id => id.Id != id.Loose);
        foreach (var group in changed.ToLookup(id => id.Loose, id => id.Id))
        {
            IEnumerable<string> alike = roster.Declares(group.Key) ? group.Prepend(group.Key) : group;
            foreach (var id in alike.Skip(1).Any() ? alike : [])
            {
                yield return id;
            }
        }
    }

    public static DataWarning? Report(string code, IEnumerable<string> found, string finding, string advice)
    {
        var all = found.ToList();
        var ids = all.Take(MostIds).ToArray();
        var examples = string.Join(", ", ids.Select(Wording.Quote)) + (all.Count > MostIds ? ", …" : "");
        return all.Count == 0
            ? null
            : new DataWarning
            {
                Code = code,
                Count = all.Count,
                Ids = ids,
                Message = $"{finding}: {Wording.Number(all.Count)} ({examples}). {advice}",
            };
    }

    private sealed class SideView(Roster roster, PreferenceLists lists)
    {
        public IEnumerable<string> Where(Func<int, bool> test) => roster.InSubmittedOrder.Where(test).Select(roster.Id);

        public ReadOnlySpan<int> RanksByOthers(int party) => lists.RankByOther.AsSpan(lists.Start[party]..lists.Start[party + 1]);

        public bool HasRepeat(int party) => lists.Shapes[party].HasRepeat;

        public bool HasEmptyList(int party) => !lists.Shapes[party].IsOmitted && CountWritten(party) == 0;

        public int CountOneSided(int party) => RanksByOthers(party)[..CountWritten(party)].Count(PreferenceLists.Unacceptable);

        public ArraySegment<int> Written(int party) => lists.Of(party)[..CountWritten(party)];

        // Entries that an open list implies come after the written ones.
        private int CountWritten(int party)
        {
            var ranks = lists.Rank.AsSpan(lists.Start[party]..lists.Start[party + 1]);
            return ranks.LastIndexOfAnyExcept(lists.Shapes[party].TierCount + 1) + 1;
        }
    }
}
