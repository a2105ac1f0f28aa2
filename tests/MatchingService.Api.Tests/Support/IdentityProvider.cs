using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Tests.Support;

/// <summary>An OpenID Connect provider on loopback.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    private readonly RsaSecurityKey key = NewKey();
    private WebApplication server;

    public bool IsDown { get; set; }

    public string[] Settings => [$"Auth:Jwt:Authority={Address}", "Auth:Jwt:Audience=matching"];

    private string Address => server.Urls.Single();

    public static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = "1" };

    public static async Task<IdentityProvider> StartAsync()
    {
        var provider = new IdentityProvider();
        var numbers = provider.key.Rsa.ExportParameters(includePrivateParameters: false);
        var published = new
        {
            kty = "RSA",
            kid = "1",
            n = Base64UrlEncoder.Encode(numbers.Modulus),
            e = Base64UrlEncoder.Encode(numbers.Exponent),
        };
        provider.server = await LoopbackServer.StartAsync(server =>
        {
            server.MapGet("/.well-known/openid-configuration", () =>
                provider.IsDown ? Results.StatusCode(502) : Results.Ok(new { issuer = provider.Address, jwks_uri = $"{provider.Address}/keys" })
            );
            server.MapGet("/keys", () => new { keys = new[] { published } });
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

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
