namespace MatchingService.Core.Criteria;

/// <summary>A criterion, ready to be applied to one instance's facts.</summary>
internal sealed class Step
{
    // No two locations are so far apart.
    private const int BitsOfADistance = 29;

    private readonly FactTable facts;
    private readonly Func<Application, bool>[] tests;
    private readonly Func<Application, decimal?>? measure;

    public Step(Criterion criterion, int number, FactTable facts)
    {
        (this.facts, Number, Name, Conditions, Measure) = (facts, number, criterion.Name, [.. criterion.Conditions], criterion.Measure);
        Kind = criterion switch
        {
            { Require: not null } => StepKind.Require,
            { First: not null } => StepKind.First,
            { Highest: not null } => StepKind.Highest,
            _ => StepKind.Lowest,
        };
        tests = Array.ConvertAll(Conditions, TestOf);
        Fact = Kind == StepKind.Require ? Conditions[0].Bounds?.Fact : Measure?.Fact;
        measure =
            Measure?.Points is { } points ? SumOf(points)
            : Fact is null ? null
            : facts.Lookup(Fact);
        Bits = Kind switch
        {
            StepKind.First => int.Log2(tests.Length) + 1,
            StepKind.Lowest when Fact == FactValue.Distance && !facts.Names.Contains(Fact) => BitsOfADistance,
            _ => null,
        };
    }

    /// <summary>From 1.</summary>
    public int Number { get; }

    public string? Name { get; }

    public StepKind Kind { get; }

    /// <summary>What is required, or the categories.</summary>
    public Condition[] Conditions { get; }

    /// <summary>Of those. Every team that has this step shares them.</summary>
    public string[] InWords => field ??= Array.ConvertAll(Conditions, condition => condition.ToString());

    public Measure? Measure { get; }

    /// <summary>The one fact whose value tells where she stands.</summary>
    public string? Fact { get; }

    /// <summary>How many hold every standing, where those are small whole numbers.</summary>
    public int? Bits { get; }

    public IEnumerable<string> FactsNamed => Measure?.Facts ?? Leaves.Select(leaf => leaf.Fact!);

    /// <summary>Those that are no plain no when she lacks them.</summary>
    public IEnumerable<string> NumbersNeeded =>
        Measure?.Facts.Where(name => name == Fact || name == FactValue.Distance)
        ?? Leaves.Where(leaf => leaf.Bounds is { AtLeast: not null } or { AtMost: not null }).Select(leaf => leaf.Fact!);

    private IEnumerable<Condition> Leaves => Conditions.SelectMany(condition => condition.Leaves());

    public bool Refuses(Application her) => Kind == StepKind.Require && !tests[0](her);

    /// <summary>From 0.</summary>
    public int CategoryOf(Application her)
    {
        var category = 0;
        while (category < tests.Length && !tests[category](her))
        {
            category++;
        }

        return category;
    }

    /// <summary>The lower is ranked higher.</summary>
    public decimal StandingOf(Application her) =>
        Kind switch
        {
            StepKind.First => CategoryOf(her),
            StepKind.Highest => -measure!(her) ?? decimal.MaxValue,
            _ => measure!(her) ?? decimal.MaxValue,
        };

    /// <summary>The same order, for a step that has <see cref="Bits"/>.</summary>
    public int SmallStandingOf(Application her) => Kind == StepKind.First ? CategoryOf(her) : facts.MetresOf(her) ?? (1 << BitsOfADistance) - 1;

    public StepValue Describe(Application her)
    {
        var category = Kind == StepKind.First ? CategoryOf(her) : 0;
        return new StepValue
        {
            Step = Number,
            Name = Name,
            Kind = Kind,
            Category = Kind == StepKind.First ? category + 1 : null,
            Condition = InWords.ElementAtOrDefault(category),
            Fact = Fact,
            Value = measure?.Invoke(her) is { } value ? ExactNumber.Trimmed(value) : null,
            IsInMetres = Fact == FactValue.Distance && facts.IsMeasured(her),
        };
    }

    private Func<Application, bool> TestOf(Condition condition)
    {
        if (condition.Fact is null)
        {
            var parts = condition.Parts.Select(TestOf).ToArray();
            return her =>
            {
                var met = 0;
                while (met < parts.Length && parts[met](her))
                {
                    met++;
                }

                return met == parts.Length;
            };
        }

        if (condition.Bounds is not { } bounds)
        {
            return facts.Affirmation(condition.Fact);
        }

        var (lookup, least, most) = (facts.Lookup(condition.Fact), bounds.AtLeast ?? decimal.MinValue, bounds.AtMost ?? decimal.MaxValue);
        return her => lookup(her) is { } value && value >= least && value <= most;
    }

    private Func<Application, decimal?> SumOf(IReadOnlyDictionary<string, decimal> points)
    {
        var terms = points.Select(term => (Lookup: facts.Lookup(term.Key), Weight: term.Value)).ToArray();
        return her =>
        {
            var sum = 0m;
            foreach (var (lookup, weight) in terms)
            {
                sum += (lookup(her) ?? 0) * weight;
            }

            return sum;
        };
    }
}
