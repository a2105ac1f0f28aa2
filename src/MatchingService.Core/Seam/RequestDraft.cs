using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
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

    /// <summary>Each person's teams, in the order of her picks.</summary>
    public Dictionary<string, string[]>? Allocation { get; set; }

    public bool HasSeveralPlaces => instance.RulesUsed.HasFlag(RuleKinds.Places);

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

    public static RequestDraft From(MatchRequest request)
    {
        var draft = new RequestDraft(Purpose.Library, InstanceDraft.From(request)) { Allocation = AllocationOf(request) };
        if (request is { Allocation: not null, Timetables: not null })
        {
            draft.Faults.Add(Field.Allocation, "The request has both an allocation and timetables. Keep one of the two.");
        }

        return draft;
    }

    public static Dictionary<string, string[]>? AllocationOf(MatchRequest request) =>
        request.Timetables is { } several ? GivenPlaces.Of(several)
        : request.Allocation is { } single ? GivenPlaces.Of(single)
        : null;

    /// <summary>For the importer, which has checked the ids and lists itself, and can name their cells.</summary>
    /// <returns>The rules for which best-fit must be named, where the request names no mechanism. Otherwise null.</returns>
    public static string? CheckOnlyRules(MatchRequest request, FaultList faults)
    {
        // Two tiers of a list show all that these checks ask of it.
        var draft = InstanceDraft.From(
            request with
            {
                Teams = [.. request.Teams.Select(team => team with { Preferences = team.Preferences?.Take(2).Select(_ => (string[])[]).ToArray() })],
                Participants = [.. request.Participants.Select(person => person with { Preferences = null })],
            }
        );
        var rules = draft.Options.Mechanism is null && !draft.IsForBestFit ? CombinationChecks.NameAnyThatIsMeant(draft) : null;
        draft.Options = rules is null ? draft.Options : draft.Options with { Mechanism = Mechanism.BestFitName };
        foreach (var check in RuleChecks.All.Append(PlaceChecks.Run))
        {
            check(draft, faults);
        }

        return rules;
    }

    public IEnumerable<Team> TeamsWithRules => instance.Teams.With<Team>().Select(team => team.Fields with { Id = instance.Teams.IdOf(team.Row) });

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

    public MatchRequest ToRequest() => WithAllocation(new DraftRecords(instance).ToRequest(), Allocation);

    /// <summary>As timetables only where someone has several teams.</summary>
    public static MatchRequest WithAllocation(MatchRequest request, Dictionary<string, string[]>? places) =>
        places?.Values.Any(teams => teams.Length > 1) == true
            ? request with
            {
                Timetables = places.ToDictionary(own => own.Key, IReadOnlyList<string> (own) => own.Value),
            }
            : request with
            {
                Allocation = places?.ToDictionary(own => own.Key, own => own.Value.FirstOrDefault()),
            };
}
