using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Tables.Export;

/// <summary>A result as tables. Those without rules have no column or sheet for them.</summary>
internal static class ResultTables
{
    /// <summary>The assignments first. They import again as an allocation.</summary>
    public static IEnumerable<ExportTable> Of(MatchingResult result)
    {
        var hasRules = result.Teams[0].Closed is not null;
        yield return Assignments(result, hasRules);
        if (result.Shortfalls is { } shortfalls)
        {
            yield return TimetableTables.Timetable(result);
            yield return TimetableTables.Shortfalls(shortfalls);
        }

        yield return Teams(result, hasRules);
        if (result.Teams.Any(team => team.Reserves?.Count > 0))
        {
            yield return new ExportTable(
                "Reserves",
                [("Team", 24), ("Tag", 24), ("Seats", 9), ("Filled", 9), ("Cutoff rank", 14), ("Cutoff order", 15)],
                result.Teams.SelectMany(
                    team => team.Reserves!,
                    (team, reserve) =>
                        new object?[] { team.Id, reserve.Tag, reserve.Seats, reserve.Filled, reserve.Cutoff?.Rank, reserve.Cutoff?.Order }
                )
            );
        }

        if (result.Teams.Any(team => team.Categories is not null))
        {
            yield return CriteriaTables.Admissions(result);
        }

        if (result.Caps is { } caps)
        {
            yield return new ExportTable(
                "Caps",
                [("Cap", 24), ("Cap name", 28), ("Quota", 9), ("Placed", 9), ("Teams", 90)],
                caps.Select(cap => new object?[] { cap.Id, cap.Name, cap.Quota, cap.Placed, string.Join("; ", cap.Teams) })
            );
        }

        if (result.Linked is { } links)
        {
            var teamOf = result.Assignments.ToDictionary(row => row.Participant, row => row.Team);
            yield return new ExportTable(
                "Linked",
                [("Link", 9), ("Choice", 9), ("Participant", 24), ("Team", 24)],
                links
                    .Index()
                    .SelectMany(link => link.Item.Participants, (link, id) => new object?[] { link.Index + 1, link.Item.Choice, id, teamOf[id] })
            );
        }

        yield return new ExportTable("Certificate", [("Item", 34), ("Finding", 70), ("Details", 100)], CertificateRows(result)) { HasFilter = false };
        var warnings = result.Warnings.Select(warning => new object?[] { warning.Code, warning.Count, warning.Message });
        yield return new ExportTable(
            "Warnings",
            [("Code", 30), ("Count", 10), ("Message", 120)],
            warnings.DefaultIfEmpty([null, null, "There are no warnings."])
        )
        {
            HasFilter = false,
        };
    }

    public static string? InWords(Basis? basis) => basis is null ? null : JsonNamingPolicy.KebabCaseLower.ConvertName($"{basis}");

    private static ExportTable Assignments(MatchingResult result, bool hasRules)
    {
        var teamNames = result.Teams.ToDictionary(team => team.Id, team => team.Name);
        (string, int)[] columns =
        [
            ("Participant", 24),
            ("Team", 24),
            ("Rank", 9),
            ("Order", 9),
            ("Participant name", 28),
            ("Team name", 28),
            ("Basis", 12),
            result.Summary.Places is null ? ("Tag", 20) : ("Pick", 9),
        ];
        return new ExportTable(
            "Assignments",
            hasRules ? columns : columns[..^2],
            result.Assignments.Select(row =>
                new object?[]
                {
                    row.Participant,
                    row.Team,
                    row.Rank,
                    row.Order,
                    row.Name,
                    row.Team is null ? null : teamNames[row.Team],
                    InWords(row.Basis),
                    row.Pick ?? (object?)row.Tag,
                }
            )
        );
    }

    private static ExportTable Teams(MatchingResult result, bool hasRules)
    {
        (string, int)[] columns =
        [
            ("Team", 24),
            ("Team name", 28),
            ("Seats", 9),
            ("Members", 12),
            ("Cutoff rank", 14),
            ("Cutoff order", 15),
            ("Why seats are empty", 90),
            ("Minimum", 12),
            ("Why it is closed", 60),
        ];
        return new ExportTable(
            "Teams",
            hasRules ? columns : columns[..^2],
            result.Teams.Select(team =>
                new object?[]
                {
                    team.Id,
                    team.Name,
                    team.Seats,
                    team.Members.Count,
                    team.Cutoff?.Rank,
                    team.Cutoff?.Order,
                    team.Vacancy?.Message,
                    team.Minimum,
                    team.Closure?.Message,
                }
            )
        );
    }

    private static IEnumerable<object?[]> CertificateRows(MatchingResult result)
    {
        yield return ["Mechanism", result.Mechanism ?? "None: the allocation was made elsewhere"];
        if (result.Optimality is { } optimality)
        {
            yield return ["The best there is, by the solver's word", optimality.Proved ? "Yes" : "Not proved", optimality.Message];
        }

        yield return ["Setting", result.Setting == Setting.Quota ? "Quotas" : "Balanced"];
        yield return
        [
            "Lottery seed",
            result.LotterySeed,
            result.LotterySeed is not null ? null
            : result.Optimality is null ? "There is none, so ties went by the order of submission."
            : "There is none, so another order of submission could give another result.",
        ];
        yield return ["Placed", result.Summary.Placed];
        yield return ["Unplaced", result.Summary.Unplaced];
        if (result.Summary.Places is { } places)
        {
            yield return
            [
                "Places filled",
                places.Filled,
                $"Of {Wording.Number(places.Wanted)}. People who are short of places: {Wording.Number(places.PeopleShort)}.",
            ];
        }

        yield return ["Empty seats", result.Summary.EmptySeats];
        yield return ["Instance SHA-256", result.Certificate.InstanceSha256];
        yield return ["Allocation SHA-256", result.Certificate.AllocationSha256];
        yield return [];
        foreach (var (name, verdict) in result.Certificate.Properties)
        {
            var property = Catalogue.Properties.FirstOrDefault(known => known.Property == name);
            var finding = verdict switch
            {
                { Holds: true, Guaranteed: true } => "Holds: guaranteed, and checked",
                { Holds: true } => "Holds, though it is not promised",
                { Holds: false } => "Does not hold, and is not promised by this mechanism",
                _ => verdict.Reason,
            };
            yield return [property?.Title ?? name, finding, $"{property?.Meaning} ({name})"];
            foreach (var witness in verdict.Witnesses)
            {
                yield return [null, "For example:", witness.Message];
            }
        }
    }
}
