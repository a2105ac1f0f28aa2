using System.Text.Json;
using FluentValidation;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Matchings;

/// <summary>
/// Solves a few samples over and over just after the start. The runtime optimizes a method only once it has been called
/// often, so without this the first national match would run on unoptimized code.
/// </summary>
internal sealed class WarmUp(IValidator<RequestDraft> validator, IHostApplicationLifetime lifetime) : IHostedService
{
    private const int Bursts = 4;
    private const int SolvesPerBurst = 45;

    // The runtime starts counting calls only after 100 ms in which it compiled nothing new.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        lifetime.ApplicationStarted.Register(() => new Thread(Run) { IsBackground = true, Name = nameof(WarmUp) }.Start());
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Run()
    {
        // Limits of its own: the operator's may be too low for the samples, and it must take nothing from real requests.
        var limits = new Limits();
        using var budget = new MemoryBudget(Options.Create(limits));
        byte[][] samples = [Samples.Read("school"), Samples.Read("residency"), Samples.Read("school-reserves")];
        for (var burst = 0; burst < Bursts && !lifetime.ApplicationStopping.IsCancellationRequested; burst++)
        {
            for (var solve = 0; solve < (burst == 0 ? samples.Length : SolvesPerBurst); solve++)
            {
                using var lease = new MemoryLease(budget);
                var draft = RequestDraft.Read(samples[solve % samples.Length], Purpose.Matching, new SizeGuard(limits, lease, isRun: false, default));
                validator.Validate(draft);
                JsonSerializer.Serialize(
                    Stream.Null,
                    Matcher.Solve(new StagedMatch(draft).Instance, solve % 4 == 3 ? Mechanism.DeferredAcceptance : null),
                    ApiJson.Options
                );

                // Left to pile up, this garbage would add 30 MB to a service that has done nothing yet.
                GC.Collect(1);
            }

            Thread.Sleep(Pause);
        }
    }
}
