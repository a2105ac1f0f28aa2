using MatchingService.Core.Changes;

namespace MatchingService.Api.Runs;

/// <summary>What differs between two runs.</summary>
internal sealed record RunChanges
{
    /// <summary>The run that this one is compared with.</summary>
    public required Guid From { get; init; }

    /// <summary>How many people each effect has.</summary>
    public required ChangeCounts Counts { get; init; }

    /// <summary>Everyone whose place differs, or who is in only one of the two.</summary>
    public required IReadOnlyList<PlaceChange> Changes { get; init; }

    /// <summary>What differs in the requests.</summary>
    public required IReadOnlyList<DataChange> Data { get; init; }
}

/// <summary>People, by what a change means for them.</summary>
internal sealed record ChangeCounts
{
    /// <summary>Moved to what they prefer.</summary>
    public required int Better { get; init; }

    /// <summary>Moved to what they like less.</summary>
    public required int Worse { get; init; }

    /// <summary>Moved to what they like equally.</summary>
    public required int Equal { get; init; }

    /// <summary>Only in the newer run.</summary>
    public required int Added { get; init; }

    /// <summary>Only in the older run.</summary>
    public required int Removed { get; init; }

    /// <summary>In both, with the same outcome.</summary>
    public required int Unchanged { get; init; }
}
