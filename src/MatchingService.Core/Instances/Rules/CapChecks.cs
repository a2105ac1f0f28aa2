namespace MatchingService.Core.Instances.Rules;

/// <summary>What makes a draft's caps valid, beyond their ids and lists, which are checked as a team's are.</summary>
internal sealed class CapChecks(InstanceDraft draft, FaultList faults)
{
    private readonly SideDraft caps = draft.Caps;
    private readonly SideDraft teams = draft.Teams;
    private readonly int[] heldAtTeam = RuleChecks.CountHeld(draft);
    private readonly Dictionary<int, int> capOfTeam = [];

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

        long held = 0;
        foreach (var (k, id) in (rules.Teams ?? []).Index().Where(team => team.Item is not null && teams.Count > 0))
        {
            if (TryEnter(row, k, id!) is { } team)
            {
                held += heldAtTeam[team];
                CheckTeam(team, row, rules.Sharing);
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

    /// <summary>The team's row, unless it is unknown or in a cap already.</summary>
    private int? TryEnter(int cap, int position, string id)
    {
        var team = teams.RowOf(id);
        if (team != SideDraft.Undeclared && capOfTeam.TryAdd(team, cap))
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
                    : $"lists {teams.Describe(team)}, which is already in {caps.Describe(capOfTeam[team])}. A team is in at most one cap, once: remove one."
            );
        }

        return null;
    }

    private void CheckTeam(int row, int cap, CapSharing sharing)
    {
        var team = teams.Parties[row];
        var inCap = $"is in {caps.Describe(cap)}";
        if (team.Fields is Team { Minimum: > 0, Optional: false })
        {
            faults.Report(teams, row, "minimum", $"{inCap}, which could keep it from its minimum. Make it optional, or take it out of the cap.");
        }

        if (sharing == CapSharing.ByRanking && team.Fields is Team { Reserves: not null })
        {
            faults.Report(
                teams,
                row,
                "reserves",
                $"{inCap}, whose own ranking decides who stays. Remove the reserves, or give the cap \"sharing\": \"by-turns\"."
            );
        }

        if (sharing == CapSharing.ByRanking && team.TierCount + (team.AcceptsUnlisted ? 1 : 0) > 1)
        {
            faults.Report(
                teams,
                row,
                "preferences",
                $"{inCap}, whose own ranking decides who stays, so the team's list may only say who is eligible. "
                    + "Write it as one tie, as in [[\"ana\", \"ben\"]], or give the cap \"sharing\": \"by-turns\"."
            );
        }
    }
}
