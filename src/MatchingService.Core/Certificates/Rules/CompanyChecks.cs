using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>The rules about who is in a team with whom.</summary>
internal sealed class CompanyChecks(IAllocation allocation)
{
    private readonly Instance instance = allocation.Instance;
    private readonly Roster teams = allocation.Instance.Teams;
    private readonly Roster people = allocation.Instance.Participants;

    public Finding CheckMixKept() =>
        Finding.Of(
            from team in teams.InSubmittedOrder
            from limit in allocation.Size(team) > 0 ? instance.Rules!.Mixes[team] : []
            let holders = allocation.Members(team).ToArray().Count(member => instance.Tags.IsHeldBy(limit.Tag, member))
            where holders < limit.AtLeast || holders > limit.AtMost
            select (
                Team: team,
                limit.Tag,
                Holders: holders,
                Limit: holders < limit.AtLeast ? $"must have at least {limit.AtLeast}" : $"may have at most {limit.AtMost}"
            ),
            wrong => new Witness
            {
                Team = teams.Id(wrong.Team),
                Tag = wrong.Tag,
                Message =
                    $"Team {teams.Label(wrong.Team)} has {Wording.Count(wrong.Holders, "member")} with the tag {Wording.Quote(wrong.Tag)}, but {wrong.Limit}.",
            }
        );

    public Finding CheckKeptApart() =>
        Finding.Of(
            instance.Rules!.Apart.SelectMany(set =>
                set.SelectMany(TeamsOf, (person, team) => (person, team))
                    .GroupBy(place => place.team, place => place.person)
                    .Where(sharing => sharing.Count() > 1)
            ),
            sharing => Describe(sharing.First(), sharing.ElementAt(1), sharing.Key, "apart, but both are")
        );

    public Finding CheckKeptTogether() =>
        Finding.Of(
            from set in instance.Rules!.Together
            from other in set.Skip(1)
            from team in TeamsOf(set[0]).Except(TeamsOf(other)).Concat(TeamsOf(other).Except(TeamsOf(set[0]))).Take(1)
            select (One: set[0], Other: other, Team: team),
            parted => Describe(parted.One, parted.Other, parted.Team, "together, but only one of them is")
        );

    private int[] TeamsOf(int person) => [.. allocation.TeamsOf(person)];

    private Witness Describe(int one, int other, int team, string fault) =>
        new()
        {
            Participant = people.Id(one),
            OtherParticipant = people.Id(other),
            Team = teams.Id(team),
            Message = $"Participants {people.Label(one)} and {people.Label(other)} are to be kept {fault} in team {teams.Label(team)}.",
        };
}
