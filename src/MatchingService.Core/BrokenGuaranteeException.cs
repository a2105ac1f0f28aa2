namespace MatchingService.Core;

/// <summary>
/// A mechanism's allocation failed a property that the mechanism guarantees. That is a bug in this library, and the
/// allocation is withheld. The message names no participant or team, so it is safe to log.
/// </summary>
public sealed class BrokenGuaranteeException : InvalidOperationException
{
    internal BrokenGuaranteeException(Mechanism mechanism, IEnumerable<string> properties, string instanceSha256)
        : base($"The allocation of '{mechanism.Name}' fails {Wording.List(properties)}, which it guarantees. Instance SHA-256: {instanceSha256}.") { }
}
