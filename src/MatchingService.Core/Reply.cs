using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>A participant's answer to the place that she was given.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Reply>))]
public enum Reply
{
    /// <summary>She keeps it until she gets a better one.</summary>
    [JsonStringEnumMemberName("accept-and-wait")]
    AcceptAndWait,

    /// <summary>She keeps it, and stops waiting for better ones.</summary>
    [JsonStringEnumMemberName("accept")]
    Accept,

    /// <summary>She gives it up, with whatever she likes no better, and waits for better ones.</summary>
    [JsonStringEnumMemberName("decline-and-wait")]
    DeclineAndWait,

    /// <summary>She gives it up, and stops waiting. She stays in the run, unplaced.</summary>
    [JsonStringEnumMemberName("decline")]
    Decline,
}
