using MatchingService.Tables.Import.Detection;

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
        "The columns after the choices are rules. Leave blank those that you do not need; the others count once you agree to use rules.",
        "Participants: Tags names her groups, with ; between them. Pinned is a team that she must get, and Current one that she may keep. Late is yes or no.",
        "Teams: Minimum is the fewest it runs with, and Optional says yes if it may be cancelled. Rename 'Reserved: tag' after a tag, and give its seats.",
        "Teams that share a limit, as a supervisor's projects do, name it under Cap. Give its quota on the sheet Caps.",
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
                [("Participant", 16), ("Name", 24), .. choices, ("Tags", 16), ("Pinned", 12), ("Current", 12), ("Late", 8)],
                [
                    ["ana", "Ana A.", "north", "south"],
                    ["ben", "Ben B.", "north = south"],
                    ["cy", "Cy C.", "north"],
                ]
            ),
            new(
                "Teams",
                [("Team", 16), ("Name", 24), ("Quota", 9), .. choices, ("Minimum", 11), ("Optional", 11), ("Cap", 14), ("Reserved: tag", 18)],
                [
                    ["north", "North General", 2, "ana", "ben = cy"],
                    ["south", "South Clinic", 1, "ben", "ana"],
                ]
            ),
            new("Caps", [("Cap", 16), ("Name", 24), ("Quota", 9)], []),
        ];
        return WorkbookWriter.WriteAsync(sheets.Select(sheet => sheet with { HasFilter = false }), output, cancellation);
    }
}
