using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>The properties about sizes and acceptability.</summary>
internal static class Feasibility
{
    public static Finding CheckBalanced(Allocation allocation)
    {
        var teams = allocation.Instance.Teams;
        var smallest = Enumerable.Range(0, teams.Count).MinBy(allocation.Size);
        return Finding.Of(Enumerable.Range(0, teams.Count).Where(team => allocation.Size(team) > allocation.Size(smallest) + 1), Describe);

        Witness Describe(int team) =>
            new()
            {
                Team = teams.Id(team),
                OtherTeam = teams.Id(smallest),
                Message =
                    $"Team {teams.Label(team)} has {Wording.Count(allocation.Size(team), "member")}, "
                    + $"but team {teams.Label(smallest)} has {Wording.Number(allocation.Size(smallest))}.",
            };
    }

    public static Finding CheckWithinQuotas(IAllocation allocation)
    {
        var (teams, seats) = (allocation.Instance.Teams, allocation.Instance.Seats);
        return Finding.Of(Enumerable.Range(0, teams.Count).Where(team => allocation.Size(team) > seats[team]), Describe);

        Witness Describe(int team) =>
            new()
            {
                Team = teams.Id(team),
                Message =
                    $"Team {teams.Label(team)} has {Wording.Count(allocation.Size(team), "member")}, but its quota is {Wording.Number(seats[team])}.",
            };
    }

    /// <summary>Null when she and her team accept each other.</summary>
    public static string? WhoRefuses(int herRank, int rankAtTeam) =>
        (herRank, rankAtTeam) switch
        {
            (PreferenceLists.Unacceptable, PreferenceLists.Unacceptable) => "neither accepts the other",
            (PreferenceLists.Unacceptable, _) => "does not accept it",
            (_, PreferenceLists.Unacceptable) => "the team does not accept them",
            _ => null,
        };

    public static Finding CheckIndividuallyRational(Allocation allocation)
    {
        var (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        return Finding.Of(
            Enumerable.Range(0, participants.Count).Where(person => allocation.TeamOf[person] != Allocation.Unplaced && Refusal(person) is not null),
            Describe
        );

        string? Refusal(int participant) =>
            allocation.OwnRank[participant] == PreferenceLists.Unacceptable && allocation.Instance.Rules?.LinkOf(participant) is not null
                ? "with the places of those linked with them, that is none of their choices"
                : WhoRefuses(allocation.OwnRank[participant], allocation.RankAtTeam[participant]);

        Witness Describe(int participant) =>
            new()
            {
                Participant = participants.Id(participant),
                Team = allocation.TeamId(participant),
                Message =
                    $"Participant {participants.Label(participant)} is in team {teams.Label(allocation.TeamOf[participant])}, but {Refusal(participant)}.",
            };
    }
}
