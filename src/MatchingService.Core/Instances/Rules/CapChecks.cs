namespace MatchingService.Core.Instances.Rules;

/// <summary>What makes a draft's caps valid, beyond their ids and lists, which are checked as a team's are.</summary>
internal sealed class CapChecks(InstanceDraft draft, FaultList faults)
{
    private readonly SideDraft caps = draft.Caps;
    private readonly SideDraft teams = draft.Teams;
    private readonly int[] heldAtTeam = RuleChecks.CountHeld(draft);
    private readonly HashSet<(int Cap, int Team)> entered = [];

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        var checks = draft.Caps.Count == 0 ? null : new CapChecks(draft, faults);
        for (var row = 0; row < draft.Caps.Count; row++)
        {
            if (draft.Caps.Parties[row].Symbol != Symbols.Unreadable)
            {
                checks!.Check(row, (Cap)(draft.Caps.Parties[row].Fields ?? draft.Caps.Shape.NewRecord()));
            }
        }
    }

    private void Check(int row, Cap rules)
    {
        var cap = caps.Parties[row];
        if (cap.Quota is null or < 0)
        {
            faults.Report(caps, row, "quota", "needs a quota: the most that its teams take together, 0 or more.");
        }

        if (rules.Teams is null)
        {
            faults.Report(caps, row, "teams", "has no teams. List those that share it, or remove it.");
        }

        if (rules.Sharing == CapSharing.ByTurns && cap.HasPreferences)
        {
            faults.Report(
                caps,
                row,
                "preferences",
                "is shared by turns, so its teams' own rankings decide. Remove its preferences, or share it by ranking."
            );
        }

        if (rules.MostTeams < 0)
        {
            faults.Report(caps, row, "mostTeams", "lets a negative number of teams run. Give 0 or more.");
        }

        if (rules.Minimum < 0 || rules.Minimum > cap.Quota)
        {
            faults.Report(caps, row, "minimum", $"has a minimum of {rules.Minimum}. Give one from 0 to its quota.");
        }

        long held = 0;
        foreach (var (k, id) in (rules.Teams ?? []).Index().Where(team => team.Item is not null && teams.Count > 0))
        {
            if (TryEnter(row, k, id!) is { } team)
            {
                held += heldAtTeam[team];
                CheckReserves(team, row, rules.Sharing);
            }
        }

        if (held > 0 && held > cap.Quota)
        {
            faults.Report(
                caps,
                row,
                "quota",
                $"has a quota of {cap.Quota}, but {Wording.Count(held, "participant is", "participants are")} pinned or current in its teams. Raise the quota, or release some."
            );
        }
    }

    /// <summary>The team's row, unless it is unknown or listed already.</summary>
    private int? TryEnter(int cap, int position, string id)
    {
        var team = teams.RowOf(id);
        if (team != SideDraft.Undeclared && entered.Add((cap, team)))
        {
            return team;
        }

        if (!faults.TryCountOnly())
        {
            faults.Report(
                caps,
                cap,
                $"teams[{position}]",
                team == SideDraft.Undeclared
                    ? $"lists {faults.DescribeUnknown(id, teams, draft.Participants)}"
                    : $"lists {teams.Describe(team)}, which is already in {caps.Describe(cap)}. List it once."
            );
        }

        return null;
    }

    private void CheckReserves(int row, int cap, CapSharing sharing)
    {
        if (sharing == CapSharing.ByRanking && teams.Parties[row].Fields is Team { Reserves: not null })
        {
            faults.Report(
                teams,
                row,
                "reserves",
                $"is in {caps.Describe(cap)}, whose own ranking decides who stays. Remove the reserves, or give the cap \"sharing\": \"by-turns\"."
            );
        }
    }
}
