using MatchingService.Api.Errors;
using Microsoft.AspNetCore.Authentication.JwtBearer;

namespace MatchingService.Api.Security;

/// <summary>Admits the tokens of one OpenID Connect provider, and tells a bad token from a provider that is down.</summary>
internal sealed class BearerTokens(JwtSettings settings, ILogger<BearerTokens> logger)
{
    public void Configure(JwtBearerOptions bearer)
    {
        bearer.Audience = settings.Audience;
        bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        bearer.TokenHandlers.Clear();
        bearer.TokenHandlers.Add(new ProviderTokenHandler(new ProviderKeys(settings.Authority!, logger)));
        bearer.Events = new JwtBearerEvents { OnTokenValidated = FindOwner, OnChallenge = ExplainRefusal };
    }

    private Task FindOwner(TokenValidatedContext context)
    {
        var values = context.Principal!.FindAll(settings.OwnerClaim).Select(claim => claim.Value).Where(value => value.Length > 0).Distinct();
        switch (values.Where(settings.CanOwn).ToArray())
        {
            case [var owner]:
                context.Principal = Owners.OfToken(context.SecurityToken.Issuer, owner, context.Principal.FindFirst("sub")?.Value);
                break;
            case []:
                context.Fail(Refusal("no value that can own runs"));
                break;
            default:
                context.Fail(Refusal("several values, and the service does not guess which owns the runs"));
                break;
        }

        return Task.CompletedTask;

        ProblemException Refusal(string finding) =>
            new(
                StatusCodes.Status401Unauthorized,
                $"The token's claim \"{settings.OwnerClaim}\" has {finding}. It must have exactly one; see Auth:Jwt:OwnerClaim and Auth:Jwt:OwnerValues."
            );
    }

    private static Task ExplainRefusal(JwtBearerChallengeContext context)
    {
        if (context.AuthenticateFailure is not ProblemException refusal)
        {
            return Task.CompletedTask;
        }

        context.HandleResponse();
        context.Response.Headers.WWWAuthenticate = refusal.Status == StatusCodes.Status401Unauthorized ? "Bearer error=\"invalid_token\"" : null;
        return Problem.Of(refusal.Status, refusal.Message).WriteTo(context.Response);
    }
}
