namespace MatchingService.Api.Security;

internal static class SecurityHeaders
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string PagePolicy = Policy + "; style-src 'self'; img-src 'self'; require-trusted-types-for 'script'";

    // Swagger UI styles its elements inline and embeds its icons.
    private const string SwaggerPolicy = Policy + "; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

    public static Task Add(HttpContext context, RequestDelegate next)
    {
        // Set at the last moment, because an error response starts by clearing all headers.
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = context.Request.Path.StartsWithSegments("/swagger") ? SwaggerPolicy : PagePolicy;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "no-referrer";
            headers.CacheControl = context.Request.Path.StartsWithSegments("/api") ? "no-store" : "no-cache";
            return Task.CompletedTask;
        });
        return next(context);
    }
}
