using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>An instance's criteria, facts and special lotteries. They become ordinary lists once, in <see cref="TeamRanker"/>, and no mechanism sees them.</summary>
internal sealed class Policy
{
    private readonly Ranking[] rankings;

    public Policy(InstanceDraft draft, Roster teams, Roster participants)
    {
        var options = draft.Options;
        (Facts, DrawsPerTeam, Lacking) = (
            new FactTable(draft.Participants, participants, teams),
            options.Lottery == Lottery.PerTeam,
            new bool[participants.Count]
        );
        var usual = new Ranking(options.Criteria ?? [], Facts);
        rankings =
        [
            .. Enumerable.Range(0, teams.Count).Select(team => teams.Fields(team) is Team { Criteria: { } own } ? new Ranking(own, Facts) : usual),
        ];
        FactsNamed = [.. rankings.Distinct().SelectMany(own => own.Steps).SelectMany(step => step.FactsNamed).Distinct()];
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

    /// <summary>What the options' criteria add to the teams' results, in list entries: a row for each step and category.</summary>
    public static long CostInEntries(InstanceDraft draft) =>
        2L * draft.Teams.Count * (draft.Options.Criteria?.Sum(step => 2 + (step?.First?.Count ?? 0)) ?? 0);

    public Ranking RankingOf(int team) => rankings[team];

    public Step[] StepsOf(int team) => rankings[team].Steps;

    /// <summary>Whether the team's list is worked out here.</summary>
    public bool Ranks(int team) => DrawsPerTeam || StepsOf(team).Length > 0;
}
