namespace MatchingService.Core.Tests.Oracle;

/// <summary>Each property by brute force: every pair, every subset, every other allocation.</summary>
internal sealed class Definitions(RankTable table, int[] teamOf)
{
    private IEnumerable<(int Participant, int Team)> Envy =>
        from participant in table.Participants
        from team in table.Teams
        where Prefers(participant, team)
        select (participant, team);

    public Dictionary<string, bool?> Verdicts()
    {
        var verdicts = new Dictionary<string, bool?>
        {
            ["participantEnvyFree"] = !Envy.Any(envy => Members(envy.Team).Length > 0),
            ["participantJustifiedEnvyFree"] = !Envy.Any(envy => Outranks(envy.Participant, envy.Team)),
            ["teamSdEf1"] = !EnviousPairs(justified: false).Any(),
            ["teamJustifiedSdEf1"] = !EnviousPairs(justified: true).Any(),
        };
        var isFeasible = true;
        if (table.HasQuotas)
        {
            verdicts["withinQuotas"] = table.Teams.All(team => Members(team).Length <= table.Seats[team]);
            verdicts["individuallyRational"] = table.Participants.All(p => teamOf[p] == table.N || table.AcceptEachOther(p, teamOf[p]));
            verdicts["nonWasteful"] = !Envy.Any(envy => HasSeatFor(envy.Participant, envy.Team));
            isFeasible = verdicts["withinQuotas"] == true && verdicts["individuallyRational"] == true;
            verdicts["stable"] = isFeasible && verdicts["nonWasteful"] == true && verdicts["participantJustifiedEnvyFree"] == true;
        }
        else
        {
            verdicts["balanced"] = table.Teams.Max(team => Members(team).Length) - table.Teams.Min(team => Members(team).Length) <= 1;
        }

        verdicts["swapStable"] = isFeasible ? !Swaps().Any(IsImprovedBy) : null;
        verdicts["paretoOptimal"] = isFeasible ? !AllocationsNoParticipantMinds().Any(IsImprovedBy) : null;
        return verdicts;
    }

    public int WrongedParticipants =>
        table.Participants.Count(participant =>
            Prefers(participant, table.N)
            || table.Teams.Any(team => Prefers(participant, team) && (Outranks(participant, team) || HasSeatFor(participant, team)))
        );

    public int[] Members(int team) => MembersIn(teamOf, team);

    public bool Prefers(int participant, int team) => table.ByParticipant[participant][team] < table.ByParticipant[participant][teamOf[participant]];

    public bool Outranks(int participant, int team) => Members(team).Any(member => table.ByTeam[team][participant] < table.ByTeam[team][member]);

    public bool HasSeatFor(int participant, int team) => Members(team).Length < table.Seats[team] && table.TeamAccepts(team, participant);

    public IEnumerable<(int Team, int Rival)> EnviousPairs(bool justified) =>
        from team in table.Teams
        from rival in table.Teams
        where team != rival && Envies(team, rival, justified)
        select (team, rival);

    public int[] Coveted(int team, int rival, bool justified) =>
        [
            .. Members(rival)
                .Where(p =>
                    table.ByTeam[team][p] < table.ByTeam[team][table.M]
                    && (!justified || table.ByParticipant[p][team] <= table.ByParticipant[p][rival])
                ),
        ];

    public bool IsImprovedBy(int[] other)
    {
        var gains = table.Participants.Select(p => table.ByParticipant[p][teamOf[p]] - table.ByParticipant[p][other[p]]).ToArray();
        var intakes = table.Teams.Select(team => (Team: team, Before: WithEmptySeats(teamOf, team), After: WithEmptySeats(other, team))).ToArray();
        return gains.Min() >= 0
            && intakes.All(intake =>
                (!table.HasQuotas || intake.After.Length <= table.Seats[intake.Team]) && Dominates(intake.Team, intake.After, intake.Before)
            )
            && (gains.Max() > 0 || intakes.Any(intake => !Dominates(intake.Team, intake.Before, intake.After)));
    }

    private static IEnumerable<int[]> Subsets(int[] items) =>
        Enumerable.Range(0, 1 << items.Length).Select(bits => items.Where((_, k) => (bits >> k) % 2 == 1).ToArray());

    private int[] MembersIn(int[] allocation, int team) => [.. table.Participants.Where(participant => allocation[participant] == team)];

    private int[] WithEmptySeats(int[] allocation, int team)
    {
        var members = MembersIn(allocation, team);
        return table.HasQuotas ? [.. members, .. Enumerable.Repeat(table.M, Math.Max(0, table.Seats[team] - members.Length))] : members;
    }

    private bool Dominates(int team, int[] own, int[] other) =>
        own.Length >= other.Length
        && own.Select(p => table.ByTeam[team][p])
            .Order()
            .Zip(other.Select(p => table.ByTeam[team][p]).Order())
            .All(ranks => ranks.First <= ranks.Second);

    private bool Envies(int team, int rival, bool justified) =>
        Subsets(Coveted(team, rival, justified))
            .Where(subset => subset.Length > 0 && (!table.HasQuotas || subset.Length <= table.Seats[team]))
            .Any(subset => !subset.Any(removed => Dominates(team, Members(team), [.. subset.Except([removed])])));

    public IEnumerable<int[]> Swaps() =>
        from one in table.Participants
        from other in table.Participants
        where one < other && teamOf[one] != table.N && teamOf[other] != table.N
        select teamOf
            .Select(
                (team, participant) =>
                    participant == one ? teamOf[other]
                    : participant == other ? teamOf[one]
                    : team
            )
            .ToArray();

    private IEnumerable<int[]> AllocationsNoParticipantMinds() =>
        table.Participants.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (partial, participant) =>
                from start in partial
                from team in Enumerable.Range(0, table.N + (table.HasQuotas ? 1 : 0))
                where table.ByParticipant[participant][team] <= table.ByParticipant[participant][teamOf[participant]]
                select (int[])[.. start, team]
        );
}
