using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Security;

/// <summary>Authenticates by <c>X-Api-Key</c>. On an open service, everyone is the local owner.</summary>
internal sealed class ApiKeyHandler(
    IOptions<AuthSettings> settings,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string SchemeName = "ApiKey";
    public const string Header = "X-Api-Key";

    /// <summary>256 random bits need no slow hash: they cannot be guessed from a fast one.</summary>
    public static string NewKey() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var owner = settings.Value.IsOpen ? Owners.Local : OwnerOf(Request.Headers[Header].ToString());
        return Task.FromResult(
            owner is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new AuthenticationTicket(Owners.OfKey(owner), SchemeName))
        );
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = settings.Value.UsesJwt ? "Bearer" : SchemeName;
        return base.HandleChallengeAsync(properties);
    }

    // Every hash is compared in full, so the time taken says nothing about any key.
    private string? OwnerOf(string key)
    {
        var given = Hash(key);
        string? found = null;
        foreach (var (owner, hash) in settings.Value.KeyHashes())
        {
            found = CryptographicOperations.FixedTimeEquals(given, Convert.FromHexString(hash)) ? owner : found;
        }

        return key.Length == 0 ? null : found;
    }
}
