using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using static MatchingService.Tables.Import.Detection.Candidate;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Columns whose cells each hold a whole list, and what divides it.</summary>
internal static class RankingColumn
{
    private const int MostTried = 100;
    private const int LongestTried = 20_000;

    // These also stand inside names, so the parts must show that they are the options.
    private static readonly string[] UnsureSeparators = [ListCell.BetweenBraces, "\n", "|", ",", "、", "/", " "];

    public static IEnumerable<Candidate> Candidates(Table table, SheetContext side, List<Column> columns)
    {
        var likely = Among(side, columns.FindAll(column => column.IsFilled));
        bool HoldsLists(Column column) =>
            SeparatorOf(side, [column]) is var separator && column.Mostly(text => text.Contains(separator, StringComparison.Ordinal));
        var lists = likely.Union(columns.Where(column => !column.IsNumeric && HoldsLists(column))).Take(6).ToList();
        foreach (var column in lists)
        {
            var isLikely = likely.Contains(column) && (table.HasHeader || columns.Count == 1);
            yield return new Candidate(
                Layout.RankingCell,
                [column],
                !isLikely ? Remote
                    : column.Heading.MentionsChoice ? Worded
                    : Likely
            );
            yield return new Candidate(Layout.Tiers, [column], Remote);
        }

        if (lists.Count > 1)
        {
            yield return new Candidate(Layout.Tiers, [.. lists.OrderBy(column => column.Index)], Remote);
        }
    }

    public static void Propose(SheetContext side, Candidate reading)
    {
        if (reading.Columns is not [var column])
        {
            side.Proposal.Object(
                side.Field("Layout"),
                $"{side.Sheet.Title} needs one column for the ranking. Name it in \"{side.Field("ListColumns")}\", or choose another layout."
            );
            return;
        }

        side.Proposal.Give(RoleKind.Ranking, column);
        side.Proposal.Settings = side.Proposal.Settings with
        {
            Separator = column.Distinct.Any(text => IsSurelyAList(side, text)) ? null : UnsureSeparatorOf(side, column),
        };
    }

    /// <summary>Columns whose cells hold several options. Where a heading says which is the ranking, only that one.</summary>
    public static List<Column> Among(SheetContext side, List<Column> columns)
    {
        // Under any other heading it must hold known options, end as Microsoft Forms ends a ranking, or be all there is.
        bool IsMostlyLists(Column column) =>
            column.Mostly(text => IsSurelyAList(side, text)) && (side.HoldsOptions(column) || column.Sample[0].EndsWith(';') || columns.Count == 1);
        bool IsBracketed(Column column) => column.Sample[0] is ['[' or '{', ..] && IsUnsureList(column);
        var headed = columns.FindAll(column =>
            column.Heading.MentionsChoice && (column.Distinct.Any(text => IsSurelyAList(side, text)) || IsUnsureList(column))
        );
        return headed.Count > 0
            ? headed
            : columns.FindAll(column =>
                !column.Heading.RulesOutChoice
                && (IsMostlyLists(column) || IsBracketed(column) || (!side.KnownOptions.IsEmpty && IsUnsureList(column)))
            );

        bool IsUnsureList(Column column) => column.ChoiceNumber is null && !column.IsNumeric && UnsureSeparatorOf(side, column) is not null;
    }

    /// <summary>For cells that are to be lists, whatever shows.</summary>
    public static string SeparatorOf(SheetContext side, List<Column> columns) =>
        columns.Exists(column => column.Distinct.Any(text => text.Contains(';', StringComparison.Ordinal)))
            ? ";"
            : columns.Select(column => UnsureSeparatorOf(side, column)).FirstOrDefault(found => found is not null) ?? ",";

    /// <summary>What divides some cells into parts that are known, or that fill other cells alone. Null if nothing does.</summary>
    public static string? TieSeparatorOf(SheetContext side, List<Column> columns)
    {
        var texts = columns.Take(50).SelectMany(column => column.Distinct).Distinct().ToList();
        var options = side.KnownOptions.Or(new KnownIds(texts));
        return Array.Find([";", .. UnsureSeparators[..^1]], separator =>
            options.Covers([.. ListsIn(side, texts, separator).SelectMany(list => list)]) >= 0.75
        );
    }

    private static bool IsSurelyAList(SheetContext side, string text) => text.AsSpan().ContainsAny(';', '>') && !side.KnownOptions.Has(text);

    private static IEnumerable<string[]> ListsIn(SheetContext side, IEnumerable<string> texts, string separator) =>
        texts
            .Where(text => text.Length < LongestTried && text.Contains(separator, StringComparison.Ordinal) && !side.KnownOptions.Has(text))
            .Take(MostTried)
            .Select(text => ListCell.Split(text, separator).Select(part => part.Trim()).Where(part => part.Length > 0).ToArray())
            .Where(parts => parts.Length > 1);

    private static string? UnsureSeparatorOf(SheetContext side, Column column) => Array.Find(UnsureSeparators, separator =>
        {
            var parts = ListsIn(side, column.Distinct, separator).SelectMany(list => list.Index()).ToList();

            // With no other file to go by, most parts must turn up both first and later.
            return side.KnownOptions.IsEmpty
                ? parts.GroupBy(part => part.Item, part => part.Index > 0).Average(places => (double?)(places.Distinct().Count() - 1)) > 0.5
                : side.KnownOptions.Covers(parts.ConvertAll(part => Column.Parts(part.Item).Last())) >= 0.75;
        });
}
