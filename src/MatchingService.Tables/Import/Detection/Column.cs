using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A column that has a heading or any value, and what its values show.</summary>
/// <param name="top">Its cell in the header row; blank when there is none.</param>
/// <param name="sample">Its first few hundred values that are not blank.</param>
internal sealed partial class Column(Cell top, IReadOnlyList<string> sample)
{
    private readonly Dictionary<string, int> counts = sample.CountBy(text => text).ToDictionary();
    private readonly Dictionary<KnownIds, bool> holds = [];
    private HashSet<string>? allParts;
    private bool? isNumeric;
    private bool? isUnique;

    public Cell Top => top;

    public IReadOnlyList<string> Sample => sample;

    public IReadOnlyCollection<string> Distinct => counts.Keys;

    public int Index => top.Column;

    public string Letter => Cell.ColumnName(Index);

    public string Title => top.Text;

    public Heading Heading { get; } = Heading.Of(top.Text);

    public bool IsFilled => sample.Count > 0;

    /// <summary>For a column of ids, whose they are.</summary>
    public SideKind? Side => Heading.NamesAnId ? Heading.Side : null;

    /// <summary>Most values are numbers. One slip must not hide a column; it becomes a fault instead.</summary>
    public bool IsNumeric =>
        isNumeric ??=
            IsFilled && counts.Where(same => !CellWords.IsNoAnswer(same.Key)).Sum(same => IsNumber(same.Key) ? same.Value : -same.Value) >= 0;

    public bool IsUnique => isUnique ??= IsFilled && Distinct.Count == sample.Count && sample.DistinctBy(Ids.Key).Count() == sample.Count;

    public bool HoldsMoments => Mostly(text => DatePattern().Match(text) is { Success: true } date && date.Groups["clock"].Success);

    public bool HoldsDates => Mostly(DatePattern().IsMatch);

    public bool HoldsEmails => Mostly(EmailPattern().IsMatch);

    public bool HoldsYesOrNo => IsFilled && Distinct.All(text => CellWords.YesOrNo(text) is not null);

    public bool HoldsSeats => IsFilled && Distinct.All(text => Numerals.Seats(text) is not null);

    /// <summary>Its number among the choices, by its heading.</summary>
    public int? ChoiceNumber => Heading.PlaceInList;

    public string Label => top.IsBlank ? $"column {Letter}" : $"{Wording.Quote(Title)} (column {Letter})";

    private HashSet<string> AllParts => allParts ??= [.. Distinct.SelectMany(Parts).Where(text => !CellWords.IsNoAnswer(text))];

    /// <summary>A numeral, or a rank in words.</summary>
    public static bool IsNumber(string text) => Numerals.IsOne(text) || Heading.RankIn(text) is not null;

    /// <summary>A text and, if it could be a ranking or a tie, its parts.</summary>
    public static IEnumerable<string> Parts(string text) =>
        text.Split([';', '>', '='], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Prepend(text);

    /// <summary>As the answer to a question about the id.</summary>
    public static (string Value, string Label) AsId(List<Column> joined) =>
        (string.Join('+', joined.Select(column => column.Letter)), Wording.List(joined.Select(column => column.Label)));

    /// <summary>Puts together the columns that share values, directly or through others.</summary>
    public static List<List<Column>> Families(List<Column> columns)
    {
        var (firstWith, family) = (new Dictionary<string, int>(), Enumerable.Range(0, columns.Count).ToArray());
        int Root(int column) => family[column] == column ? column : family[column] = Root(family[column]);
        foreach (var (place, column) in columns.Index())
        {
            foreach (var text in column.AllParts.Where(text => !firstWith.TryAdd(text, place)))
            {
                family[Root(place)] = Root(firstWith[text]);
            }
        }

        return [.. columns.Index().GroupBy(column => Root(column.Index), column => column.Item).Select(related => related.ToList())];
    }

    /// <summary>Each stretch of two or more neighbours.</summary>
    public static IEnumerable<List<Column>> Runs(List<Column> columns) =>
        columns
            .Index()
            .GroupBy(column => column.Item.Index - column.Index, column => column.Item)
            .Select(run => run.ToList())
            .Where(run => run.Count > 1);

    /// <summary>Whether most of its values are, or end with, these ids.</summary>
    public bool Holds(KnownIds ids) =>
        holds.TryGetValue(ids, out var known)
            ? known
            : holds[ids] = !ids.IsEmpty && !(ids.IsHearsay && IsNumeric) && Mostly(text => ids.Has(Parts(text).Last()));

    public bool SharesValuesWith(Column other) => other != this && AllParts.Overlaps(other.AllParts);

    public bool Mostly(Func<string, bool> test) => IsFilled && 2 * counts.Sum(same => test(same.Key) ? same.Value : 0) >= sample.Count;

    [GeneratedRegex(
        @"^([0-9]{4}[-/.年] ?[0-9]{1,2}[-/.月] ?[0-9]{1,2}日?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.]([0-9]{4}|[0-9]{2}))(,?[ T]+(?<clock>[0-9]{1,2}[:.h][0-9]{2}).*)?$"
    )]
    private static partial Regex DatePattern();

    [GeneratedRegex(@"^[^@\s]+@[^@\s]+$")]
    private static partial Regex EmailPattern();
}
