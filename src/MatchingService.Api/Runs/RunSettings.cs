using System.ComponentModel.DataAnnotations;

namespace MatchingService.Api.Runs;

/// <summary>The <c>Runs</c> settings. docs/operations.md describes each.</summary>
internal sealed class RunSettings
{
    public const string Section = "Runs";

    /// <summary>0 makes a node that takes and serves runs, and leaves solving them to others.</summary>
    [Range(0, 1_000)]
    public int Workers { get; set; } = Environment.ProcessorCount;

    [Range(1, 1_000_000)]
    public int MaxUnfinished { get; set; } = 1_000;
}
