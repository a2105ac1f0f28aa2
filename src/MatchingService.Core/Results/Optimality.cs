using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Whether best-fit found the best there is. That is the solver's word, and no part of the certificate.</summary>
public sealed record Optimality
{
    /// <summary>Whether no allocation within the rules is better.</summary>
    public required bool Proved { get; init; }

    /// <summary>If not: the first thing in its order of aims that may fall short of the best. Those before it do not.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Aim { get; init; }

    /// <summary>What it reached of that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Reached { get; init; }

    /// <summary>The most by which the best may differ from that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Gap { get; init; }

    /// <summary>The same in a sentence.</summary>
    public required string Message { get; init; }
}
