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
    All = 4095,
}

internal static class RuleNames
{
    /// <summary>Each as its field in a request.</summary>
    public static string[] Names(this RuleKinds kinds) =>
        [
            .. Enum.GetValues<RuleKinds>()
                .Where(kind => int.IsPow2((int)kind) && kinds.HasFlag(kind))
                .Select(kind => kind == RuleKinds.CapPreferences ? "caps.preferences" : JsonNamingPolicy.CamelCase.ConvertName(kind.ToString())),
        ];
}
