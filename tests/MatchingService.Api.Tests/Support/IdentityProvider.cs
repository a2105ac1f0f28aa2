using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Tests.Support;

/// <summary>An OpenID Connect provider on loopback.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    private RsaSecurityKey key = NewKey();
    private int fetches;
    private WebApplication server;

    public bool IsDown { get; set; }

    public bool Hangs { get; set; }

    public int Fetches => fetches;

    public string[] Settings => [$"Auth:Jwt:Authority={Address}", "Auth:Jwt:Audience=matching"];

    private string Address => server.Urls.Single();

    public static RsaSecurityKey NewKey(string id = "1") => new(RSA.Create(2048)) { KeyId = id };

    public static async Task<IdentityProvider> StartAsync()
    {
        var provider = new IdentityProvider();
        provider.server = await LoopbackServer.StartAsync(server =>
        {
            server.MapGet("/.well-known/openid-configuration", provider.DescribeAsync);
            server.MapGet("/keys", () => new { keys = new[] { provider.Published() } });
        });
        return provider;
    }

    /// <summary>The header that carries a token for this subject.</summary>
    public string Bearer(string subject, Action<SecurityTokenDescriptor> change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Address,
            Audience = "matching",
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddHours(1),
            Claims = new Dictionary<string, object> { ["sub"] = subject, ["matching-service-owner"] = "key:ann" },
            SigningCredentials = new SigningCredentials(key, SecurityAlgorithms.RsaSha256),
        };
        change?.Invoke(token);
        return $"Authorization: Bearer {new JsonWebTokenHandler().CreateToken(token)}";
    }

    public void Rotate(string keyId) => key = NewKey(keyId);

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task<IResult> DescribeAsync(CancellationToken aborted)
    {
        Interlocked.Increment(ref fetches);
        await Task.Delay(Hangs ? Timeout.Infinite : 0, aborted);
        return IsDown ? Results.StatusCode(502) : Results.Ok(new { issuer = Address, jwks_uri = $"{Address}/keys" });
    }

    private object Published()
    {
        var numbers = key.Rsa.ExportParameters(includePrivateParameters: false);
        return new
        {
            kty = "RSA",
            kid = key.KeyId,
            n = Base64UrlEncoder.Encode(numbers.Modulus),
            e = Base64UrlEncoder.Encode(numbers.Exponent),
        };
    }
}
