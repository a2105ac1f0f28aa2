using System.Globalization;
using System.Threading.RateLimiting;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.RateLimiting;

namespace MatchingService.Api.Security;

internal static class SecuritySetup
{
    private const int DefaultRequestsPerMinute = 6_000;

    public static AuthSettings AddSecurity(this WebApplicationBuilder builder)
    {
        var settings = builder.AddSettings<AuthSettings>(AuthSettings.Section);
        if (settings.IsLoopbackOnly)
        {
            builder.WebHost.ConfigureKestrel(kestrel => kestrel.ConfigureEndpointDefaults(OpenServiceGuard.RefuseUnlessLoopback));
        }

        AddAuthentication(builder.Services, settings);

        // Every route needs a caller unless it says otherwise, so a new one cannot be left open by mistake.
        builder.Services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        builder.Services.AddRateLimiter(limiter =>
            LimitEachOwner(limiter, settings.RequestsPerMinute ?? (settings.IsLoopbackOnly ? 0 : DefaultRequestsPerMinute))
        );
        return settings;
    }

    /// <summary>Comes before the static files and the API docs.</summary>
    public static void UseBrowserGuards(this WebApplication app, AuthSettings settings)
    {
        app.Use(SecurityHeaders.Add);
        if (settings.IsLoopbackOnly)
        {
            app.Use(OpenServiceGuard.RequireLoopbackHost);
        }

        if (settings.IsOpen)
        {
            app.Use(OpenServiceGuard.RefuseOtherSites);
        }
    }

    /// <summary>Comes after them.</summary>
    public static void UseAccessControl(this WebApplication app)
    {
        app.UseRouting();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
    }

    private static void AddAuthentication(IServiceCollection services, AuthSettings settings)
    {
        var authentication = services
            .AddAuthentication(ApiKeyHandler.SchemeName)
            .AddScheme<AuthenticationSchemeOptions, ApiKeyHandler>(ApiKeyHandler.SchemeName, keys =>
                keys.ForwardDefaultSelector = context =>
                    settings.UsesJwt && !context.Request.Headers.ContainsKey(ApiKeyHandler.Header) ? JwtBearerDefaults.AuthenticationScheme : null
            );
        if (settings.UsesJwt)
        {
            authentication.AddJwtBearer();
            services
                .AddOptions<JwtBearerOptions>(JwtBearerDefaults.AuthenticationScheme)
                .Configure<ILogger<BearerTokens>>((bearer, logger) => new BearerTokens(settings.Jwt, logger).Configure(bearer));
        }

        // There are no cookies to protect, and this would write a key to the home folder at every start.
        foreach (
            var keyRing in services
                .Where(service => !service.IsKeyedService && service.ImplementationType?.Name == "DataProtectionHostedService")
                .ToList()
        )
        {
            services.Remove(keyRing);
        }
    }

    private static void LimitEachOwner(RateLimiterOptions limiter, int perMinute)
    {
        // Callers with no valid credential are counted by address, apart from every owner.
        limiter.GlobalLimiter =
            perMinute == 0
                ? null
                : PartitionedRateLimiter.Create<HttpContext, string>(context =>
                    RateLimitPartition.GetFixedWindowLimiter(
                        Owners.Of(context.User) ?? $"address:{context.Connection.RemoteIpAddress}",
                        _ => new FixedWindowRateLimiterOptions { PermitLimit = perMinute, Window = TimeSpan.FromMinutes(1) }
                    )
                );
        limiter.OnRejected = (rejection, _) =>
        {
            if (rejection.Lease.TryGetMetadata(MetadataName.RetryAfter, out var wait))
            {
                rejection.HttpContext.Response.Headers.RetryAfter = Math.Ceiling(wait.TotalSeconds).ToString(CultureInfo.InvariantCulture);
            }

            return new ValueTask(
                Problem
                    .Of(
                        StatusCodes.Status429TooManyRequests,
                        $"You sent more than {perMinute} requests in a minute (Auth:RequestsPerMinute). Wait, and try again."
                    )
                    .WriteTo(rejection.HttpContext.Response)
            );
        };
    }
}
