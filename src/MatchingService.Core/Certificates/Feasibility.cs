using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>The properties about sizes and acceptability.</summary>
internal static class Feasibility
{
    public static Finding CheckBalanced(Allocation allocation)
    {
        var teams = allocation.Instance.Teams;
        var smallest = Enumerable.Range(0, teams.Count).MinBy(allocation.Size);
        var finding = new Finding();
        foreach (var team in Enumerable.Range(0, teams.Count).Where(team => allocation.Size(team) > allocation.Size(smallest) + 1))
        {
            finding.Add(
                !finding.WantsWitness
                    ? null
                    : new Witness
                    {
                        Team = teams.Id(team),
                        OtherTeam = teams.Id(smallest),
                        Message =
                            $"Team {teams.Label(team)} has {Wording.Count(allocation.Size(team), "member")}, "
                            + $"but team {teams.Label(smallest)} has {Wording.Number(allocation.Size(smallest))}.",
                    }
            );
        }

        return finding;
    }

    public static Finding CheckWithinQuotas(Allocation allocation)
    {
        var (teams, seats) = (allocation.Instance.Teams, allocation.Instance.Seats);
        var finding = new Finding();
        foreach (var team in Enumerable.Range(0, teams.Count).Where(team => allocation.Size(team) > seats[team]))
        {
            finding.Add(
                !finding.WantsWitness
                    ? null
                    : new Witness
                    {
                        Team = teams.Id(team),
                        Message =
                            $"Team {teams.Label(team)} has {Wording.Count(allocation.Size(team), "member")}, but its quota is {Wording.Number(seats[team])}.",
                    }
            );
        }

        return finding;
    }

    public static Finding CheckIndividuallyRational(Allocation allocation)
    {
        var (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        var finding = new Finding();
        for (var participant = 0; participant < participants.Count; participant++)
        {
            var team = allocation.TeamOf[participant];
            var sheRefuses = allocation.OwnRank[participant] == PreferenceLists.Unacceptable;
            var itRefuses = allocation.RankAtTeam[participant] == PreferenceLists.Unacceptable;
            if (team != Allocation.Unplaced && (sheRefuses || itRefuses))
            {
                finding.Add(
                    !finding.WantsWitness
                        ? null
                        : new Witness
                        {
                            Participant = participants.Id(participant),
                            Team = teams.Id(team),
                            Message =
                                $"Participant {participants.Label(participant)} is in team {teams.Label(team)}, but "
                                + (
                                    sheRefuses && itRefuses ? "neither accepts the other."
                                    : sheRefuses ? "does not accept it."
                                    : "the team does not accept them."
                                ),
                        }
                );
            }
        }

        return finding;
    }
}
