namespace MatchingService.Core.Certificates;

/// <summary>What one check found: how many cases break the property, and the first few of them.</summary>
internal sealed class Finding
{
    public const int MostWitnesses = 20;

    private readonly List<Witness> witnesses = [];

    public long Count { get; private set; }

    public bool Holds => Count == 0;

    public IReadOnlyList<Witness> Witnesses => witnesses;

    public bool WantsWitness => witnesses.Count < MostWitnesses;

    /// <summary>One that holds when all of these do.</summary>
    public static Finding AllOf(params IEnumerable<Finding> parts)
    {
        var whole = new Finding();
        foreach (var witness in parts.SelectMany(part => part.Witnesses))
        {
            whole.Add(witness);
        }

        return whole;
    }

    /// <summary>One in which each of these cases breaks the property.</summary>
    public static Finding Of<T>(IEnumerable<T> cases, Func<T, Witness> describe)
    {
        var finding = new Finding();
        foreach (var found in cases)
        {
            finding.Add(finding.WantsWitness ? describe(found) : null);
        }

        return finding;
    }

    /// <summary>Counts a case. Pass null for a witness once <see cref="WantsWitness"/> is false, to save composing it.</summary>
    public void Add(Witness? witness)
    {
        Count++;
        if (witness is not null && WantsWitness)
        {
            witnesses.Add(witness);
        }
    }

    /// <summary>Takes in what another check found.</summary>
    public void Add(Finding other, Func<Witness, Witness> reword)
    {
        Count += other.Count;
        witnesses.AddRange(other.Witnesses.Take(MostWitnesses - witnesses.Count).Select(reword));
    }

    /// <summary>Counts cases for which no witness is wanted any more.</summary>
    public void AddUnwitnessed(long cases) => Count += cases;
}
