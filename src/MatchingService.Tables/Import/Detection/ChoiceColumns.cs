using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using static MatchingService.Tables.Import.Detection.Candidate;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Columns that each hold one choice, or one tier of equal choices.</summary>
internal sealed class ChoiceColumns(Table table, SheetContext side, List<Column> columns)
{
    private readonly List<Column> filled = columns.FindAll(column => column.IsFilled);

    public static IEnumerable<Candidate> Candidates(Table table, SheetContext side, List<Column> columns)
    {
        var finder = new ChoiceColumns(table, side, columns);
        return (table.HasHeader ? finder.ByHeadings().Concat(finder.ByValues()) : finder.WithoutHeader())
            .Append(
                new Candidate(
                    Layout.Choices,
                    finder.filled.FindAll(column => !column.Heading.NamesATrait || finder.IsAlone(column)),
                    finder.filled.Count == 0 && columns.Count > 0 ? Remote : 0.9 * Remote
                )
            )
            .Where(one => columns.Count > 0)
            .SelectMany(one =>
                RankingColumn.TieSeparatorOf(side, one.Columns) is null || one.Columns.Count < 2
                    ? [one]
                    : (Candidate[])[one with { Layout = Layout.Tiers }, one]
            );
    }

    public static void Propose(Table table, SheetContext side, Candidate reading)
    {
        var (proposal, headed) = (side.Proposal, reading.Columns.FindAll(column => !column.Top.IsBlank));
        proposal.GiveInOrder(RoleKind.Choice, reading.Columns);
        if (reading.Columns.Count == 0)
        {
            // Everyone's list is empty, which is not the same as having no lists.
            proposal.Roles[side.Sheet.Width] = RoleKind.Choice;
        }

        if (reading.Layout == Layout.Tiers)
        {
            proposal.Settings = proposal.Settings with
            {
                TieSeparator = RankingColumn.TieSeparatorOf(side, reading.Columns) ?? RankingColumn.SeparatorOf(side, reading.Columns),
            };
        }

        if (
            !reading.IsGiven
            && table.HasHeader
            && headed.Count > 1
            && !headed.Exists(column => column.ChoiceNumber is not null)
            && headed.Exists(column => NumberOf(column) is null)
        )
        {
            proposal.Assume(
                reading.Columns,
                "order-assumed",
                "Choices that were counted from left to right, although their headings do not say so",
                $"If that is wrong, give their order in \"{side.Field("ListColumns")}\"."
            );
        }
    }

    private static int? NumberOf(Column column) => column.ChoiceNumber ?? column.Heading.Number;

    /// <summary>A number that comes again belongs to another ranking.</summary>
    private static IEnumerable<List<Column>> SetsOf(IEnumerable<Column> numbered) =>
        numbered
            .GroupBy(NumberOf)
            .SelectMany(same => same.Index())
            .GroupBy(column => column.Index, column => column.Item)
            .Select(set => set.OrderBy(NumberOf).ToList());

    private IEnumerable<Candidate> ByHeadings()
    {
        // A team may be called "Choice 1", and then its column belongs to a grid.
        var numbered = columns.FindAll(column => column.ChoiceNumber is not null && !side.KnownOptions.Has(column.Title));
        var sets = SetsOf(numbered).ToList();
        sets.AddRange(sets.Count > 1 ? Column.Families(numbered).SelectMany(SetsOf) : []);
        foreach (var set in sets.Where(set => filled.Count == 0 || set.Exists(column => column.IsFilled)))
        {
            // After a gap in the numbers, a choice under some other heading would be lost.
            var hasGap = set.Index().Any(choice => choice.Item.ChoiceNumber > choice.Index + 1) && filled.Except(set).Any();
            var last = columns.Except(numbered).Where(column => column.Heading.NamesALastChoice);
            yield return RunningOn(
                [.. set, .. last],
                hasGap || IsARanking(set) ? Remote
                    : set.Count == 1 && sets[0].Count > 1 ? Possible
                    : Stated
            );
        }

        var mentioned = columns.FindAll(column =>
            column.Heading.MentionsChoice
            && !side.IsKnown(column.Heading.Option)
            && !(column is { IsNumeric: true, Heading.NamesAValue: true } && column.Heading.Has(Meaning.Rank))
            && (!column.IsFilled || (side.KnownOptions.IsEmpty ? !column.IsNumeric || IsAlone(column) : side.HoldsOptions(column)))
        );
        if (numbered.Count == 0 && (mentioned.Count > 0 || filled.Count == 0))
        {
            foreach (var found in InLikelyOrders(mentioned).Select(ordered => RunningOn(ordered, IsARanking(ordered) ? Remote : Worded)))
            {
                yield return found is { Columns: [var lone], Sign: Worded } && !lone.Heading.IsOnly("choice")
                    ? found with
                    {
                        Sign = Possible,
                    }
                    : found;
            }
        }
    }

    private bool IsAlone(Column column) => filled.TrueForAll(other => other == column || other.Heading.NamesATrait);

    private bool IsARanking(List<Column> set) => set is [{ IsFilled: true }] && RankingColumn.Among(side, set).Count > 0;

    /// <summary>A list may run on past the last heading.</summary>
    private Candidate RunningOn(List<Column> headed, double sign) =>
        new(
            Layout.Choices,
            [.. headed, .. columns.Where(column => column.Top.IsBlank && headed.TrueForAll(other => other.Index < column.Index))],
            sign
        );

    private IEnumerable<Candidate> ByValues()
    {
        var usable = filled.FindAll(column => column.Heading is { RulesOutChoice: false, NamesATrait: false });
        var worded = usable.FindAll(column => !column.IsNumeric && !column.HoldsYesOrNo);
        List<List<Column>> families = side.KnownOptions.IsEmpty
            ? [.. Column.Families(worded), .. Column.Families(usable.FindAll(column => column.HoldsSeats))]
            : [usable.FindAll(side.HoldsOptions)];

        // A few rows may fall into families by chance.
        if (side.KnownOptions.IsEmpty && table.Rows.Count < 8 && worded.TrueForAll(column => worded.Exists(column.SharesValuesWith)))
        {
            families.Insert(0, worded);
            families.RemoveAll(family => family != worded && family.Exists(worded.Contains));
        }

        // "L1, L2, L3" among others that name the same teams. Few people may have a last choice that nobody shares.
        var byStem = families
            .Prepend(side.KnownOptions.IsEmpty && table.Rows.Count < 8 ? worded : [])
            .SelectMany(family => family.Where(column => NumberOf(column) is not null).GroupBy(column => column.Heading.Stem))
            .Select(stem => stem.ToList())
            .Where(stem => stem.Count > 1);
        return byStem.Concat(families).Where(family => family.Count > 0).SelectMany(family => WithRuns(InLikelyOrders(family), SignOf(family)));
    }

    private double SignOf(List<Column> family)
    {
        if (family is [var lone])
        {
            // A lone column of ids may be a contact, or last year's place.
            return side.Kind == Core.SideKind.Participants && IsAlone(lone) && lone.Heading.NamesAnId && !IsARanking(family) ? Worded : Remote;
        }

        if (family.Exists(column => column.ChoiceNumber is not null) && family.Exists(column => column.ChoiceNumber is null && !column.Top.IsBlank))
        {
            // The headings give some a place, and not the others.
            return Remote;
        }

        // Under "1, 2, 3" or under headings that name nobody, whole numbers may be the ids of what was chosen.
        var countUp = family.Index().All(column => column.Item.Heading.Number - family[0].Heading.Number == column.Index);
        var nameNobody = !side.KnownOptions.IsEmpty && !family.Exists(column => side.IsKnown(column.Heading.Option));
        return !family.TrueForAll(column => column.IsNumeric) ? Likely
            : side.Hint("Cells") is null && (countUp || nameNobody) ? Possible
            : Remote;
    }

    private IEnumerable<Candidate> WithoutHeader()
    {
        // A few people may well agree on a choice, but hardly on a name. A short column of unknown names is likelier a misspelling.
        var related = side.KnownOptions.IsEmpty
            ? filled.FindAll(column => column.Sample.Count < (column.IsUnique ? 3 : 8) || filled.Exists(column.SharesValuesWith))
            : filled.FindAll(column => column.Sample.Count < 3 || column.Sample.SelectMany(Column.Parts).Any(side.KnownOptions.Has));
        var hasStrangers = side.KnownOptions.IsEmpty && related.Count < filled.Count && related.Count(column => column.Sample.Count >= 3) > 1;

        // "ana,north,1" and "north,2,ana" could be read as choices, and are none.
        var holdsNumbers = filled.Exists(column => column.IsNumeric && side.KnownOptions.Covers(column.Sample) < 0.5);
        var mayBePairs = filled is [_, { IsNumeric: true }] && !table.Columns[0].IsUnique;
        var likeliest = related.Count == 0 || (side.KnownOptions.IsEmpty && !hasStrangers) ? filled : related;
        var families = Column.Families(filled).FindAll(family => family.Count > 1);
        return WithRuns([likeliest], holdsNumbers || mayBePairs || hasStrangers ? Remote : Possible)
            .Concat(families.SelectMany(family => WithRuns([family], (holdsNumbers || hasStrangers) && IsABlock(family) ? Possible : Remote)));
    }

    private static bool IsABlock(List<Column> family) =>
        family[^1].Index - family[0].Index == family.Count - 1 && !family.Exists(column => column.IsNumeric);

    /// <summary>Neighbours alone may be the list, and a column that stands apart her present team.</summary>
    private static IEnumerable<Candidate> WithRuns(List<List<Column>> orders, double sign) =>
        orders
            .Select(ordered => new Candidate(Layout.Choices, ordered, sign))
            .Concat(Column.Runs(orders[0]).Select(run => new Candidate(Layout.Choices, run, Remote)));

    /// <summary>By the numbers in the headings, or else as they stand, unless the blank cells say otherwise.</summary>
    private List<List<Column>> InLikelyOrders(List<Column> family)
    {
        var headed = family.FindAll(column => !column.Top.IsBlank);
        if (headed.Count > 1 && headed.TrueForAll(column => NumberOf(column) is not null))
        {
            return [.. SetsOf(headed).Select(set => set.Concat(family.Except(headed)).ToList())];
        }

        // Short lists leave their later choices blank.
        var fullestFirst = family.OrderByDescending(column => table.Rows.Count(row => !row[column.Index].IsBlank)).ToList();
        return headed.Count > 1 && table.ShareOfRowsWithGaps(fullestFirst) == 0 && table.ShareOfRowsWithGaps(family) > 0
            ? [fullestFirst, family]
            : [family];
    }
}
