using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Api.Hosting;
using MatchingService.Api.Security;
using MatchingService.Api.Storage;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>A stored run. Times are UTC.</summary>
internal sealed record RunInfo
{
    /// <summary>Its id.</summary>
    public required Guid Id { get; init; }

    /// <summary>Where it stands.</summary>
    public required RunStatus Status { get; init; }

    /// <summary>While it is running: read, solve or certify.</summary>
    public required string? Stage { get; init; }

    /// <summary>A rough share of the work done, from 0 to 1.</summary>
    public required double Progress { get; init; }

    /// <summary>Why it failed or, while it is queued, what keeps its result from being stored.</summary>
    public required string? Error { get; init; }

    /// <summary>The label that it was submitted with.</summary>
    public required string? Label { get; init; }

    /// <summary>For a revision: the run that it was made from, which may since have been deleted.</summary>
    public Guid? Parent { get; init; }

    /// <summary>For a revision: why it was made.</summary>
    public string? Note { get; init; }

    /// <summary>Who submitted it: the key's name, or the token's subject.</summary>
    public string? CreatedBy { get; init; }

    /// <summary>For a revision: what to check in it. The data's own warnings are in the result.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DataWarning>? Warnings { get; init; }

    /// <summary>The mechanism's name.</summary>
    public required string Mechanism { get; init; }

    /// <summary>How many participants the request has.</summary>
    public required int Participants { get; init; }

    /// <summary>How many teams.</summary>
    public required int Teams { get; init; }

    /// <summary>Once it has succeeded: how many were placed.</summary>
    public required int? Placed { get; init; }

    /// <summary>Once it has succeeded: as in the certificate.</summary>
    public required string? InstanceSha256 { get; init; }

    /// <summary>Once it has succeeded: as in the certificate.</summary>
    public required string? AllocationSha256 { get; init; }

    /// <summary>Once it has succeeded: the version that computed it.</summary>
    public required string? EngineVersion { get; init; }

    /// <summary>How often it was started, not counting starts that an orderly shutdown interrupted.</summary>
    public required int Attempts { get; init; }

    /// <summary>When it was accepted.</summary>
    public required DateTime CreatedAt { get; init; }

    /// <summary>When its latest attempt started.</summary>
    public required DateTime? StartedAt { get; init; }

    /// <summary>When it succeeded, failed or was cancelled.</summary>
    public required DateTime? FinishedAt { get; init; }

    public static RunInfo Of(Run run) =>
        new()
        {
            Id = run.Id,
            Status = run.Status,
            Stage = run.Status == RunStatus.Running ? run.Stage : null,
            Progress = run.Progress,
            Error = run.Error,
            Label = run.Label,
            Parent = run.ParentId,
            Note = run.Note,
            CreatedBy = run.CreatedBy ?? Owners.NameOf(run.Owner),
            Warnings = run.Warnings is null ? null : JsonSerializer.Deserialize<DataWarning[]>(run.Warnings, ApiJson.Options),
            Mechanism = run.Mechanism,
            Participants = run.Participants,
            Teams = run.Teams,
            Placed = run.Placed,
            InstanceSha256 = run.InstanceSha256,
            AllocationSha256 = run.AllocationSha256,
            EngineVersion = run.EngineVersion,
            Attempts = run.Attempts,
            CreatedAt = run.CreatedAt,
            StartedAt = run.StartedAt,
            FinishedAt = run.FinishedAt,
        };
}

/// <summary>One page of the caller's runs, newest first.</summary>
internal sealed record RunPage
{
    /// <summary>The runs on this page.</summary>
    public required IReadOnlyList<RunInfo> Items { get; init; }

    /// <summary>This page's number, from 1.</summary>
    public required int Page { get; init; }

    /// <summary>The most runs on a page.</summary>
    public required int PageSize { get; init; }

    /// <summary>The runs on all pages.</summary>
    public required int Total { get; init; }
}
