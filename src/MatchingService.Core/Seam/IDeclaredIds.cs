namespace MatchingService.Core;

/// <summary>The ids of one side. The service checks references against a draft, to report all faults at once; the library against an instance.</summary>
internal interface IDeclaredIds
{
    SideKind Kind { get; }

    int Count { get; }

    IEnumerable<string> DeclaredIds { get; }

    bool Declares(string id);
}
