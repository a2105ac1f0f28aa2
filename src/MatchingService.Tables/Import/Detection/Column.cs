using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A column that has a heading or any value, and what its values show.</summary>
/// <param name="top">Its cell in the header row; blank when there is none.</param>
/// <param name="sample">Its first few hundred values that are not blank.</param>
internal sealed partial class Column(Cell top, IReadOnlyList<string> sample)
{
    private bool? isNumeric;

    public Cell Top => top;

    public IReadOnlyList<string> Sample => sample;

    public int Index => top.Column;

    public string Letter => Cell.ColumnName(Index);

    public string Title => top.Text;

    public Heading Heading { get; } = new(top.Text);

    public bool IsFilled => sample.Count > 0;

    /// <summary>For a column of ids, whose they are.</summary>
    public SideKind? Side => Heading.NamesAnId ? Heading.Side : null;

    /// <summary>Most values are numbers. One slip must not hide a column; it becomes a fault instead.</summary>
    public bool IsNumeric => isNumeric ??= Mostly(text => IsNumber(text) || CellWords.IsNoAnswer(text));

    public bool IsUnique => IsFilled && sample.DistinctBy(Ids.Key).Count() == sample.Count;

    public bool HoldsMoments => Mostly(text => DatePattern().Match(text) is { Success: true } date && date.Groups["clock"].Success);

    public bool HoldsDates => Mostly(DatePattern().IsMatch);

    public bool HoldsEmails => Mostly(EmailPattern().IsMatch);

    public bool HoldsYesOrNo => IsFilled && sample.All(text => CellWords.YesOrNo(text) is not null);

    public bool HoldsSeats => IsFilled && sample.All(text => Numerals.Seats(text) is not null);

    /// <summary>Its number among the choices, by its heading.</summary>
    public int? ChoiceNumber => Heading.RulesOutChoice ? null : (Heading.Grid is null ? Heading : new Heading(Heading.Option)).ChoiceNumber;

    public string Label => top.IsBlank ? $"column {Letter}" : $"{Wording.Quote(Title)} (column {Letter})";

    /// <summary>A numeral, or a rank in words.</summary>
    public static bool IsNumber(string text) => Numerals.IsOne(text) || RankInWords(text) is not null;

    public static int? RankInWords(string text) => text.Length < 30 && new Heading(text) is { Words.Length: <= 3 } words ? words.ChoiceNumber : null;

    /// <summary>A text and, if it could be a ranking or a tie, its parts.</summary>
    public static IEnumerable<string> Parts(string text) =>
        text.Split([';', '>', '='], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Prepend(text);

    /// <summary>Whether most of its values are, or end with, these ids.</summary>
    public bool Holds(KnownIds ids) => !(ids.IsHearsay && IsNumeric) && Mostly(text => ids.Has(Parts(text).Last()));

    public bool SharesValuesWith(Column other) => other != this && other.Sample.SelectMany(Parts).Intersect(sample.SelectMany(Parts)).Any();

    public bool Mostly(Func<string, bool> test) => IsFilled && 2 * sample.Count(test) >= sample.Count;

    [GeneratedRegex(
        @"^([0-9]{4}[-/.年][0-9]{1,2}[-/.月][0-9]{1,2}日?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.]([0-9]{4}|[0-9]{2}))(,?[ T]+(?<clock>[0-9]{1,2}[:.h][0-9]{2}).*)?$"
    )]
    private static partial Regex DatePattern();

    [GeneratedRegex(@"^[^@\s]+@[^@\s]+$")]
    private static partial Regex EmailPattern();
}
