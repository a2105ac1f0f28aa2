using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Requests;

/// <summary>What a route does with a request, which decides some of its rules.</summary>
internal enum Purpose
{
    Matching,
    Run,
    Verification,
    Comparison,
}

/// <summary>A request as it was read, and not yet validated.</summary>
internal sealed class RequestDraft(Purpose purpose)
{
    public Purpose Purpose => purpose;

    public InstanceDraft Instance { get; } = new();

    public string? MechanismName { get; set; }

    /// <summary>Null stands for an element that could not be read.</summary>
    public List<string?> Explain { get; } = [];

    /// <summary>The names of the mechanisms to compare, if given; null as in <see cref="Explain"/>.</summary>
    public List<string?>? Compare { get; set; }

    public Dictionary<string, string?>? Allocation { get; set; }

    /// <summary>Starts with what had the wrong JSON shape; validation adds the rest.</summary>
    public FaultList Faults { get; } = new();

    /// <summary>Ids outside the instance, which also take memory.</summary>
    public int OtherIds => Explain.Count + (Compare?.Count ?? 0) + (Allocation?.Count ?? 0);

    /// <summary>Parties that have rules, and the tags, reserves and ids in those.</summary>
    public long RuleItems { get; set; }

    /// <summary>Null when the name is unknown.</summary>
    public Mechanism? Mechanism => MechanismName is null ? Mechanism.DefaultFor(Instance.RulesUsed) : Mechanism.Find(MechanismName);
}
