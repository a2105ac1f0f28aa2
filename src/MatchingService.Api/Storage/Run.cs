using System.Text.Json.Serialization;

namespace MatchingService.Api.Storage;

/// <summary>Where a run stands. The last three are final.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<RunStatus>))]
internal enum RunStatus
{
    [JsonStringEnumMemberName("queued")]
    Queued,

    [JsonStringEnumMemberName("running")]
    Running,

    [JsonStringEnumMemberName("succeeded")]
    Succeeded,

    [JsonStringEnumMemberName("failed")]
    Failed,

    [JsonStringEnumMemberName("cancelled")]
    Cancelled,
}

/// <summary>A stored run, without its bodies. Times are UTC.</summary>
internal sealed class Run
{
    public Guid Id { get; init; }

    public required string Owner { get; init; }

    public string? Label { get; init; }

    /// <summary>The run that this revises. No key binds it, so that the parent can be erased.</summary>
    public Guid? ParentId { get; init; }

    public string? Note { get; init; }

    /// <summary>Null in runs of the first schema.</summary>
    public string? CreatedBy { get; init; }

    /// <summary>A revision's warnings, as JSON.</summary>
    public string? Warnings { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>Of the request's bytes, to tell a retry from another request under the same key.</summary>
    public required string RequestSha256 { get; init; }

    public required string Mechanism { get; init; }

    public int Participants { get; init; }

    public int Teams { get; init; }

    public RunStatus Status { get; set; }

    public string? Stage { get; set; }

    public double Progress { get; set; }

    public int Attempts { get; set; }

    /// <summary>Names the attempt that may still write. One that was given up for dead, and is not, finds another value here and stops.</summary>
    public Guid? CurrentAttempt { get; set; }

    public string? Error { get; set; }

    public int? Placed { get; set; }

    public string? InstanceSha256 { get; set; }

    public string? AllocationSha256 { get; set; }

    public string? EngineVersion { get; set; }

    public DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; set; }

    public DateTime? FinishedAt { get; set; }
}
