using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Criteria;

/// <summary>What makes facts, locations and the lottery's fields valid.</summary>
internal static class FactChecks
{
    private const int MostFacts = 100;
    private const int FarthestOnGrid = 100_000_000;
    private const string NeedsSeed = "but there is no lottery. Give a lotterySeed, or remove it.";

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        var (people, teams) = (draft.Participants, draft.Teams.DeclaredIds.ToHashSet());
        (SideDraft Side, int Row, bool IsOnGrid)? first = null;
        foreach (var (row, team) in draft.Teams.With<Team>())
        {
            CheckLocation(draft.Teams, row, team.Location, ref first, faults);
        }

        foreach (var (row, person) in people.With<Participant>())
        {
            CheckLocation(people, row, person.Location, ref first, faults);
            CheckFacts(draft, row, FactList.Of(person), teams, faults);
            CheckTickets(draft, row, person, faults);
        }

        if (draft.Options is { Lottery: Lottery.PerTeam, LotterySeed: null })
        {
            faults.Add("options.lottery", $"Each team is to have a draw of its own, {NeedsSeed}");
        }
    }

    private static void CheckLocation(
        SideDraft side,
        int row,
        Location? location,
        ref (SideDraft Side, int Row, bool IsOnGrid)? first,
        FaultList faults
    )
    {
        var fault = location switch
        {
            null => null,
            { Latitude: < -90 or > 90 } =>
                "has a latitude beyond 90 degrees. Check that it is not the longitude. For metres on a grid, give x and y.",
            { Longitude: < -180 or > 180 } => "has a longitude beyond 180 degrees. For metres on a grid, give x and y.",
            { X: < -FarthestOnGrid or > FarthestOnGrid } or { Y: < -FarthestOnGrid or > FarthestOnGrid } =>
                $"is more than {Wording.Number(FarthestOnGrid)} m from the grid's origin. Give x and y in metres.",
            not ({ Latitude: not null, Longitude: not null, X: null, Y: null } or { Latitude: null, Longitude: null, X: not null, Y: not null }) =>
                "has an incomplete or mixed location. Give latitude and longitude, or x and y.",
            _ when (first ??= (side, row, location.IsOnGrid)) is var other && other.IsOnGrid != location.IsOnGrid =>
                $"has {KindOf(location.IsOnGrid)}, but {other.Side.Describe(other.Row)} has {KindOf(other.IsOnGrid)}. Give all locations in one way.",
            _ => null,
        };
        if (fault is not null)
        {
            faults.Report(side, row, "location", fault);
        }
    }

    private static string KindOf(bool isOnGrid) => isOnGrid ? "x and y" : "latitude and longitude";

    private static void CheckFacts(
        InstanceDraft draft,
        int row,
        ReadOnlySpan<KeyValuePair<string, FactValue>> facts,
        HashSet<string> teams,
        FaultList faults
    )
    {
        var people = draft.Participants;
        if (facts.Length > MostFacts)
        {
            faults.Report(people, row, "facts", $"has more than {MostFacts} facts. Keep those that criteria use.");
        }

        foreach (var (name, fact) in facts)
        {
            var fault = name switch
            {
                "" => "has a fact with no name. Name it, or remove it.",
                FactValue.Choice => "has a fact named 'choice', which is her rank of each team and cannot be given. Rename it.",
                _ => fact is null ? "has a fact with no value. Leave it out." : null,
            };
            for (var k = 0; fault is null && teams.Count > 0 && k < fact!.AtTeams.Count; k++)
            {
                fault =
                    teams.Contains(fact.AtTeams[k].Key) ? null
                    : faults.IsFull ? ""
                    : $"has {Wording.Quote(name)} at {faults.DescribeUnknown(fact.AtTeams[k].Key, draft.Teams, people)}";
            }

            if (fault is not null)
            {
                faults.Report(people, row, $"facts.{Wording.Shorten(name)}", fault);
            }
        }
    }

    private static void CheckTickets(InstanceDraft draft, int row, Participant person, FaultList faults)
    {
        var (people, hasSeed) = (draft.Participants, draft.Options.LotterySeed is not null);
        if (person.LotteryKey is { } key && (key.Length == 0 || !hasSeed))
        {
            faults.Report(
                people,
                row,
                "lotteryKey",
                hasSeed ? "has an empty lottery key. Name her family, or leave it out." : $"has a lottery key, {NeedsSeed}"
            );
        }

        if (person.Tickets is { } count && (count is < 1 or > Tickets.Most || !hasSeed))
        {
            faults.Report(people, row, "tickets", hasSeed ? $"has {count} tickets. Give from 1 to {Tickets.Most}." : $"has \"tickets\", {NeedsSeed}");
        }
    }
}
