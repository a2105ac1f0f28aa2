using MatchingService.Core;
using MatchingService.Core.Explanations;

namespace MatchingService.Api.Matchings;

/// <summary>What a valid request holds.</summary>
internal sealed record Validation
{
    /// <summary>Whether the teams have quotas.</summary>
    public required Setting Setting { get; init; }

    /// <summary>How many participants there are.</summary>
    public required int Participants { get; init; }

    /// <summary>How many teams.</summary>
    public required int Teams { get; init; }

    /// <summary>The teams' seats together.</summary>
    public required long Seats { get; init; }

    /// <summary>Signs of wrong data: all that can be seen without solving.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    public static Validation Of(Instance instance) =>
        new()
        {
            Setting = instance.Setting,
            Participants = instance.Participants.Count,
            Teams = instance.Teams.Count,
            Seats = instance.Seats.Sum(seats => (long)seats),
            Warnings = [.. DataWarnings.About(instance)],
        };
}
