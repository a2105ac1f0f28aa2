using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>What the loop for minimums changes between one solve and the next.</summary>
/// <param name="Quotas">For each team; 0 once it is closed.</param>
/// <param name="HeldAt">As in <see cref="RuleBook"/>, with the drafted too.</param>
/// <param name="IsPinned">Likewise.</param>
internal sealed record Terms(int[] Quotas, int[] HeldAt, bool[] IsPinned)
{
    public static Terms Of(Instance instance) => new Terms(instance.Seats, instance.Rules!.HeldAt, instance.Rules.IsPinned).Copy();

    public Terms Copy() => new([.. Quotas], [.. HeldAt], [.. IsPinned]);
}
