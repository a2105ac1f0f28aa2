namespace MatchingService.Core.Instances.Rules;

/// <summary>The rule fields of one participant, team or cap, as submitted. In a list, null stands for what the reader has already reported.</summary>
internal sealed class PartyRules
{
    public const int MostTags = 50;
    public const int MostReserves = 20;

    public IReadOnlyList<string?> Tags { get; set; } = [];

    public string? Pinned { get; set; }

    public string? Current { get; set; }

    public bool IsLate { get; set; }

    public IReadOnlyList<Reserve?> Reserves { get; set; } = [];

    public int? Minimum { get; set; }

    public bool IsOptional { get; set; }

    /// <summary>A cap's teams.</summary>
    public IReadOnlyList<string?> Teams { get; set; } = [];

    public CapSharing Sharing { get; set; }

    /// <summary>The team that must keep her.</summary>
    public string? HeldAt => Pinned ?? Current;

    public RuleKinds Kinds =>
        (Pinned is null ? 0 : RuleKinds.Pinned)
        | (Current is null ? 0 : RuleKinds.Current)
        | (IsLate ? RuleKinds.Late : 0)
        | (Reserves.Count == 0 ? 0 : RuleKinds.Reserves)
        | (Minimum > 0 ? RuleKinds.Minimum : 0)
        | (IsOptional ? RuleKinds.Optional : 0);

    // A library user's null is no fault that anyone has reported, so it becomes an empty text, which is one.
    public static PartyRules? Of(Participant person) =>
        person is { Tags: null, Pinned: null, Current: null, Late: false }
            ? null
            : new()
            {
                Tags = [.. (person.Tags ?? []).Select(tag => tag ?? "")],
                Pinned = person.Pinned,
                Current = person.Current,
                IsLate = person.Late,
            };

    public static PartyRules? Of(Team team) =>
        team is { Reserves: null, Minimum: null, Optional: false }
            ? null
            : new()
            {
                Reserves = [.. (team.Reserves ?? []).Select(reserve => reserve ?? new Reserve("", 0))],
                Minimum = team.Minimum,
                IsOptional = team.Optional,
            };

    public static PartyRules Of(Cap cap) => new() { Teams = [.. (cap.Teams ?? []).Select(team => team ?? "")], Sharing = cap.Sharing };
}
