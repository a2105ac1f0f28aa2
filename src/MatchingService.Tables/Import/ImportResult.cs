using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import;

/// <summary>A request made from files, and how they were read.</summary>
internal sealed record ImportResult
{
    /// <summary>Ready for /matchings, /runs or /comparisons or, when it has an allocation, for /verifications.</summary>
    public required MatchRequest Instance { get; init; }

    /// <summary>One for each file or sheet that was used.</summary>
    public required IReadOnlyList<FileReport> Files { get; init; }

    /// <summary>Signs that the files were misread. A clean file has none. With "strict", the first is a 400 instead.</summary>
    public required IReadOnlyList<Doubt> Doubts { get; init; }

    /// <summary>Whatever was left out, replaced or assumed.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    /// <summary>How the files were read. Sent back as the field "mapping", it reads them the same way.</summary>
    public required Mapping Mapping { get; init; }

    /// <summary>Each sheet's first rows.</summary>
    public required IReadOnlyList<SheetPreview> Preview { get; init; }
}
