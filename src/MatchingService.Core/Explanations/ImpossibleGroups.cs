using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>Finds people who are kept together, directly or through others, and whom no team could take.</summary>
internal static class ImpossibleGroups
{
    public static DataWarning? In(Instance instance)
    {
        if (instance.Rules is not { Together: [_, ..] } rules)
        {
            return null;
        }

        var leader = Enumerable.Range(0, instance.Participants.Count).ToArray();
        int LeaderOf(int person)
        {
            while (leader[person] != person)
            {
                person = leader[person] = leader[leader[person]];
            }

            return person;
        }

        Array.ForEach(rules.Together, group => Array.ForEach(group, member => leader[LeaderOf(member)] = LeaderOf(group[0])));
        var divided = rules.Apart.SelectMany(group => group.CountBy(LeaderOf).Where(same => same.Value > 1)).Select(same => same.Key).ToHashSet();
        var impossible = rules
            .Together.SelectMany(group => group)
            .Distinct()
            .GroupBy(LeaderOf)
            .Where(whole => divided.Contains(whole.Key) || !HaveATeam(instance, [.. whole]));
        return DataWarnings.Report(
            "together-impossible",
            impossible.SelectMany(whole => whole).Select(instance.Participants.Id),
            "People who are to be kept together, and so cannot be placed",
            "Some of them are also kept apart, or no team is open to them all and large enough. Groups that share a person count as one."
        );
    }

    private static bool HaveATeam(Instance instance, int[] people)
    {
        var lists = instance.ParticipantLists;
        return people
            .SelectMany(person => Enumerable.Range(lists.Start[person], lists.Of(person).Count))
            .Where(entry => lists.RankByOther[entry] != PreferenceLists.Unacceptable)
            .CountBy(entry => lists.Other[entry])
            .Any(team => team.Value == people.Length && instance.Seats[team.Key] >= people.Length);
    }
}
