using MatchingService.Core;
using MatchingService.Core.Certificates;

namespace MatchingService.Tables.Export;

/// <summary>A result as a workbook.</summary>
internal static class WorkbookExport
{
    public static async Task WriteAsync(MatchingResult result, Stream output, CancellationToken cancellation)
    {
        var teamNames = result.Teams.ToDictionary(team => team.Id, team => team.Name);
        await using var book = await WorkbookWriter.CreateAsync(output, cancellation);
        await book.AddSheetAsync(
            "Assignments",
            [("Participant", 24), ("Team", 24), ("Rank", 9), ("Order", 9), ("Participant name", 28), ("Team name", 28)],
            result.Assignments.Select(row =>
                new object?[] { row.Participant, row.Team, row.Rank, row.Order, row.Name, row.Team is null ? null : teamNames[row.Team] }
            ),
            hasFilter: true
        );
        await book.AddSheetAsync(
            "Teams",
            [("Team", 24), ("Team name", 28), ("Seats", 9), ("Members", 12), ("Cutoff rank", 14), ("Cutoff order", 15), ("Why seats are empty", 90)],
            result.Teams.Select(team =>
                new object?[] { team.Id, team.Name, team.Seats, team.Members.Count, team.Cutoff?.Rank, team.Cutoff?.Order, team.Vacancy?.Message }
            ),
            hasFilter: true
        );
        await book.AddSheetAsync("Certificate", [("Item", 34), ("Finding", 70), ("Details", 100)], CertificateRows(result));
        await book.AddSheetAsync(
            "Warnings",
            [("Code", 30), ("Count", 10), ("Message", 120)],
            result
                .Warnings.Select(warning => new object?[] { warning.Code, warning.Count, warning.Message })
                .DefaultIfEmpty([null, null, "There are no warnings."])
        );
        await book.FinishAsync();
    }

    private static IEnumerable<object?[]> CertificateRows(MatchingResult result)
    {
        yield return ["Mechanism", result.Mechanism ?? "None: the allocation was made elsewhere"];
        yield return ["Setting", result.Setting == Setting.Quota ? "Quotas" : "Balanced"];
        yield return
        [
            "Lottery seed",
            result.LotterySeed,
            result.LotterySeed is null ? "There is none, so ties went by the order of submission." : null,
        ];
        yield return ["Placed", result.Summary.Placed];
        yield return ["Unplaced", result.Summary.Unplaced];
        yield return ["Empty seats", result.Summary.EmptySeats];
        yield return ["Instance SHA-256", result.Certificate.InstanceSha256];
        yield return ["Allocation SHA-256", result.Certificate.AllocationSha256];
        yield return [];
        foreach (var (name, verdict) in result.Certificate.Properties)
        {
            var property = Property.All.FirstOrDefault(known => known.Name == name);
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
