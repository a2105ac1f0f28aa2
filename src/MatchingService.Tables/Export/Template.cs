using MatchingService.Tables.Import;

namespace MatchingService.Tables.Export;

/// <summary>A workbook to fill in. It imports as it is, with a few synthetic rows.</summary>
internal static class Template
{
    private static readonly string[] Guide =
    [
        "Replace the example rows, which are synthetic, on the sheets Participants and Teams. Keep the headings.",
        "Write choices from left to right, best first, using the ids in the other sheet's first column. Add as many Choice columns as you need.",
        "For a tie, write the ids in one cell with = between them, as in: ben = cy",
        "Names are optional, and only for display.",
        "With quotas, a participant and a team are matched only if each lists the other.",
        "If the teams do not mind whom they get, leave all their choices blank.",
        "To place everyone in teams of even size, delete the Quota column.",
        "To have an existing allocation checked, add a sheet called Allocation with the columns Participant and Team.",
    ];

    public static Task WriteAsync(Stream output, CancellationToken cancellation)
    {
        (string, int)[] choices = [.. Enumerable.Range(1, 8).Select(number => ($"Choice {number}", 16))];
        ExportTable[] sheets =
        [
            new(SheetFinder.GuideSheet, [("How to fill in this workbook", 130)], Guide.Select(line => new object?[] { line })),
            new(
                "Participants",
                [("Participant", 16), ("Name", 24), .. choices],
                [
                    ["ana", "Ana A.", "north", "south"],
                    ["ben", "Ben B.", "north = south"],
                    ["cy", "Cy C.", "north"],
                ]
            ),
            new(
                "Teams",
                [("Team", 16), ("Name", 24), ("Quota", 9), .. choices],
                [
                    ["north", "North General", 2, "ana", "ben = cy"],
                    ["south", "South Clinic", 1, "ben", "ana"],
                ]
            ),
        ];
        return WorkbookWriter.WriteAsync(sheets.Select(sheet => sheet with { HasFilter = false }), output, cancellation);
    }
}
