using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Rounds;

/// <summary>As <see cref="PlaceChanges"/>, where either round has several places. Each place that differs has a row.</summary>
internal static class TimetableChanges
{
    public static IEnumerable<PlaceChange> Between(IAllocation older, IAllocation newer)
    {
        var (before, now) = (older.Instance.Participants, newer.Instance.Participants);
        var stayingOrNew = now.InSubmittedOrder.SelectMany(person => ChangesOf(older, before.IndexOf(now.Id(person)), newer, person));
        var gone = before.InSubmittedOrder.Where(person => !now.Declares(before.Id(person)));
        return stayingOrNew.Concat(
            gone.SelectMany(
                person => TeamsOf(older, person).DefaultIfEmpty(),
                (person, team) => PlaceChanges.Change(before, person, team, null, Effect.Removed)
            )
        );
    }

    private static string[] TeamsOf(IAllocation allocation, int person) => allocation.Instance.Teams.Ids(allocation.TeamsOf(person));

    private static IEnumerable<PlaceChange> ChangesOf(IAllocation older, int earlier, IAllocation newer, int person)
    {
        var (people, has) = (newer.Instance.Participants, TeamsOf(newer, person));
        if (earlier < 0)
        {
            return has.DefaultIfEmpty().Select(team => PlaceChanges.Change(people, person, null, team, Effect.Added));
        }

        // A team that is gone is on nobody's newer list, and losing it would count as a gain.
        var had = TeamsOf(older, earlier);
        var (judge, she) = Array.TrueForAll(had, newer.Instance.Teams.Declares) ? (newer.Instance, person) : (older.Instance, earlier);
        long CostOf(string[] teams) =>
            Timetables.CostOf(
                teams.Select(team =>
                    judge.Teams.IndexOf(team) is var index and >= 0
                        ? judge.RankOfPlace(she, index)
                        : newer.Instance.RankOfPlace(person, newer.Instance.Teams.IndexOf(team))
                )
            );
        var effect = PlaceChanges.EffectOf(CostOf(has).CompareTo(CostOf(had)));

        // A place is set beside the one that took over its time, where there is such a one.
        string[] TimesOf(IAllocation round, string team) => round.Instance.Places?.TimeNamesOf(round.Instance.Teams.IndexOf(team)) ?? [];
        var (lost, gained, pairs) = (had.Except(has).ToList(), has.Except(had).ToList(), new List<(string? From, string? To)>());
        foreach (var team in lost.ToArray())
        {
            if (gained.Find(other => TimesOf(newer, other).Intersect(TimesOf(older, team)).Any()) is { } successor)
            {
                pairs.Add((team, successor));
                lost.Remove(team);
                gained.Remove(successor);
            }
        }

        pairs.AddRange(
            Enumerable.Range(0, Math.Max(lost.Count, gained.Count)).Select(k => (lost.ElementAtOrDefault(k), gained.ElementAtOrDefault(k)))
        );
        return pairs.Select(pair => PlaceChanges.Change(people, person, pair.From, pair.To, effect));
    }
}
