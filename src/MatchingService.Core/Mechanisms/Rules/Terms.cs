using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>What the loop for minimums changes between one solve and the next.</summary>
/// <param name="Quotas">For each team; 0 once it is closed.</param>
/// <param name="HeldAt">As in <see cref="RuleBook"/>, with the drafted too.</param>
/// <param name="RankToBeat">For each participant: she moves only to a team that she ranks strictly better than this.</param>
internal sealed record Terms(int[] Quotas, int[] HeldAt, int[] RankToBeat)
{
    private const int Unbeatable = 0;

    public static Terms Of(Instance instance)
    {
        var rules = instance.Rules!;
        int RankToBeat(int participant) =>
            rules.HeldAt[participant] switch
            {
                RuleBook.None => PreferenceLists.Unacceptable,
                _ when rules.IsPinned[participant] => Unbeatable,
                var held => instance.ParticipantLists.RankOf(participant, held),
            };
        return new([.. instance.Seats], [.. rules.HeldAt], [.. Enumerable.Range(0, rules.HeldAt.Length).Select(RankToBeat)]);
    }

    public Terms Copy() => new([.. Quotas], [.. HeldAt], [.. RankToBeat]);

    public bool IsPinned(int participant) => RankToBeat[participant] == Unbeatable;

    /// <summary>Whether the place that she holds, if any, lets her have a team that she ranks so.</summary>
    public bool MayTake(int participant, int team, int herRank) => herRank < RankToBeat[participant] || HeldAt[participant] == team;

    public void Pin(int participant, int team) => (HeldAt[participant], RankToBeat[participant]) = (team, Unbeatable);
}
