using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using static MatchingService.Tables.Import.Doubts.Inspection;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether the right columns were taken for the lists.</summary>
internal static class ColumnDoubts
{
    private static readonly RoleKind[] ListRoles =
    [
        RoleKind.Choice,
        RoleKind.ChoiceAt,
        RoleKind.Option,
        RoleKind.Ranking,
        RoleKind.Listed,
        RoleKind.Value,
    ];

    public static Suspicion? AboutUnusedOnes(Inspection seen)
    {
        var used = ListRoles.SelectMany(seen.With).ToList();
        var missed = seen.File is Form.Participants or Form.Teams ? seen.Unused.FindAll(column => MayBeAChoice(seen, column, used)) : [];
        if (missed.Count == 0)
        {
            return null;
        }

        var (kind, own) = seen.Sheet.Has(RoleKind.Option)
            ? (RoleKind.Option, seen.With(RoleKind.Option))
            : (RoleKind.Choice, seen.With(RoleKind.Choice));
        return new Suspicion(
            DoubtCodes.UnusedColumn,
            $"In {seen.Title}, preferences seem to stand in {Name(missed)}, which {(missed.Count == 1 ? "was" : "were")} not used.",
            [
                ($"use {Name(missed)} too", seen.Giving(kind, [.. own, .. missed], ListRoles)),
                ($"use only {Name(missed)}", seen.Giving(kind, missed, ListRoles)),
                .. missed.Take(3).Select(column => ($"use {column.Label} too", seen.Giving(kind, [.. own, column], ListRoles))),
                .. seen.File == Form.Participants && missed.TrueForAll(column => column.Heading.Text.Length > 0)
                    ?
                    [
                        (
                            "no preferences, but facts that hold at the teams named",
                            seen.Adding(missed, column => new Role(RoleKind.YesAt, column.Heading.Text))
                        ),
                    ]
                    : Array.Empty<(string, SheetMapping)>(),
            ]
        );
    }

    public static Suspicion? AboutOddOnes(Inspection seen)
    {
        var (choices, options) = (seen.With(RoleKind.Choice), seen.With(RoleKind.Option));
        (string Finding, List<SeenColumn> Columns)[] signs =
        [
            ("holds names that the other choices do not", seen.InventsTeams ? Strangers(choices) : []),
            ("stands apart from the other choices", Apart(seen, choices)),
            ("mostly repeats another choice of the same row", Repeaters(seen, choices)),
            ("seems to describe the person: nobody has a second row", Traits(seen)),
            ("holds other numbers than the rest of the grid", seen.InventsTeams ? OutOfScale(options) : []),
            ("has no number in its heading, as the rest of the grid has", seen.InventsTeams ? Unnumbered(options) : []),
            ("repeats numbers in rows that otherwise have each once", seen.InventsTeams ? Spoilers(seen, options) : []),
        ];
        if (Array.Find(signs, sign => sign.Columns.Count > 0) is not ({ } finding, var odd))
        {
            return null;
        }

        var all = signs.SelectMany(sign => sign.Columns).Distinct().ToList();
        return new Suspicion(
            DoubtCodes.OddColumn,
            $"In {seen.Title}, {odd[0].Label} was read as part of the lists, but {finding}.",
            new[] { all, odd }
                .Concat(all.Take(3).Chunk(1).Select(one => one.ToList()))
                .Select(some => ($"leave out {Name(some)}", seen.Without(some)))
        );
    }

    private static bool MayBeAChoice(Inspection seen, SeenColumn column, List<SeenColumn> used)
    {
        var heading = column.Heading;
        if (
            heading.Has(Meaning.Outcome | Meaning.Current | Meaning.Pinned | Meaning.Remark)
            || heading.RulesOutChoice
            || (heading.NamesATrait && !seen.Options.Has(heading.Text))
        )
        {
            return false;
        }

        if (heading.PlaceInList is { } place && !used.Exists(other => other.Heading.PlaceInList == place))
        {
            return true;
        }

        if (heading.Number is not null && used.Exists(other => other.Heading.Number is not null && other.Heading.Stem == heading.Stem))
        {
            return true;
        }

        // Without headings or a list of teams, nothing says where a list ends.
        if (seen is { InventsTeams: true, Sheet.Header.Number: 0 } && IsBesideChoices(seen, column) && column.Values.Count < seen.Rows.Count)
        {
            return true;
        }

        if (seen.Sheet.Has(RoleKind.Option) && seen.Options.Has(heading.Option))
        {
            return true;
        }

        // A year or a grade is a team's number by chance. A further choice stands beside the others, and does not repeat them.
        var namesOptions = column.Share(text => seen.Options.Has(text) || seen.Options.Has(text.Split(';', ',', '>', '=')[0].Trim())) >= 0.6;
        return namesOptions
            && (
                column.Share(Numerals.IsOne) < 0.5
                    ? ShareRepeated(seen, column, used) < 0.9 || heading.MentionsChoice
                    : heading.MentionsChoice || (IsBesideChoices(seen, column) && ShareRepeated(seen, column, used) < 0.05)
            );
    }

    private static bool IsBesideChoices(Inspection seen, SeenColumn column) =>
        !column.Heading.Has(Meaning.Personal | Meaning.Id) && seen.Sheet.IndexesOf(RoleKind.Choice).Any(index => Math.Abs(index - column.Index) == 1);

    /// <summary>The share of its answers that one of these columns has in the same row.</summary>
    private static double ShareRepeated(Inspection seen, SeenColumn column, IReadOnlyCollection<SeenColumn> others) =>
        seen
            .Rows.Select(row => (Row: row, row[column.Index].Text))
            .Where(cell => cell.Text.Length > 0 && !CellWords.IsNoAnswer(cell.Text))
            .Average(cell => others.Any(other => cell.Row[other.Index].Text == cell.Text) ? 1.0 : 0);

    private static List<SeenColumn> Strangers(List<SeenColumn> choices)
    {
        var columnsWith = choices.SelectMany(column => column.Values.Distinct()).CountBy(text => text).ToDictionary();
        double Shared(SeenColumn column) => column.Share(text => columnsWith[text] > 1);
        var areRelated = choices.Count(column => Shared(column) >= 0.6) > 1;
        return choices.FindAll(column =>
            choices.Count > 1
            && (
                areRelated
                    ? column.Values.Count >= (column.Heading.PlaceInList is null ? 3 : 8) && Shared(column) < 0.2
                    : column.Values.Count >= 8 && Shared(column) == 0
            )
        );
    }

    /// <summary>No heading gives it a place, and an unused column cuts it off from the rest, or is unheaded like it.</summary>
    private static List<SeenColumn> Apart(Inspection seen, List<SeenColumn> choices)
    {
        var between = seen.Unused.FindAll(unused =>
            choices.Exists(column => column.Index < unused.Index) && choices.Exists(column => column.Index > unused.Index)
        );
        var sides = choices.GroupBy(column => between.Count(unused => unused.Index < column.Index)).ToList();
        var isHeaded = choices.Exists(column => column.Heading.Text.Length > 0);
        return choices.FindAll(column =>
            column.Heading is { PlaceInList: null, Number: null, NamesALastChoice: false }
            && (
                (sides.Exists(together => together.Count() > 1) && sides.Count == 2 && sides.Exists(alone => alone.SequenceEqual([column])))
                || (isHeaded && column.Heading.Text.Length == 0 && between.Exists(unused => unused.Heading.Text.Length == 0))
            )
        );
    }

    /// <summary>Such as the place that she was given. It is looked for at either end.</summary>
    private static List<SeenColumn> Repeaters(Inspection seen, List<SeenColumn> choices) =>
        choices.Count < 3
            ? []
            :
            [
                .. choices
                    .TakeLast(3)
                    .Union([choices[0]])
                    .Where(column =>
                        column is { Heading.PlaceInList: null, Values.Count: >= 4 }
                        && ShareRepeated(seen, column, [.. choices.Except([column])]) >= 0.5
                    ),
            ];

    private static List<SeenColumn> Traits(Inspection seen) =>
        seen.File == Form.Participants && seen.Sheet.Rows.Count == seen.Request.Participants.Count
            ? seen.With(RoleKind.Listed).FindAll(column => column.Heading.Has(Meaning.Personal))
            : [];

    private static List<SeenColumn> Unnumbered(List<SeenColumn> options) =>
        options.FindAll(column => !column.Heading.Option.Any(char.IsDigit)) is var plain && 5 * plain.Count <= options.Count ? plain : [];

    /// <summary>Fractions among whole numbers, or numbers far beyond those of the usual column.</summary>
    private static List<SeenColumn> OutOfScale(List<SeenColumn> options)
    {
        var numbers = options.ToDictionary(
            column => column,
            column => column.Values.Select(text => Numerals.Parse(text, '.')).OfType<double>().ToList()
        );
        var grid = options.FindAll(column => numbers[column].Count > 2);
        if (grid.Count < 3)
        {
            return [];
        }

        bool HasFractions(SeenColumn column) => numbers[column].Exists(number => number % 1 != 0);
        var usualTop = grid.Select(column => numbers[column].Max()).Order().ElementAt((grid.Count - 1) / 2);
        var areWhole = 2 * grid.Count(HasFractions) < grid.Count;
        return grid.FindAll(column => (areWhole && HasFractions(column)) || numbers[column].Average() > Math.Max(1.5 * usualTop, options.Count));
    }

    private static List<SeenColumn> Spoilers(Inspection seen, List<SeenColumn> options)
    {
        // For each row that has a number twice, the columns in which it stands.
        var twins = seen
            .Rows.Select(row =>
                options.Where(column => !row[column.Index].IsBlank).GroupBy(column => row[column.Index].Text).Where(same => same.Count() > 1).ToList()
            )
            .Where(repeats => repeats.Count > 0)
            .ToList();
        return twins.Count < 4 || 2 * twins.Count < seen.Rows.Count || options.SelectMany(column => column.Values).Distinct().Count() < 3
            ? []
            : options.FindAll(column => twins.TrueForAll(repeats => repeats is [var same] && same.Count() == 2 && same.Contains(column)));
    }
}
