using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the column whose cells each hold a whole list, and what divides them.</summary>
internal static class RankingColumn
{
    private const int LongestTried = 20_000;

    // These also stand inside names, so the parts must show that they are the options.
    private static readonly string[] UnsureSeparators = ["\n", "|", ",", "、", "/", " "];

    public static void Propose(SheetContext side, List<Column> candidates)
    {
        var found = Among(side, candidates) is [_, ..] likely ? likely : candidates;
        if (found.Count == 0)
        {
            side.Proposal.Object(side.Field("Layout"), $"{side.Sheet.Title} has no column for the ranking. Add one, or choose another layout.");
            return;
        }

        if (found.Count > 1)
        {
            side.AskListColumns("Several columns could hold the ranking.", found.Select(column => (Column[])[column]));
        }

        side.Proposal.Give(RoleKind.Ranking, found[0]);
        side.Proposal.Settings = side.Proposal.Settings with
        {
            Separator = found[0].Sample.Any(text => IsSurelyAList(side, text)) ? null : UnsureSeparatorOf(side, found[0]),
        };
    }

    /// <summary>Columns whose cells hold several options. Where a heading says which is the ranking, only that one.</summary>
    public static List<Column> Among(SheetContext side, List<Column> columns)
    {
        // Under any other heading it must hold known options, end as Microsoft Forms ends a ranking, or be all there is.
        bool IsMostlyLists(Column column) =>
            column.Mostly(text => IsSurelyAList(side, text)) && (side.HoldsOptions(column) || column.Sample[0].EndsWith(';') || columns.Count == 1);
        var headed = columns.FindAll(column =>
            column.Heading.MentionsChoice && (column.Sample.Any(text => IsSurelyAList(side, text)) || IsUnsureList(column))
        );
        return headed.Count > 0
            ? headed
            : columns.FindAll(column =>
                !column.Heading.RulesOutChoice && (IsMostlyLists(column) || (!side.KnownOptions.IsEmpty && IsUnsureList(column)))
            );

        bool IsUnsureList(Column column) => column.ChoiceNumber is null && !column.IsNumeric && UnsureSeparatorOf(side, column) is not null;
    }

    private static bool IsSurelyAList(SheetContext side, string text) => text.AsSpan().ContainsAny(';', '>') && !side.KnownOptions.Has(text);

    private static string? UnsureSeparatorOf(SheetContext side, Column column)
    {
        var texts = column.Sample.Where(text => text.Length < LongestTried && !side.KnownOptions.Has(text)).Distinct().ToList();
        return Array.Find(UnsureSeparators, separator =>
        {
            var lists = texts
                .Select(text => text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
                .Where(parts => parts.Length > 1)
                .ToList();
            var parts = lists.SelectMany(list => list.Index()).ToList();

            // With no other file to go by, most parts must turn up both first and later.
            var moveAbout =
                parts.GroupBy(part => part.Item, part => part.Index > 0).Average(places => (double?)(places.Distinct().Count() - 1)) > 0.5;
            return lists.Count > 0
                && (
                    side.KnownOptions.IsEmpty ? moveAbout : side.KnownOptions.Covers(parts.ConvertAll(part => Column.Parts(part.Item).Last())) >= 0.75
                );
        });
    }
}
