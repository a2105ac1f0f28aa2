using FluentValidation;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Requests;
using MatchingService.Core;

namespace MatchingService.Api.Matchings;

internal static class MatchingSetup
{
    public static Limits AddMatching(this WebApplicationBuilder builder)
    {
        var limits = builder.AddSettings<Limits>(Limits.Section);
        builder.Services.AddPipeline().AddScoped<AnswerSender>();
        if (builder.Configuration.GetValue("WarmUp", defaultValue: true))
        {
            builder.Services.AddHostedService<WarmUp>();
        }

        return limits;
    }

    /// <summary>It needs the limits and the metrics too.</summary>
    public static IServiceCollection AddPipeline(this IServiceCollection services) =>
        services
            .AddSingleton<MemoryBudget>()
            .AddSingleton<SolveGate>()
            .AddSingleton<IValidator<RequestDraft>, RequestValidator>()
            .AddScoped<MemoryLease>()
            .AddScoped<RequestBody>()
            .AddScoped<MatchingPipeline>();
}
