using FluentValidation;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Requests;

namespace MatchingService.Api.Matchings;

internal static class MatchingSetup
{
    public static Limits AddMatching(this WebApplicationBuilder builder)
    {
        var limits = builder.AddSettings<Limits>(Limits.Section);
        builder.Services.AddSingleton<MemoryBudget>();
        builder.Services.AddSingleton<SolveGate>();
        builder.Services.AddSingleton<IValidator<RequestDraft>, RequestValidator>();
        builder.Services.AddScoped<MemoryLease>();
        builder.Services.AddScoped<RequestBody>();
        builder.Services.AddScoped<MatchingPipeline>();
        if (builder.Configuration.GetValue("WarmUp", defaultValue: true))
        {
            builder.Services.AddHostedService<WarmUp>();
        }

        return limits;
    }
}
