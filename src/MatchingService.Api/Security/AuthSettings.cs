using System.ComponentModel.DataAnnotations;

namespace MatchingService.Api.Security;

/// <summary>The <c>Auth</c> settings. docs/operations.md describes each.</summary>
internal sealed class AuthSettings : IValidatableObject
{
    public const string Section = "Auth";

    /// <summary>For each owner, the SHA-256 of her key in hex; several, with commas, while a key is being replaced.</summary>
    public Dictionary<string, string> ApiKeys { get; set; } = [];

    public JwtSettings Jwt { get; set; } = new();

    public bool AllowOpenNetwork { get; set; }

    public bool AnonymousMetrics { get; set; }

    [Range(0, 100_000_000)]
    public int? RequestsPerMinute { get; set; }

    public bool UsesJwt => !string.IsNullOrEmpty(Jwt.Authority);

    public bool IsOpen => ApiKeys.Count == 0 && !UsesJwt;

    public bool AdmitsSeveralOwners => UsesJwt || ApiKeys.Count > 1;

    public bool IsLoopbackOnly => IsOpen && !AllowOpenNetwork;

    public IEnumerable<(string Owner, string Hash)> KeyHashes() =>
        ApiKeys.SelectMany(
            owner => (owner.Value ?? "").Split(',', StringSplitOptions.TrimEntries),
            (owner, hash) => (owner.Key, hash.ToLowerInvariant())
        );

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (var (owner, _) in KeyHashes().Where(key => key.Hash.Length != 64 || !key.Hash.All(char.IsAsciiHexDigit)))
        {
            yield return new(
                $"It must be the key's SHA-256 in hex, not the key. \"matching-service new-key {owner}\" makes both.",
                [$"ApiKeys:{owner}"]
            );
        }

        foreach (var shared in KeyHashes().GroupBy(key => key.Hash, key => key.Owner).Where(owners => owners.Distinct().Count() > 1))
        {
            yield return new("Another owner has the same key. Give each its own.", [$"ApiKeys:{shared.Last()}"]);
        }

        if (UsesJwt == string.IsNullOrEmpty(Jwt.Audience))
        {
            yield return new(
                "Give both Authority and Audience. Without an audience, tokens meant for any other application would be accepted.",
                ["Jwt"]
            );
        }

        if (
            UsesJwt
            && !(
                Uri.TryCreate(Jwt.Authority, UriKind.Absolute, out var authority)
                && (authority.Scheme == "https" || (authority.Scheme == "http" && authority.IsLoopback))
            )
        )
        {
            yield return new("Give the provider's https address. Plain http is accepted on loopback only.", ["Jwt:Authority"]);
        }
    }
}

/// <summary>The <c>Auth:Jwt</c> settings.</summary>
internal sealed class JwtSettings
{
    public string? Authority { get; set; }

    public string? Audience { get; set; }

    public string OwnerClaim { get; set; } = "sub";

    /// <summary>With commas between them. When given, the claim's other values are passed over.</summary>
    public string? OwnerValues { get; set; }

    public bool CanOwn(string value) =>
        string.IsNullOrWhiteSpace(OwnerValues) || OwnerValues.Split(',', StringSplitOptions.TrimEntries).Contains(value);
}
