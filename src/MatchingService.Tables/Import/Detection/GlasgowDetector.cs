using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Tells how many numbers stand between a hospital's id and its list. In these files a hospital lists exactly those who list it.</summary>
internal static class GlasgowDetector
{
    public static Proposal Propose(Sheet sheet, ImportLog log)
    {
        var format = GlasgowFormat.Sections(sheet) switch
        {
            [_, var projects, [_, ..]] => projects.TrueForAll(row => row.Texts.Length == 4) ? Layout.GlasgowLowerQuotas : Layout.GlasgowPlain,
            [var residents, var hospitals, _] => FormatOf(residents, hospitals),
            _ => Layout.GlasgowPlain,
        };
        if (format != Layout.GlasgowPlain)
        {
            var reading = format == Layout.GlasgowOneToOne ? "no capacities, so one seat each" : "a lower quota before each capacity";
            log.Warn(
                "format-assumed",
                "Glasgow files whose numbers show another form than the usual",
                "If that is wrong, give \"format\" in the mapping.",
                $"{sheet.Title}: {reading}"
            );
        }

        return new Proposal(Form.Participants, sheet, log) { Settings = new SheetMapping { Format = format } };
    }

    private static string FormatOf(List<Row> residents, List<Row> hospitals)
    {
        static IEnumerable<string> Names(Row row, int numbers) => row.Texts.Skip(1 + numbers).Where(text => text is not ("(" or ")"));
        var applicants = residents
            .SelectMany(row => Names(row, 0), (row, hospital) => (hospital, Resident: row[0].Text))
            .ToLookup(pair => pair.hospital, pair => pair.Resident);
        bool Fits(int numbers) =>
            hospitals.TrueForAll(row =>
                Names(row, numbers).Order(StringComparer.Ordinal).SequenceEqual(applicants[row[0].Text].Order(StringComparer.Ordinal))
            );
        var hasTwoBounds = hospitals.TrueForAll(row => Numerals.Seats(row[1].Text) <= Numerals.Seats(row[2].Text));
        return Fits(1) ? Layout.GlasgowPlain
            : Fits(0) ? Layout.GlasgowOneToOne
            : hasTwoBounds && Fits(2) ? Layout.GlasgowLowerQuotas
            : Layout.GlasgowPlain;
    }
}
