using System.Text.Json;
using System.Text.Json.Nodes;

namespace MatchingService.Tables.Tests;

/// <summary>
/// Each folder of Fixtures/imports is a synthetic example of a kind of file that is easy to misread. Its files are named
/// after their form fields, and expected.json has the right request.
/// </summary>
public class ImportCaseTests
{
    public static TheoryData<string> Cases => [.. Directory.GetDirectories("Fixtures/imports").Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Left_to_itself_it_reads_rightly_or_offers_the_right_answer_and_with_a_mapping_it_reads_rightly(string name)
    {
        var paths = Directory.GetFiles($"Fixtures/imports/{name}").ToLookup(path => Path.GetExtension(path) == ".json");
        var expected = JsonNode.Parse(File.ReadAllText(paths[true].Single()));
        Upload[] uploads =
        [
            .. paths[false].Select(path => new Upload(Path.GetFileNameWithoutExtension(path), Path.GetFileName(path), File.ReadAllBytes(path))),
        ];
        var fields = (expected["fields"]?.AsObject() ?? []).ToDictionary(field => field.Key, field => (string)field.Value);
        List<string> mappings = expected["mapping"] is { } given ? [given.ToJsonString()] : [];
        bool IsRight(ImportResult data) => Meaning(data) == Meaning(expected["instance"]);

        try
        {
            var data = Read(fields, uploads);
            Assert.Null(expected["refusal"]);
            Assert.Equal(Meaning(expected["instance"]), Meaning(data));
            Assert.Contains((string)expected["warning"] ?? "", string.Concat(data.Warnings.Select(warning => warning.Code + warning.Message)));
            mappings.Add(MappingOf(data.Mapping));
        }
        catch (ImportException refusal) when (expected["refusal"] is { } reason)
        {
            Assert.Contains((string)reason, refusal.Faults.Faults[0].Message);
            return;
        }
        catch (ImportException refusal) when (expected["mayAsk"] is not null)
        {
            Assert.NotEmpty(refusal.View.Preview);
            Assert.True(Endings(fields, uploads).Any(IsRight), refusal.Message);
        }

        Assert.All(mappings, mapping => Assert.Equal(Meaning(expected["instance"]), Meaning(Read("", [.. uploads, MappingFile(mapping)]))));
        fields.Remove("strict");
        Assert.All(Endings(fields, uploads, questions: 0), data => Assert.True(IsRight(data) || data.Doubts.Count > 0));
    }

    private static string Meaning(ImportResult data) =>
        Meaning(
            JsonSerializer.SerializeToNode(
                new
                {
                    data.Instance.Teams,
                    data.Instance.Participants,
                    Caps = data.Instance.Caps ?? [],
                },
                JsonSerializerOptions.Web
            )
        );

    /// <summary>A request without what makes no difference: display names, defaults, and how a tier is written.</summary>
    private static string Meaning(JsonNode request)
    {
        static string Tier(JsonNode tier) => tier is JsonArray ids ? string.Join('=', ids.Select(id => (string)id).Order()) : (string)tier;
        static IEnumerable<string> Fields(JsonNode party) =>
            from field in party.AsObject()
            where field.Key != "name" && field.Value?.ToJsonString() is not (null or "false" or "\"by-ranking\"")
            orderby field.Key
            select $"{field.Key}: {(field.Key == "preferences" ? string.Join(" > ", field.Value.AsArray().Select(Tier)) : field.Value.ToJsonString())}";
        string[] sides = ["teams", "participants", "caps"];
        return string.Join(
            '\n',
            sides.SelectMany(side => (request[side]?.AsArray() ?? []).Select(party => $"{side} {string.Join(", ", Fields(party))}").Order())
        );
    }
}
