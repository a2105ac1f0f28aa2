using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Requests;

namespace MatchingService.Core;

/// <summary>What is done with a request, which decides some of its rules.</summary>
internal enum Purpose
{
    Matching,
    Run,
    Verification,
    Comparison,

    /// <summary>A verification if it has an allocation, and otherwise a matching.</summary>
    Library,
}

/// <summary>A request as it was read, and not yet validated. It takes far less memory than a <see cref="MatchRequest"/>.</summary>
internal sealed class RequestDraft(Purpose purpose, InstanceDraft instance)
{
    private const long MostEntries = 1_000_000_000;

    /// <summary>Every rule that a request must pass. Each adds its faults to the request's.</summary>
    public static IReadOnlyList<Action<RequestDraft>> Rules { get; } =
    [
        .. InstanceRules.All.Select(rule => (Action<RequestDraft>)(request => rule(request.Instance, request.Faults))),
        request => RequestRules.CheckMechanisms(request, request.Instance, request.Faults),
        request => RequestRules.CheckReferences(request, request.Instance, request.Faults),
    ];

    public Purpose Purpose =>
        purpose != Purpose.Library ? purpose
        : Allocation is null ? Purpose.Matching
        : Purpose.Verification;

    public IDeclaredIds Participants => instance.Participants;

    public IDeclaredIds Teams => instance.Teams;

    public MatchOptions Options
    {
        get => instance.Options;
        set => instance.Options = value;
    }

    public Dictionary<string, string?>? Allocation { get; set; }

    /// <summary>For a verification against what a mechanism promises.</summary>
    public bool MustSuitMechanism { get; set; }

    /// <summary>Starts with what had the wrong JSON shape; validation adds the rest.</summary>
    public FaultList Faults { get; } = new();

    /// <summary>Null when the name is unknown.</summary>
    public Mechanism? Mechanism => Options.Mechanism is { } name ? Mechanism.Find(name) : Mechanism.DefaultFor(instance.RulesUsed);

    /// <summary>For the core alone: its type is outside the seam.</summary>
    public InstanceDraft Instance => instance;

    public static RequestDraft Read(ArraySegment<byte> utf8, Purpose purpose, ISizeGuard? guard = null)
    {
        var request = new RequestDraft(purpose, new InstanceDraft());
        new RequestReader(request, request.Instance, utf8, guard).Read();
        return request;
    }

    public static RequestDraft From(MatchRequest request) =>
        new(Purpose.Library, InstanceDraft.From(request)) { Allocation = request.Allocation?.ToDictionary() };

    /// <summary>For the importer, which has checked the ids and lists itself, and can name their cells.</summary>
    public static void CheckOnlyRules(MatchRequest request, FaultList faults)
    {
        // Two tiers of a list show all that these checks ask of it.
        var draft = InstanceDraft.From(
            request with
            {
                Teams = [.. request.Teams.Select(team => team with { Preferences = team.Preferences?.Take(2).Select(_ => (string[])[]).ToArray() })],
                Participants = [.. request.Participants.Select(person => person with { Preferences = null })],
            }
        );
        foreach (var check in RuleChecks.All)
        {
            check(draft, faults);
        }
    }

    /// <summary>For the importer: options that have only criteria and a lottery. Whether they suit the request is checked with that.</summary>
    public static MatchOptions? ReadPolicy(string json, string path, FaultList faults) => PolicyReader.Read(json, path, faults);

    /// <summary>For a caller that has no limits of its own, and does not apply the <see cref="Rules"/> itself.</summary>
    public RequestDraft Checked()
    {
        Rules.ToList().ForEach(rule => rule(this));
        if (instance.CountEntries() > MostEntries)
        {
            Faults.Add(
                "participants",
                $"The lists have over {Wording.Number(MostEntries)} entries, counting those that open lists imply. Shorten them."
            );
        }

        Faults.ThrowIfAny();
        return this;
    }

    public MatchRequest ToRequest() => new DraftRecords(instance).ToRequest() with { Allocation = Allocation };
}
