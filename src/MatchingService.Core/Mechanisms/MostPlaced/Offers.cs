using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.MostPlaced;

/// <summary>
/// The seats that each participant may take, with costs whose least sum is the best score: held places, then minimums,
/// then how many are placed and the sum of their ranks, and then the same for the late. Each weight exceeds all that one
/// chain of moves can change in those after it.
/// </summary>
internal sealed class Offers
{
    public Offers(Instance instance, Terms? terms)
    {
        var (lists, rules) = (instance.ParticipantLists, instance.Rules);
        var chain = 1L + lists.Shapes.Select(shape => shape.TierCount + 1L).OrderDescending().Take(instance.Teams.Count + 2).Sum();
        var perRank = rules?.Uses(RuleKinds.Late) == true ? 4 * chain : 1;
        var perPerson = checked(2 * perRank * chain);
        MinimumCost = checked(-4 * perPerson);
        (Start, Team, Cost) = (new int[lists.PartyCount + 1], new int[lists.EntryCount], new long[lists.EntryCount]);
        for (int participant = 0, count = 0; participant < lists.PartyCount; Start[++participant] = count)
        {
            var held = terms?.HeldAt[participant] ?? RuleBook.None;
            var (gain, weight) = rules?.IsLate(participant) == true ? (chain, 1) : (perPerson, perRank);
            gain += held == RuleBook.None ? 0 : checked(-4 * MinimumCost);
            for (var entry = lists.Start[participant]; entry < lists.Start[participant + 1]; entry++)
            {
                if (
                    lists.RankByOther[entry] != PreferenceLists.Unacceptable
                    && terms?.MayTake(participant, lists.Other[entry], lists.Rank[entry]) != false
                )
                {
                    (Team[count], Cost[count]) = (lists.Other[entry], (weight * lists.Rank[entry]) - gain);
                    count++;
                }
            }
        }
    }

    /// <summary>For each participant, her first offer; one more element ends the last.</summary>
    public int[] Start { get; }

    public int[] Team { get; }

    public long[] Cost { get; }

    /// <summary>Of filling a seat that a team needs for its minimum.</summary>
    public long MinimumCost { get; }
}
