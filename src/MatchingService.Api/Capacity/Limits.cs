using System.ComponentModel.DataAnnotations;
using MatchingService.Core;
using MatchingService.Tables.Import;

namespace MatchingService.Api.Capacity;

/// <summary>The <c>Limits</c> settings. docs/operations.md describes each.</summary>
internal sealed class Limits
{
    public const string Section = "Limits";

    [Range(1, 2_000_000_000)]
    public int MaxBodyBytes { get; set; } = 512 * 1024 * 1024;

    [Range(1, 100_000_000)]
    public int MaxParticipants { get; set; } = 2_000_000;

    [Range(1, 100_000_000)]
    public int MaxTeams { get; set; } = 100_000;

    [Range(1, 1_000_000_000)]
    public int MaxListEntries { get; set; } = 10_000_000;

    [Range(1, 1_000_000_000)]
    public int MaxRunListEntries { get; set; } = 50_000_000;

    [Range(1, ISizeGuard.LongestIdEver)]
    public int MaxIdLength { get; set; } = 200;

    [Range(1, 500_000_000)]
    public int MaxImportBytes { get; set; } = 128 * 1024 * 1024;

    [Range(1, 2_000_000_000)]
    public int MaxImportUnpackedBytes { get; set; } = 512 * 1024 * 1024;

    [Range(1, 1_000_000_000)]
    public int MaxImportCells { get; set; } = 30_000_000;

    [Range(0.001, 1_000_000)]
    public double MaxSolveSeconds { get; set; } = 600;

    /// <summary>Twice the cores, so that a few long solves do not shut out the short ones.</summary>
    [Range(1, 10_000)]
    public int MaxConcurrentSolves { get; set; } = 2 * Environment.ProcessorCount;

    [Range(0, 1_000_000)]
    public int MaxWaitingSolves { get; set; } = 256;

    /// <summary>The rest of the heap is for the framework and for garbage not yet collected.</summary>
    [Range(1, long.MaxValue)]
    public long MaxMemoryBytes { get; set; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 10 * 6;

    /// <summary>Applies only where the credentials admit several owners.</summary>
    [Range(0.01, 1)]
    public double MaxOwnerMemoryShare { get; set; } = 0.75;

    [Range(0.001, 1_000_000)]
    public double MaxSecondsPerUploadedMegabyte { get; set; } = 60;

    public ImportBudget ForImport(MemoryLease lease, CancellationToken cancellation) =>
        new()
        {
            MaxCells = MaxImportCells,
            MaxUnpackedBytes = MaxImportUnpackedBytes,
            MaxIdLength = MaxIdLength,
            MaxListEntries = MaxRunListEntries,
            Reserve = lease.Grow,
            Cancellation = cancellation,
        };
}
