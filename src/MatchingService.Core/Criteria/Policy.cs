using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>An instance's criteria, facts and special lotteries. They become ordinary lists once, in <see cref="TeamRanker"/>, and no mechanism sees them.</summary>
internal sealed class Policy
{
    private readonly Step[][] steps;

    public Policy(MatchOptions options, Roster teams, Roster participants)
    {
        (Facts, DrawsPerTeam, Lacking) = (new FactTable(participants, teams), options.Lottery == Lottery.PerTeam, new bool[participants.Count]);
        Step[] Prepare(IReadOnlyList<Criterion> criteria) => [.. criteria.Select((criterion, index) => new Step(criterion, index + 1, Facts))];
        var usual = Prepare(options.Criteria ?? []);
        steps = [.. Enumerable.Range(0, teams.Count).Select(team => teams.Fields(team) is Team { Criteria: { } own } ? Prepare(own) : usual)];
        FactsNamed = [.. steps.Distinct().SelectMany(own => own).SelectMany(step => step.FactsNamed).Distinct()];
    }

    public FactTable Facts { get; }

    public bool DrawsPerTeam { get; }

    /// <summary>By the steps of any team, in the order in which they first come.</summary>
    public string[] FactsNamed { get; }

    /// <summary>For each participant, whether she lacks a number that a team of hers needs. It is noted while they are ranked.</summary>
    public bool[] Lacking { get; }

    public static bool IsUsedBy(InstanceDraft draft) =>
        draft.Options is { Criteria: not null } or { Lottery: Lottery.PerTeam }
        || draft.Teams.Parties.Exists(team => team.Fields is Team { Criteria: not null } or Team { Location: not null })
        || draft.Participants.Parties.Exists(person =>
            person.Fields is Participant own && (own.Facts ?? own.Location ?? own.LotteryKey ?? (object?)own.Tickets) is not null
        );

    public Step[] StepsOf(int team) => steps[team];

    /// <summary>Whether the team's list is worked out here.</summary>
    public bool Ranks(int team) => DrawsPerTeam || steps[team].Length > 0;
}
