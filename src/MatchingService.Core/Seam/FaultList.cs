namespace MatchingService.Core;

/// <summary>Counts every fault and keeps the first hundred, so that a million mistakes cost little more than one.</summary>
internal sealed class FaultList
{
    public const int MostListed = 100;

    private readonly List<InputFault> listed = [];

    // A suggestion compares with every known id. With millions of ids, only the first few faults get one.
    private long comparisonsLeft = 3_000_000;

    public IReadOnlyList<InputFault> Listed => listed;

    public long Total { get; private set; }

    public bool IsFull => Total >= MostListed;

    public void Add(string path, string message)
    {
        if (++Total <= MostListed)
        {
            listed.Add(new InputFault(path, message));
        }
    }

    /// <summary>Counts a fault whose text would be thrown away. When this returns false, <see cref="Add"/> the fault instead.</summary>
    public bool TryCountOnly()
    {
        if (!IsFull)
        {
            return false;
        }

        Total++;
        return true;
    }

    public void ThrowIfAny()
    {
        if (Total > 0)
        {
            throw BadInput.With(listed, Total);
        }
    }

    /// <summary>"'x', which is not a team. Did you mean 'y'?"</summary>
    public string DescribeUnknown(string id, IDeclaredIds side, IDeclaredIds opposite, string? fix = null)
    {
        fix ??= $"Correct it, or add it to the {side.Kind.Field}.";
        if (comparisonsLeft > 0)
        {
            comparisonsLeft -= side.Count;
            if (NearestName.Among(side.DeclaredIds, id) is { } nearest)
            {
                fix = $"Did you mean {Wording.Quote(nearest)}?";
            }
        }

        var mixUp = opposite.Declares(id) ? $" but a {opposite.Kind.Noun}" : "";
        return $"{Wording.Quote(id)}, which is not a {side.Kind.Noun}{mixUp}. {fix}";
    }
}
