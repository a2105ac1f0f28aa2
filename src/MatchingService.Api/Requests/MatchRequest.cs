using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;

namespace MatchingService.Api.Requests;

// These records are the request as the OpenAPI document describes it and as an import writes it.
// Reading does not go through them: see RequestReader.

/// <summary>Both sides' preferences. Field names match in any letter case; an unknown field is refused.</summary>
internal record MatchRequest
{
    /// <summary>At least one. Either every team has a quota, or none has.</summary>
    [JsonPropertyOrder(-2)]
    public required IReadOnlyList<TeamInput> Teams { get; init; }

    /// <summary>At least one.</summary>
    [JsonPropertyOrder(-1)]
    public required IReadOnlyList<ParticipantInput> Participants { get; init; }

    /// <summary>Limits that several teams share.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CapInput>? Caps { get; init; }

    /// <summary>People who rank outcomes together. They have no preferences of their own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LinkInput>? Linked { get; init; }

    /// <summary>How to solve it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MatchOptions? Options { get; init; }
}

/// <summary>A request together with an allocation made anywhere.</summary>
internal sealed record VerificationRequest : MatchRequest
{
    /// <summary>Participant ids with their team ids. Null, or no entry, means unplaced, which needs quotas.</summary>
    public required IReadOnlyDictionary<string, string?> Allocation { get; init; }
}

/// <summary>A request as an import makes it.</summary>
internal sealed record ImportedRequest : MatchRequest
{
    /// <summary>Present when the import was given one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string?>? Allocation { get; init; }
}

/// <summary>What has an id and a list.</summary>
internal abstract record PartyInput
{
    /// <summary>Non-empty text, compared exactly. An integer is read as its digits.</summary>
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    /// <summary>For display only.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>Tiers of the other side's ids, best first. Omitted or null: indifferent among everyone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Tier>? Preferences { get; init; }

    /// <summary>With quotas, ties everyone unlisted in one more tier instead of refusing them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? AcceptsUnlisted { get; init; }
}

/// <summary>A student, resident or anyone else who is placed in at most one team.</summary>
internal sealed record ParticipantInput : PartyInput
{
    /// <summary>What makes her eligible for reserved seats. Up to 50, compared exactly.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>The id of the team in which she is placed, whatever either list says.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Pinned { get; init; }

    /// <summary>The id of the team in which she holds a seat. She gives it up only for one that she likes better.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Current { get; init; }

    /// <summary>She answered late or never, and comes after all who did not.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Late { get; init; }
}

/// <summary>A school, hospital or project that takes participants.</summary>
internal record TeamInput : PartyInput
{
    /// <summary>The most members it takes; 0 is valid. With no quotas at all, everyone is placed and sizes differ by at most one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [Range(0, int.MaxValue)]
    public int? Quota { get; init; }

    /// <summary>Seats for holders of a tag, handed out in this order. Up to 20.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveInput>? Reserves { get; init; }

    /// <summary>The fewest members that it must have. People are drafted to it, unless it is optional.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [Range(0, int.MaxValue)]
    public int? Minimum { get; init; }

    /// <summary>Short of its minimum, it closes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Optional { get; init; }
}

/// <summary>Some of a team's seats, kept for participants who hold a tag. Those that no holder wants are open to all.</summary>
internal sealed record ReserveInput
{
    /// <summary>Whom they are for.</summary>
    public required string Tag { get; init; }

    /// <summary>How many.</summary>
    [Range(0, int.MaxValue)]
    public required int Seats { get; init; }
}

/// <summary>A limit on what some teams take together. Its preferences rank participants, when it is shared by ranking.</summary>
internal sealed record CapInput : PartyInput
{
    /// <summary>The ids of its teams. A team is in at most one cap.</summary>
    public required IReadOnlyList<string> Teams { get; init; }

    /// <summary>The most that they take together.</summary>
    [Range(0, int.MaxValue)]
    public required int Quota { get; init; }

    /// <summary>By ranking unless given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CapSharing? Sharing { get; init; }
}

/// <summary>A couple, siblings or friends. They get one of their choices, or all stay unplaced.</summary>
internal sealed record LinkInput
{
    /// <summary>The ids of two to six people.</summary>
    public required IReadOnlyList<string> Participants { get; init; }

    /// <summary>Up to 2,000, best first. Each has a team id, or null for no place, for each of them in turn.</summary>
    public required IReadOnlyList<IReadOnlyList<string?>> Choices { get; init; }
}

/// <summary>How to solve a request.</summary>
internal sealed record MatchOptions
{
    /// <summary>The default is two-sided-fair or, where a cap has preferences or people are linked, deferred-acceptance.</summary>
    public string? Mechanism { get; init; }

    /// <summary>Draws the orders that settle ties, so that row order does not matter. Without it they are as submitted.</summary>
    public string? LotterySeed { get; init; }

    /// <summary>Ids of the participants whose outcome to explain.</summary>
    public IReadOnlyList<string>? Explain { get; init; }

    /// <summary>For a comparison: the mechanisms to set beside the default. Without it, those of the first five that apply.</summary>
    public IReadOnlyList<string>? Compare { get; init; }

    /// <summary>Minimum unless given.</summary>
    public ReservePolicy? Reserves { get; init; }
}

/// <summary>One id, or an array of tied ids. With quotas, null in the last tier means "no better than staying unplaced" or "than an empty seat".</summary>
[JsonConverter(typeof(Writer))]
internal readonly record struct Tier(IReadOnlyList<string?> Ids)
{
    private sealed class Writer : JsonConverter<Tier>
    {
        public override Tier Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Tier value, JsonSerializerOptions options)
        {
            if (value.Ids is [var only])
            {
                writer.WriteStringValue(only);
            }
            else
            {
                JsonSerializer.Serialize(writer, value.Ids, options);
            }
        }
    }
}
