using System.Net;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace MatchingService.Api.Security;

/// <summary>With no credentials, whoever reaches the service sees every run. This keeps that to the machine's own user.</summary>
internal static class OpenServiceGuard
{
    /// <summary>Kestrel calls this for each address, however it was configured, before binding it.</summary>
    public static void RefuseUnlessLoopback(ListenOptions listen)
    {
        if (listen.IPEndPoint is { } address && !IPAddress.IsLoopback(address.Address))
        {
            throw new StartupException(
                $"The service will not listen on {address}: it has no credentials, so anyone who reached it could read every run. "
                    + "Make a key with \"matching-service new-key OWNER\" (from source: \"dotnet run --project src/MatchingService.Api -- new-key OWNER\") "
                    + "and give the setting that it prints. If something else guards this address, set Auth:AllowOpenNetwork to true."
            );
        }
    }

    /// <summary>A web site can point its own name at 127.0.0.1, and its pages then count as same-origin.</summary>
    public static Task RequireLoopbackHost(HttpContext context, RequestDelegate next)
    {
        var host = context.Request.Host.Host;
        return
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address))
            ? next(context)
            : throw new ProblemException(
                StatusCodes.Status400BadRequest,
                "A service with no credentials answers only to localhost. Use that name, or configure Auth:ApiKeys."
            );
    }

    /// <summary>Browsers say where a request comes from; other clients send neither header. Following a link to the page is allowed.</summary>
    public static Task RefuseOtherSites(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Request.Headers);
        var isLink = HttpMethods.IsGet(request.Method) && headers["Sec-Fetch-Mode"] == "navigate" && !request.Path.StartsWithSegments("/api");
        var isOtherSite =
            headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            || (headers.Origin.Count > 0 && !headers.Origin.ToString().EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase));
        return isLink || !isOtherSite
            ? next(context)
            : throw new ProblemException(
                StatusCodes.Status403Forbidden,
                "A service with no credentials refuses requests from other web sites. Use its own page, or call it from a server."
            );
    }
}
