using System.Text;
using System.Text.Json;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Tests;

/// <summary>Short ways to import and to read the outcome. In an inline file, a slash between spaces ends a row.</summary>
internal static class Files
{
    /// <summary>What every sample of the participants' preferences holds.</summary>
    public const string Class =
        "ana: Robotics > Genomics > Café Finance | ben: Robotics=Genomics | zoë: Café Finance > Robotics | dee: Genomics > Café Finance > Robotics | eli: Robotics > Café Finance";

    /// <summary>Each sample of those preferences, with its layout and the field that it needs.</summary>
    public static readonly (string File, string Layout, string Field)[] ClassSamples =
    [
        ("choice-columns.csv", "choices", ""),
        ("choices-no-header.csv", "choices-no-header", ""),
        ("matrix-of-ranks.csv", "matrix-rows", "participantCells=ranks"),
        ("matrix-of-scores-transposed.csv", "matrix-columns", "participantCells=scores-zero-unacceptable"),
        ("google-forms.csv", "matrix-rows", ""),
        ("qualtrics.csv", "matrix-rows", ""),
        ("microsoft-forms.csv", "ranking-cell", ""),
        ("long-table.csv", "long", ""),
    ];

    public static Upload Sample(string field, string name) => new(field, name, File.ReadAllBytes(Repository.PathOf($"samples/spreadsheets/{name}")));

    public static Upload Inline(string field, string rows) => new(field, $"{field}.csv", Encoding.UTF8.GetBytes(rows.Replace(" / ", "\n")));

    /// <summary>Fields are "name=value", with spaces between them.</summary>
    public static ImportResult Read(string fields, params Upload[] uploads) =>
        Importer.Import(
            [.. uploads.Where(upload => upload is not null)],
            fields.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(field => KeyValuePair.Create(field.Split('=')[0], field.Split('=')[1])),
            new ImportBudget()
        );

    public static ImportResult Read(Dictionary<string, string> fields, params Upload[] uploads) =>
        Importer.Import(uploads, fields, new ImportBudget());

    /// <summary>Every reading that offered answers to so many questions lead to. An answer that is refused fails the test.</summary>
    public static IEnumerable<ImportResult> Endings(Dictionary<string, string> fields, Upload[] uploads, int questions = 3, bool wasOffered = false)
    {
        try
        {
            return [Read(fields, uploads)];
        }
        catch (ImportException refusal) when (refusal.Questions.Count > 0 || !wasOffered)
        {
            return refusal
                .Questions.Take(questions > 0 ? 1 : 0)
                .SelectMany(
                    question => question.Answers,
                    (question, answer) => new Dictionary<string, string>(fields) { [question.Field] = answer.Value }
                )
                .SelectMany(answered => Endings(answered, uploads, questions - 1, wasOffered: true));
        }
    }

    public static ImportResult Read(string participants, string teams = null, string quotas = null, string fields = "") =>
        Read(
            fields,
            Inline("participants", participants),
            teams is null ? null : Inline("teams", teams),
            quotas is null ? null : Inline("quotas", quotas)
        );

    public static string ParticipantsOf(ImportResult data) =>
        string.Join(" | ", data.Instance.Participants.Select(person => Show(person.Id, person.Preferences)));

    public static string TeamsOf(ImportResult data) =>
        string.Join(" | ", data.Instance.Teams.Select(team => Show(team.Quota is { } seats ? $"{team.Id}({seats})" : team.Id, team.Preferences)));

    public static string WarningsOf(ImportResult data) => string.Join(' ', data.Warnings.Select(warning => warning.Code));

    public static string MappingOf(Mapping mapping) => JsonSerializer.Serialize(mapping, JsonSerializerOptions.Web);

    public static Upload MappingFile(string json) => new("mapping", "mapping.json", Encoding.UTF8.GetBytes(json));

    private static string Show(string id, IReadOnlyList<IReadOnlyList<string>> tiers) =>
        $"{id}: {(tiers is null ? "any" : string.Join(" > ", tiers.Select(tier => string.Join('=', tier))))}".Replace("@example.org", "").TrimEnd();
}
