namespace MatchingService.Core.Criteria;

/// <summary>
/// One list of steps, ready for many applicants. Categories and measured distances are small whole numbers, so the leading
/// steps of those kinds are worked out as one key, a person at a time, while her facts are in the cache.
/// </summary>
internal sealed class Ranking
{
    public const long Refused = -1;

    private readonly Step[] requirements;
    private readonly Step[] inKey;
    private readonly Func<Application, bool>[] hasNumber;

    public Ranking(IReadOnlyList<Criterion> criteria, FactTable facts)
    {
        Steps = [.. criteria.Select((criterion, index) => new Step(criterion, index + 1, facts))];
        requirements = Array.FindAll(Steps, step => step.Kind == StepKind.Require);
        var (ordering, bits) = (Steps.Except(requirements).ToList(), 0);
        inKey = [.. ordering.TakeWhile(step => step.Bits is { } own && (bits += own) < 63)];
        AfterKey = [.. ordering.Skip(inKey.Length)];
        hasNumber = [.. Steps.SelectMany(step => step.NumbersNeeded).Distinct().Select(facts.Presence)];
    }

    public Step[] Steps { get; }

    /// <summary>The steps that order, and that the key leaves out.</summary>
    public Step[] AfterKey { get; }

    /// <summary>The lower is ranked higher, unless it is <see cref="Refused"/>.</summary>
    public long KeyOf(Application her)
    {
        foreach (var step in requirements)
        {
            if (step.Refuses(her))
            {
                return Refused;
            }
        }

        var key = 0L;
        foreach (var step in inKey)
        {
            key = (key << step.Bits!.Value) + step.SmallStandingOf(her);
        }

        return key;
    }

    /// <summary>Whether she lacks a number that a step needs.</summary>
    public bool FindsLacking(Application her)
    {
        foreach (var has in hasNumber)
        {
            if (!has(her))
            {
                return true;
            }
        }

        return false;
    }
}
