using System.Text.Json;

namespace MatchingService.Core.Instances.Rules;

/// <summary>The rules that an instance uses, or that a mechanism takes.</summary>
[Flags]
internal enum RuleKinds
{
    None = 0,
    Pinned = 1,
    Current = 2,
    Late = 4,
    Reserves = 8,
    Caps = 16,
    CapPreferences = 32,
    Minimum = 64,
    Optional = 128,
    Linked = 256,
    Declined = 512,
    TakesEmptySeat = 1024,

    /// <summary>Someone may have more than one.</summary>
    Places = 2048,
    Mix = 1 << 12,
    Apart = 1 << 13,
    Together = 1 << 14,
    CapMostTeams = 1 << 15,
    CapMinimum = 1 << 16,

    /// <summary>Rules that other mechanisms take, in a way in which they do not: see <see cref="CombinationChecks"/>.</summary>
    Combined = 1 << 17,
    OnlyBestFit = Mix | Apart | Together | CapMostTeams | CapMinimum | Combined,
    Usual = Mix - 1,
}

internal static class RuleNames
{
    /// <summary>Each as its field in a request.</summary>
    public static string[] Names(this RuleKinds kinds) =>
        [
            .. Enum.GetValues<RuleKinds>()
                .Where(kind => int.IsPow2((int)kind) && kinds.HasFlag(kind))
                .Select(kind => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString()))
                .Select(name =>
                    name switch
                    {
                        "combined" => "rules that are combined in this way",
                        ['c', 'a', 'p', not 's', ..] => $"caps.{JsonNamingPolicy.CamelCase.ConvertName(name[3..])}",
                        _ => name,
                    }
                ),
        ];
}
