using System.Diagnostics;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace MatchingService.Api.Security;

/// <summary>
/// The identity provider's issuer and signing keys. All who need them anew share one fetch, and fetches are spaced. So
/// made-up keys can neither flood the provider nor use up the fetch that a rotated key needs.
/// </summary>
internal sealed partial class ProviderKeys(string authority, ILogger logger)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan BetweenFetches = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenRetries = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan WhileFresh = TimeSpan.FromHours(1);
    private static readonly HttpClient Provider = new(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = Patience,
        MaxResponseContentBufferSize = 10 << 20,
    };

    private readonly Lock gate = new();
    private volatile OpenIdConnectConfiguration? known;
    private Task<OpenIdConnectConfiguration?> latest = Task.FromResult<OpenIdConnectConfiguration?>(null);
    private long? lastAsked;
    private volatile bool isDown;

    /// <summary>Null until they have been fetched. Old ones are renewed in the background, so that a withdrawn key stops working.</summary>
    public OpenIdConnectConfiguration? Known
    {
        get
        {
            if (known is not null && SinceLastAsked > (isDown ? BetweenRetries : WhileFresh))
            {
                _ = Fetch();
            }

            return known;
        }
    }

    private TimeSpan SinceLastAsked
    {
        get
        {
            lock (gate)
            {
                return lastAsked is { } time ? Stopwatch.GetElapsedTime(time) : TimeSpan.MaxValue;
            }
        }
    }

    /// <summary>As the provider has them now; null when it cannot be reached.</summary>
    public async Task<OpenIdConnectConfiguration?> FetchAsync()
    {
        // One that was under way already may have been answered before the key was published.
        var began = Stopwatch.GetTimestamp();
        var fetched = await Fetch();
        return fetched is null || SinceLastAsked <= Stopwatch.GetElapsedTime(began) ? fetched : await Fetch();
    }

    private Task<OpenIdConnectConfiguration?> Fetch()
    {
        lock (gate)
        {
            return latest = latest.IsCompleted ? Task.Run(AskAsync) : latest;
        }
    }

    private async Task<OpenIdConnectConfiguration?> AskAsync()
    {
        await Task.Delay(SinceLastAsked is var since && since < BetweenFetches ? BetweenFetches - since : TimeSpan.Zero);
        lock (gate)
        {
            lastAsked = Stopwatch.GetTimestamp();
        }

        try
        {
            var asking = OpenIdConnectConfigurationRetriever.GetAsync(
                $"{authority.TrimEnd('/')}/.well-known/openid-configuration",
                new HttpDocumentRetriever(Provider) { RequireHttps = !new Uri(authority).IsLoopback },
                CancellationToken.None
            );

            // It makes two requests, and heeds no token while it waits for an answer.
            var fetched = await asking.WaitAsync(Patience);
            known = fetched.SigningKeys.Count > 0 ? fetched : throw new InvalidDataException("It publishes no signing keys.");
            isDown = false;
            return fetched;
        }
        catch (Exception error)
        {
            if (!isDown)
            {
                var cause = error.GetBaseException();
                LogDown(logger, authority, cause is OperationCanceledException or TimeoutException ? "It does not answer." : cause.Message);
            }

            isDown = true;
            return null;
        }
    }

    [LoggerMessage(LogLevel.Error, "The identity provider at {Authority} cannot be reached, so tokens that need its keys get 503: {Cause}")]
    private static partial void LogDown(ILogger logger, string authority, string cause);
}
