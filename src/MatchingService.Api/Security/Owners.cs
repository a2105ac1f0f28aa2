using System.Security.Claims;

namespace MatchingService.Api.Security;

/// <summary>
/// Who a caller is, as runs store it. Each kind of credential has its own prefix, so that a token's subject can never
/// pass for a key's owner. These strings are in users' databases, and their form must not change.
/// </summary>
internal static class Owners
{
    /// <summary>Owns the runs of an open service. A key made later for this owner finds them.</summary>
    public const string Local = "local";

    private const string ClaimType = "matching-service-owner";

    // Settings' names ignore case, so an owner's name does too.
    public static ClaimsPrincipal OfKey(string owner) => Principal($"key:{owner.ToLowerInvariant()}");

    /// <summary>It carries none of the token's own claims, which could otherwise name another owner.</summary>
    public static ClaimsPrincipal OfToken(string issuer, string owner, string? subject) => Principal($"jwt:{issuer} {owner}", subject);

    public static string? Of(ClaimsPrincipal user) => user.FindFirstValue(ClaimType);

    /// <summary>Where a group owns the runs, this is the member who calls.</summary>
    public static string CallerOf(ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.NameIdentifier)!;

    /// <summary>The key's name, or the value of the token's owner claim.</summary>
    public static string NameOf(string owner) =>
        owner[(owner.IndexOf(owner.StartsWith("jwt:", StringComparison.Ordinal) ? ' ' : ':', StringComparison.Ordinal) + 1)..];

    private static ClaimsPrincipal Principal(string owner, string? caller = null) =>
        new(new ClaimsIdentity([new Claim(ClaimType, owner), new Claim(ClaimTypes.NameIdentifier, caller ?? NameOf(owner))], "Owner"));
}
