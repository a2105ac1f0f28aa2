using System.ComponentModel.DataAnnotations;

namespace MatchingService.Api.Storage;

/// <summary>The <c>Storage</c> settings. docs/operations.md describes each.</summary>
internal sealed class StorageSettings
{
    public const string Section = "Storage";

    public string? Directory { get; set; }

    public string? Postgres { get; set; }

    [Range(0.00001, 100_000)]
    public double? RetentionDays { get; set; }

    public bool UsesPostgres => !string.IsNullOrWhiteSpace(Postgres);

    public string Folder =>
        Path.GetFullPath(
            !string.IsNullOrWhiteSpace(Directory)
                ? Directory
                : Path.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                    "MatchingService"
                )
        );
}
