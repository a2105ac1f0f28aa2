using MatchingService.Api.Errors;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Security;

/// <summary>Checks a token against the provider's keys, and against its newest before refusing a signature.</summary>
internal sealed class ProviderTokenHandler(ProviderKeys keys) : TokenHandler
{
    private readonly JsonWebTokenHandler tokens = new() { MapInboundClaims = false };

    public override async Task<TokenValidationResult> ValidateTokenAsync(string token, TokenValidationParameters validationParameters)
    {
        Task<TokenValidationResult> CheckAsync(OpenIdConnectConfiguration provider)
        {
            var rules = validationParameters.Clone();
            (rules.ValidIssuer, rules.IssuerSigningKeys) = (provider.Issuer, provider.SigningKeys);
            return tokens.ValidateTokenAsync(token, rules);
        }

        var verdict = keys.Known is { } known ? await CheckAsync(known) : null;
        if (verdict is { Exception: not SecurityTokenInvalidSignatureException })
        {
            return verdict;
        }

        if (await keys.FetchAsync() is { } newest)
        {
            return await CheckAsync(newest);
        }

        return verdict is { Exception: not SecurityTokenSignatureKeyNotFoundException }
            ? verdict
            : new TokenValidationResult
            {
                Exception = ProblemException.Unavailable(
                    "The identity provider cannot be reached, so the token cannot be checked. Try again shortly."
                ),
            };
    }
}
