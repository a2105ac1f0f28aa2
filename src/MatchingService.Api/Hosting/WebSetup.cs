using System.Reflection;
using MatchingService.Api.Errors;
using MatchingService.Core;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace MatchingService.Api.Hosting;

internal static partial class WebSetup
{
    public const string DefaultAddress = "http://localhost:5080";

    public static void AddWeb(this WebApplicationBuilder builder)
    {
        string[] addressKeys = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (
            addressKeys.All(key => string.IsNullOrEmpty(builder.Configuration[key]))
            && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists()
        )
        {
            builder.WebHost.UseUrls(DefaultAddress);
        }

        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // The routes keep the limits, and name the setting. With a limit of its own, the server would also hang up on a
            // large body that was refused unread, and a proxy that is still sending it would lose the answer.
            kestrel.Limits.MaxRequestBodySize = null;
        });
        builder.Services.AddSingleton<IMemoryPoolFactory<byte>, LargeSocketBuffers>();
        builder.Services.AddSingleton<ProblemHandler>();
        builder.Services.AddExceptionHandler<ProblemHandler>();
        builder.Services.AddProblemDetails();
        builder
            .Services.AddControllers(mvc =>
            {
                // Routes read their own bodies. Form binding would consume one that curl labels as a form.
                mvc.ValueProviderFactories.RemoveType<FormValueProviderFactory>();
                mvc.ValueProviderFactories.RemoveType<FormFileValueProviderFactory>();
                mvc.ValueProviderFactories.RemoveType<JQueryFormValueProviderFactory>();
                mvc.Filters.Add(new ProducesAttribute("application/json"));
            })
            .AddJsonOptions(json => ApiJson.Configure(json.JsonSerializerOptions))
            .ConfigureApiBehaviorOptions(api => api.InvalidModelStateResponseFactory = context => throw BadParameters(context.ModelState))
            .ConfigureApplicationPartManager(parts =>
            {
                parts.ApplicationParts.Clear();
                parts.ApplicationParts.Add(new Microsoft.AspNetCore.Mvc.ApplicationParts.AssemblyPart(typeof(WebSetup).Assembly));
                parts.FeatureProviders.Add(new InternalControllers());
            });
    }

    public static void UseProblemDocuments(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseStatusCodePages(ProblemHandler.ExplainBareStatus);
        app.Use(ProblemHandler.IgnoreClientsWhoLeft);
    }

    public static void AnnounceAddress(this WebApplication app) =>
        app.Lifetime.ApplicationStarted.Register(() =>
        {
            foreach (var address in app.Urls)
            {
                LogAddress(app.Logger, address);
            }
        });

    private static InvalidInputException BadParameters(ModelStateDictionary state)
    {
        InputFault[] faults =
        [
            .. state.SelectMany(parameter => parameter.Value!.Errors.Select(error => new InputFault(parameter.Key, error.ErrorMessage))),
        ];
        return BadInput.With(faults, faults.Length);
    }

    [LoggerMessage(LogLevel.Information, "Listening on {Address:l} (the page is there, and the API is described at /swagger)")]
    private static partial void LogAddress(ILogger logger, string address);

    /// <summary>What is public is promised, and the controllers' classes are no part of the contract.</summary>
    private sealed class InternalControllers : ControllerFeatureProvider
    {
        protected override bool IsController(TypeInfo typeInfo) => !typeInfo.IsAbstract && typeInfo.IsSubclassOf(typeof(ControllerBase));
    }
}
