using MatchingService.Api.Security;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;

namespace MatchingService.Api.Capacity;

internal static class OwnersMemory
{
    private static readonly MinDataRate Brisk = new(bytesPerSecond: 250_000, gracePeriod: TimeSpan.FromSeconds(30));

    /// <summary>Charges each request's memory to its caller.</summary>
    public static Task ChargeToCaller(HttpContext context, RequestDelegate next)
    {
        var lease = context.RequestServices.GetRequiredService<MemoryLease>();
        lease.Owner = Owners.Of(context.User) ?? "";
        context.Response.OnStarting(() =>
        {
            // The memory is held until the answer has been read, and a trickle could keep it from the others for hours.
            if (lease.IsOverOwnersShare && context.Features.Get<IHttpMinResponseDataRateFeature>() is { } response)
            {
                response.MinDataRate = Brisk;
            }

            return Task.CompletedTask;
        });
        return next(context);
    }
}
