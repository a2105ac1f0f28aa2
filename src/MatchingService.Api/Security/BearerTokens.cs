using MatchingService.Api.Errors;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Security;

/// <summary>Admits the tokens of one OpenID Connect provider, and tells a bad token from a provider that is down.</summary>
internal sealed partial class BearerTokens(JwtSettings settings, ILogger<BearerTokens> logger) : IConfigurationRetriever<OpenIdConnectConfiguration>
{
    private static readonly HttpClient Provider = new(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(5),
        MaxResponseContentBufferSize = 10 << 20,
    };

    private volatile bool hasKeys;
    private volatile bool isDown;

    public void Configure(JwtBearerOptions bearer)
    {
        bearer.Audience = settings.Audience;
        bearer.MapInboundClaims = false;
        bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        bearer.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{settings.Authority!.TrimEnd('/')}/.well-known/openid-configuration",
            this,
            new HttpDocumentRetriever(Provider) { RequireHttps = !new Uri(settings.Authority).IsLoopback }
        );
        bearer.Events = new JwtBearerEvents { OnTokenValidated = FindOwner, OnChallenge = ExplainRefusal };
    }

    /// <summary>The library swallows this failure, and goes on to refuse the token for want of a key.</summary>
    public async Task<OpenIdConnectConfiguration> GetConfigurationAsync(string address, IDocumentRetriever retriever, CancellationToken cancel)
    {
        try
        {
            var configuration = await OpenIdConnectConfigurationRetriever.GetAsync(address, retriever, cancel);
            hasKeys = configuration.SigningKeys.Count > 0 ? true : throw new InvalidDataException("It publishes no signing keys.");
            isDown = false;
            return configuration;
        }
        catch (Exception error)
        {
            isDown = true;
            LogDown(settings.Authority!, error.GetBaseException().Message);
            throw;
        }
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

    private Task ExplainRefusal(JwtBearerChallengeContext context)
    {
        var refusal = context.AuthenticateFailure switch
        {
            ProblemException aboutOwner => aboutOwner,
            { } failure when isDown && (!hasKeys || failure is SecurityTokenSignatureKeyNotFoundException) => ProblemException.Unavailable(
                "The identity provider cannot be reached, so the token cannot be checked. Try again shortly."
            ),
            _ => null,
        };
        if (refusal is null)
        {
            return Task.CompletedTask;
        }

        context.HandleResponse();
        context.Response.Headers.WWWAuthenticate = refusal.Status == StatusCodes.Status401Unauthorized ? "Bearer error=\"invalid_token\"" : null;
        return Problem.Of(refusal.Status, refusal.Message).WriteTo(context.Response);
    }

    [LoggerMessage(LogLevel.Error, "The identity provider at {Authority} cannot be reached, so tokens that need its keys get 503: {Cause}")]
    private partial void LogDown(string authority, string cause);
}
