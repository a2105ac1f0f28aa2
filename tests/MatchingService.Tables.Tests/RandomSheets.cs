using System.Text.Json.Nodes;

namespace MatchingService.Tables.Tests;

/// <summary>Writes one side's lists in any layout, under nonsense headings and among surplus columns, with the mapping that reads it.</summary>
internal sealed class RandomSheets(Random random)
{
    public static readonly string[] Layouts = ["choices", "unheaded", "ranking", "ranks", "scores", "words", "transposed", "long", "down"];

    private static readonly string[] Words = ["Grand", "Decent", "Middling", "Poor", "Dire"];

    private readonly HashSet<string> used = [];

    /// <summary>Whether choices stand out of order, with nothing but blank cells to show it.</summary>
    public bool HasHiddenOrder { get; private set; }

    /// <summary>Never the same twice.</summary>
    public string Nonsense()
    {
        var word = string.Concat(Enumerable.Range(0, 3).Select(_ => $"{"bkvzgf"[random.Next(6)]}{"aiou"[random.Next(4)]}")) + "x";
        return used.Add(word) ? char.ToUpperInvariant(word[0]) + word[1..] : Nonsense();
    }

    public (string Text, JsonObject Mapping) Write(string layout, Owner[] owners, string[] options)
    {
        var mapping = new JsonObject { ["headerRow"] = layout is "unheaded" or "down" ? 0 : 1 };
        var rows =
            layout == "long"
                ? [.. owners.SelectMany(owner => owner.Tiers.SelectMany(tier => tier), (owner, option) => (Owner: owner, Option: option))]
                : Array.ConvertAll(owners, owner => (Owner: owner, Option: ""));
        Column Of(string heading, string role, Func<Owner, string, object> cell) =>
            new(heading, role, [.. rows.Select(row => $"{cell(row.Owner, row.Option)}")]);
        IEnumerable<Column> Grid(Func<int, object> ofRank, string unlisted) =>
            options.Select(option => Of(option, "option", (owner, _) => owner.RankOf(option) is > 0 and var rank ? ofRank(rank) : unlisted));

        var (stem, separator) = (random.Next(2) == 0 ? Nonsense() : null, random.GetItems([";", ">", ",", "|"], 1)[0]);
        List<Column> lists = layout switch
        {
            "ids" => [],
            "ranking" => [Of(Nonsense(), "ranking", (owner, _) => string.Join(separator, owner.Choices))],
            "ranks" or "transposed" => [.. Grid(rank => rank, "")],
            "scores" => [.. Grid(rank => 20 - rank, "0")],
            "words" => [.. Grid(rank => Words[rank - 1], "Clash")],
            "long" => [Of(Nonsense(), "listed", (_, option) => option), Of(Nonsense(), "value", (owner, option) => owner.RankOf(option))],
            _ =>
            [
                .. Enumerable
                    .Range(1, owners.Max(owner => owner.Tiers.Length))
                    .Select(number =>
                        Of(stem is null ? Nonsense() : $"{stem} {number}", $"choice:{number}", (owner, _) =>
                            owner.Choices.ElementAtOrDefault(number - 1)
                        )
                    ),
            ],
        };
        mapping["cells"] = layout switch
        {
            "ranks" or "transposed" or "long" => "ranks",
            "scores" => "scores-zero-unacceptable",
            _ => null,
        };
        mapping["separator"] = layout == "ranking" ? separator : null;
        mapping["scale"] = layout == "words" ? new JsonArray([.. Words.Select(word => JsonValue.Create(word))]) : null;
        mapping["never"] = layout == "words" ? new JsonArray("Clash") : null;
        mapping["transposed"] = layout is "transposed" or "down";

        List<Column> columns =
        [
            Of(Nonsense(), "id", (owner, _) => owner.Id),
            .. owners[0].Quota is null ? [] : (Column[])[Of(Nonsense(), "quota", (owner, _) => owner.Quota)],
            .. lists,
        ];
        if (layout is not ("unheaded" or "down" or "transposed"))
        {
            string[] towns = [Nonsense(), Nonsense(), Nonsense()];
            Column[] surplus =
            [
                Of(Nonsense(), null, (_, _) => towns[random.Next(3)]),
                Of(Nonsense(), null, (_, _) => random.Next(2_020, 2_024)),
                Of(Nonsense(), null, (_, _) => $"{random.Next(10, 28)}.03.2027 {random.Next(10, 24)}:15"),
                Of(Nonsense(), null, (_, _) => random.Next(3) == 0 ? $"{Nonsense()} and {Nonsense()}." : ""),
            ];
            columns.AddRange(surplus.Where(_ => random.Next(3) == 0));
            columns = random.Next(3) == 0 ? columns : [.. columns.OrderBy(_ => random.Next())];
            HasHiddenOrder |= layout == "choices" && stem is null && !columns.Intersect(lists).SequenceEqual(lists);
        }

        mapping["columns"] = new JsonObject(
            columns
                .Index()
                .Where(column => column.Item.Role is not null)
                .Select(column => KeyValuePair.Create(Cell.ColumnName(column.Index), (JsonNode)column.Item.Role))
        );
        var cells = columns.ConvertAll(column => (int)mapping["headerRow"] == 0 ? column.Cells : [column.Heading, .. column.Cells]);
        var lines = (bool)mapping["transposed"]
            ? cells
            : [.. Enumerable.Range(0, cells[0].Length).Select(row => cells.Select(column => column[row]).ToArray())];
        return (string.Join('\n', lines.Select(line => string.Join(',', line.Select(cell => cell.Contains(',') ? $"\"{cell}\"" : cell)))), mapping);
    }

    internal sealed record Owner(string Id, int? Quota, string[][] Tiers)
    {
        public string[] Choices => [.. Tiers.Select(tier => string.Join(" = ", tier))];

        public int RankOf(string option) => Array.FindIndex(Tiers, tier => tier.Contains(option)) + 1;
    }

    private sealed record Column(string Heading, string Role, string[] Cells);
}
