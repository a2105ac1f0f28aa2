using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Core.Instances;
using MatchingService.Core.Requests;

namespace MatchingService.Core.Tests;

/// <summary>The quick way through a list must give just what the general tokenizer does: the same draft, or the same faults.</summary>
public class PlainListTests
{
    private static readonly string[] PlainIds =
    [
        "\"a\"",
        "\"\"",
        "\"1234567\"",
        "\"12345678\"",
        "\"fifteen letters\"",
        "\"sixteen  letters\"",
        "\"twenty letters, just\"",
        "\"],[\"",
        "\"é🌱\"",
        "0",
        "7",
        "1234567",
        "12345678901234567890",
    ];

    private static readonly string[] Unusual =
    [
        "null",
        "-5",
        "07",
        "1.5",
        "1e3",
        "123456789012345678901",
        "\"twenty-one letters, 1\"",
        "\"ééééééééééééééé\"",
        "\"\\u0061\"",
        "\"a\\\"b\"",
        "\"a\tb\"",
        "[]",
        "[[\"a\"]]",
        "{}",
        "true",
        "",
    ];

    [Fact]
    public void Random_lists_read_alike_whole_or_damaged()
    {
        var random = new Random(1);
        var kinds = new HashSet<char>();
        for (var round = 0; round < 10_000; round++)
        {
            var body = Damage(random, Encoding.UTF8.GetBytes(Request(random)));
            var general = Outcome(body, scansPlainLists: false);
            Assert.True(general == Outcome(body, scansPlainLists: true), Encoding.UTF8.GetString(body));
            kinds.Add(general[0]);
        }

        Assert.Equal("FRS", string.Concat(kinds.Order()));
    }

    [Fact]
    public void Every_entry_gets_the_id_that_was_written_declared_or_not()
    {
        var random = new Random(2);
        string[] ids = [.. PlainIds, "-5", "\"\\u0061\"", .. Enumerable.Range(0, 3_000).Select(number => $"\"p{number * number * 97L}\"")];

        // Enough for two cores, and lists that outgrow their block.
        var lists = Enumerable.Range(0, 40).Select(team => random.GetItems(team % 2 == 0 ? ids : ids[PlainIds.Length..][2..], 200 * team)).ToList();
        var teams = lists.Select((list, team) => $$"""{"id": "t{{team}}", "preferences": [{{string.Join(',', list)}}]}""");
        var people = ids.Where((_, index) => index % 7 != 0).Select(id => $$"""{"id": {{id}}}""");

        var draft = Read(
            Encoding.UTF8.GetBytes($$"""{"teams": [{{string.Join(',', teams)}}], "participants": [{{string.Join(',', people)}}]}""")
        ).Instance;

        Assert.Equal(
            lists.Select(list => list.Select(id => JsonNode.Parse(id).ToString())),
            draft.Teams.Parties.Select(team => team.List.Select(entry => draft.Participants.Ids[entry.Symbol]))
        );
    }

    [Fact]
    public void A_syntax_error_after_plain_lists_has_its_line_and_column()
    {
        var body = "{\"teams\": [{\"id\": \"t\", \"preferences\": [\n\"a\",\n\"b\"]}, {\"id\" \"u\"}]}"u8.ToArray();

        Assert.Contains("line 3, column 14", Assert.Single(Assert.Throws<InvalidInputException>(() => Read(body)).Faults).Message);
    }

    private static string Request(Random random)
    {
        string Space() => random.GetItems(["", "", "", " ", "\r\n\t "], 1)[0];
        string Id() => Space() + random.GetItems(random.Next(40) == 0 ? Unusual : PlainIds, 1)[0] + Space();
        string Array(int most, Func<string> element) => $"[{string.Join(',', Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => element()))}]";
        string List() => Array(4, () => random.Next(3) == 0 ? Space() + Array(3, Id) + Space() : Id());
        string Party() => random.Next(2) == 0 ? $$"""{"id":{{Id()}},"preferences":{{List()}}}""" : $$"""{"preferences":{{List()}},"id":{{Id()}}}""";
        return $$"""{"teams":{{Array(2, Party)}},"participants":{{Array(2, Party)}}}""";
    }

    private static byte[] Damage(Random random, byte[] body)
    {
        var at = random.Next(body.Length);
        return random.Next(8) switch
        {
            0 => body[..at],
            1 when body[at] < 128 => [.. body[..at], .. body[(at + 1)..]],
            2 when body[at] < 128 => [.. body[..at], random.GetItems("[],\"\\0 :}\f"u8, 1)[0], .. body[at..]],
            _ => body,
        };
    }

    private static RequestDraft Read(byte[] body, bool scansPlainLists = true)
    {
        var request = new RequestDraft(Purpose.Matching, new());
        new RequestReader(request, request.Instance, body, new ShortIds()) { ScansPlainLists = scansPlainLists }.Read();
        return request;
    }

    private static string Outcome(byte[] body, bool scansPlainLists)
    {
        try
        {
            var request = Read(body, scansPlainLists);
            var draft = request.Instance;
            string Entry(SideDraft side, ListEntry entry) =>
                $"{(entry.Symbol < 0 ? entry.Symbol : $"'{draft.Opposite(side).Ids[entry.Symbol]}'")} {entry.Rank} {entry.IsNested}";
            var parties = draft.Sides.SelectMany(side =>
                side.Parties.Select(
                    (party, row) => $"{side.Describe(row)} {party.TierCount}: {string.Join(',', party.List.Select(entry => Entry(side, entry)))}"
                )
            );
            return $"{(request.Faults.Total == 0 ? "Read" : "Faults")} {string.Join('\n', request.Faults.Listed)} {string.Join('\n', parties)}";
        }
        catch (InvalidInputException error)
        {
            return $"Syntax {Assert.Single(error.Faults)}";
        }
    }

    private sealed class ShortIds : ISizeGuard
    {
        public int MaxIdLength => 20;

        public void Check(RequestSize size) { }
    }
}
