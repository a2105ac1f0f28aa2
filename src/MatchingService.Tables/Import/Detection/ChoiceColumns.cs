using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the columns that each hold one choice, and their order.</summary>
internal static class ChoiceColumns
{
    /// <param name="table">The table.</param>
    /// <param name="side">Its context.</param>
    /// <param name="candidates">The columns that do not describe the owner.</param>
    /// <param name="areGiven">The form has named exactly these, in this order.</param>
    public static void Propose(Table table, SheetContext side, List<Column> candidates, bool areGiven)
    {
        var found =
            areGiven ? candidates
            : table.HasHeader && Among(side, candidates) is [_, ..] headed ? headed
            : WithoutStrangers(side, candidates);
        var hasNumbers = found.Exists(column => column.ChoiceNumber is not null);
        if (!areGiven && hasNumbers)
        {
            CheckNumbers(side, candidates);
        }

        side.Proposal.GiveInOrder(RoleKind.Choice, areGiven || hasNumbers || !table.HasHeader ? found : InLikeliestOrder(table, side, found));
        if (found.Count == 0)
        {
            // Everyone's list is empty, which is not the same as having no lists.
            side.Proposal.Roles[side.Sheet.Width] = RoleKind.Choice;
        }
    }

    /// <summary>The choice columns of a sheet that has a header, best first; none when nothing shows which they are.</summary>
    public static List<Column> Among(SheetContext side, List<Column> candidates)
    {
        // Beside numbered choices, a "Class rank" or a "Dietary preference" is something else.
        var numbered = candidates.FindAll(column => column.ChoiceNumber is not null);
        List<Column> headed =
            numbered.Count > 0
                ?
                [
                    .. numbered.OrderBy(column => column.ChoiceNumber),
                    .. candidates.Except(numbered).Where(column => column.Heading.NamesALastChoice),
                ]
                : candidates.FindAll(column =>
                    column.Heading.MentionsChoice
                    && (side.KnownOptions.IsEmpty ? !IsClassRank(column, candidates) : !column.IsFilled || side.HoldsOptions(column))
                );
        if (headed.Count > 0)
        {
            // A list may run on past the last heading.
            var lastHeaded = headed.Max(column => column.Index);
            return [.. headed, .. candidates.Where(column => column.Top.IsBlank && column.Index > lastHeaded)];
        }

        var filled = candidates.FindAll(column => column.IsFilled && !column.Heading.RulesOutChoice);
        var worded =
            filled.Exists(column => column.IsNumeric) && filled.Count(column => !column.IsNumeric) > 1
                ? filled.FindAll(column => !column.IsNumeric)
                : filled;
        return !side.KnownOptions.IsEmpty ? filled.FindAll(side.HoldsOptions)
            : worded.TrueForAll(column => worded.Exists(column.SharesValuesWith)) ? worded
            : [];
    }

    /// <summary>Whether several columns of names are lists although a number stands beside them, such as a class rank.</summary>
    public static bool StandBesideNumbers(Table table, SheetContext side, List<Column> columns)
    {
        var names = columns.FindAll(column => !column.IsNumeric && column.IsFilled && !column.Heading.NamesAnId);
        var lists = names.FindAll(column =>
            side.KnownOptions.IsEmpty ? names.Take(50).Any(column.SharesValuesWith) : column.Holds(side.KnownOptions)
        );
        var numbers = columns.FindAll(column => column.IsNumeric);
        return lists.Count > Math.Max(1, numbers.Count - 1)
            && numbers.Count > 0
            && !numbers.Exists(side.IsHeadedByAnId)
            && table.ShareOfRowsThatRepeat(lists) < 0.25;
    }

    private static bool IsClassRank(Column column, List<Column> candidates) =>
        column.IsNumeric && candidates.Count(other => other.IsFilled && !other.IsNumeric) > 1;

    /// <summary>A column that names nothing which the others name, such as people's own names, is no choice.</summary>
    private static List<Column> WithoutStrangers(SheetContext side, List<Column> candidates)
    {
        if (!side.KnownOptions.IsEmpty)
        {
            // A short column of unknown names is likelier a misspelling, and is kept so that it is reported.
            var known = candidates.FindAll(column => column.Sample.Count < 3 || column.Sample.SelectMany(Column.Parts).Any(side.KnownOptions.Has));
            return known.Count > 0 ? known : candidates;
        }

        // A few people may well agree on a choice, but hardly on a name.
        var related = candidates.FindAll(column => column.Sample.Count < (column.IsUnique ? 3 : 8) || candidates.Exists(column.SharesValuesWith));
        if (related.Count(column => column.Sample.Count >= 3) > 1 && candidates.Except(related).FirstOrDefault() is { } stranger)
        {
            side.AskListColumns($"Nothing in {stranger.Label} appears in any other column, so it may not be a choice.", related, candidates);
            return related;
        }

        return candidates;
    }

    private static void CheckNumbers(SheetContext side, List<Column> candidates)
    {
        var numbered = candidates.FindAll(column => column.ChoiceNumber is not null);
        var afterGap = numbered.OrderBy(column => column.ChoiceNumber).Index().FirstOrDefault(choice => choice.Item.ChoiceNumber > choice.Index + 1);
        if (SetsOf(numbered, column => column.ChoiceNumber) is [{ Count: > 1 }, _, ..] sets)
        {
            AskWhichSet(side, sets);
        }
        else if (numbered.GroupBy(column => column.ChoiceNumber).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            side.Proposal.Object(
                twins.Last().Top,
                $"This column and {twins.First().Label} are both choice {twins.Key}. Keep one; write a tie as A = B."
            );
        }
        else if (afterGap.Item is not null && candidates.Except(numbered).Any(column => column.IsFilled))
        {
            // A gap in the numbers means that a choice stands under some other heading, and would be lost.
            side.Proposal.Object(
                afterGap.Item.Top,
                $"No column before this one is headed as choice {afterGap.Index + 1}. Head it \"Choice {afterGap.Index + 1}\"."
            );
        }
    }

    /// <summary>For headings that do not say "choice": by the numbers in them, or else as they stand, unless the blank cells say otherwise.</summary>
    private static List<Column> InLikeliestOrder(Table table, SheetContext side, List<Column> columns)
    {
        var headed = columns.FindAll(column => !column.Top.IsBlank);
        if (headed.Count < 2)
        {
            return columns;
        }

        if (headed.TrueForAll(column => column.Heading.Number is not null))
        {
            var sets = SetsOf(headed, column => column.Heading.Number);
            if (sets.Count > 1)
            {
                AskWhichSet(side, sets);
            }

            return [.. sets[0].OrderBy(column => column.Heading.Number), .. columns.Except(headed)];
        }

        // Short lists leave their later choices blank.
        var fullestFirst = columns.OrderByDescending(column => table.Rows.Count(row => !row[column.Index].IsBlank)).ToList();
        if (!HasGaps(table, fullestFirst) && HasGaps(table, columns))
        {
            side.AskListColumns("Neither the headings nor the blank cells show that the choices run from left to right.", fullestFirst, columns);
            return fullestFirst;
        }

        side.Proposal.Assume(
            columns,
            "order-assumed",
            "Choices that were counted from left to right, although their headings do not say so",
            $"If that is wrong, give their order in \"{side.Field("ListColumns")}\"."
        );
        return columns;
    }

    private static bool HasGaps(Table table, List<Column> columns) =>
        table.Rows.Any(row => columns.SkipWhile(column => !row[column.Index].IsBlank).Any(column => !row[column.Index].IsBlank));

    /// <summary>A number that comes again belongs to another ranking.</summary>
    private static List<List<Column>> SetsOf(List<Column> columns, Func<Column, int?> numberOf) =>
        [
            .. columns
                .GroupBy(numberOf)
                .SelectMany(same => same.Index())
                .GroupBy(column => column.Index, column => column.Item)
                .Select(set => set.OrderBy(numberOf).ToList()),
        ];

    private static void AskWhichSet(SheetContext side, List<List<Column>> sets) =>
        side.AskListColumns("The numbers in the headings start again, as for separate rankings, and one is matched at a time.", sets);
}
