using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Tables.Import.Words;

/// <summary>What a heading's words suggest. It is only ever evidence: the data may overrule it.</summary>
internal sealed partial class Heading
{
    private const int LongestRead = 1_000;
    private const Meaning Sides = Meaning.Participant | Meaning.Team;
    private const Meaning Values = Meaning.Rank | Meaning.WeakRank | Meaning.Score | Meaning.WeakScore | Meaning.Undirected;

    // Each reading that is tried meets the same cells. An entry lasts only as long as its cell.
    private static readonly ConditionalWeakTable<string, Heading> OfCell = [];

    private readonly (Word Word, int Place) phrase;
    private readonly Lazy<int?> placeInList;

    private Heading(string text)
    {
        Text = text;
        var read = text.Length > LongestRead ? text[..LongestRead] : text;
        read = System.Text.Ascii.IsValid(read) ? read : Numerals.InLatinDigits(LooseId.Visible(read));
        Words =
        [
            .. WordPattern()
                .Matches(Aside().Replace(read, ""))
                .SelectMany(match => Vocabulary.LookUp(match.Value))
                .Where(word => word.Text.Length > 0),
        ];
        phrase = Vocabulary.LookUpPhrase(read);
        Grid =
            text.EndsWith(']') && text.IndexOf('[', StringComparison.Ordinal) is var open and >= 0
                ? (text[..open].Trim(), text[(open + 1)..^1].Trim())
                : null;
        placeInList = new(() => RulesOutChoice ? null : (Grid is null ? this : new Heading(Option)).ChoiceNumber);
    }

    public string Text { get; }

    /// <summary>Without anything in round brackets.</summary>
    public Word[] Words { get; }

    /// <summary>The parts of Google Forms' "Question [Option]".</summary>
    public (string Question, string Option)? Grid { get; }

    public string Option => Grid?.Option ?? Text;

    /// <summary>Such as "Email Address", "Student no." or "Student \ Project", and unlike "Project A" or "Student Centre".</summary>
    public bool NamesAnId => NamesAnIdBy(word => word.Meanings);

    public bool NamesAnIdInEnglish => NamesAnIdBy(word => word.InEnglish);

    public bool NamesAName => NamesAnId && Has(Meaning.Name) && !Has(Meaning.User);

    /// <summary>The side that it mentions first.</summary>
    public SideKind? Side =>
        Words
            .Where(word => word.Means(Sides))
            .Select(word => word.Means(Meaning.Participant) ? SideKind.Participants : SideKind.Teams)
            .FirstOrDefault();

    public bool NamesAQuota =>
        Words.Length <= 5 && Grid is null && !Has(Meaning.Minimum) && (Has(Meaning.Quota | Meaning.WeakQuota) || CountsSomething);

    /// <summary>"Max pupils" does. "Max sessions" and "Number of credits" may be anything.</summary>
    public bool SurelyNamesAQuota =>
        NamesAQuota
        && (
            Has(Meaning.Quota)
            || Words.All(word =>
                word.Means(Sides | Meaning.WeakQuota | Meaning.BesideQuota | Meaning.Filler | Meaning.Id) || word.Text.All(char.IsAsciiDigit)
            )
        );

    /// <summary>A short heading such as "rank", "Exam score" or "priority".</summary>
    public bool NamesAValue => Grid is null && ChoiceNumber is null && Words.Length <= 3 && Has(Values);

    /// <summary>Lower for a likelier moment of submission; null for a heading that names no time.</summary>
    public int? TimePreference => Is(Meaning.Time) ? phrase.Place : null;

    /// <summary>Its number among the choices. In a survey's "Question [Option]" that is the option's.</summary>
    public int? PlaceInList => placeInList.Value;

    /// <summary>"Gender" or "Year", whose answers may be teams' ids by chance.</summary>
    public bool NamesATrait => Words is [var only] && only.Means(Meaning.Personal) && Side is null;

    /// <summary>"Morning", "Session 2" or "9:00".</summary>
    public bool NamesAPeriod => Has(Meaning.Period) || Clock().IsMatch(Text);

    public bool AsksForRemarks => Grid is null && Has(Meaning.Remark);

    /// <summary>"Which would you never pick?", or "Tick all that apply", whose answers have no order. Not "from most to least wanted".</summary>
    public bool RulesOutChoice => Has(Meaning.Not) || (Has(Meaning.Least) && !Has(Meaning.Most)) || AllOfSeveral().IsMatch(Text);

    public bool MentionsChoice => Has(Meaning.Choice) && !RulesOutChoice;

    public bool NamesALastChoice =>
        Words is [var first, ..]
        && (first.Means(Meaning.Backup) || (Words is [_, var second] && first.Means(Meaning.Last) && second.Means(Meaning.Choice)));

    /// <summary>Its one number, if it has exactly one.</summary>
    public int? Number =>
        Words.Where(word => word.Text.Length < 8 && word.Text.All(char.IsAsciiDigit)).ToArray() is [var only]
            ? int.Parse(only.Text, CultureInfo.InvariantCulture)
            : null;

    /// <summary>What numbered headings of one series share.</summary>
    public string Stem => string.Concat(Text.Where(char.IsLetter));

    /// <summary>2 for "Second choice", "Choice 2" or "2nd"; null for anything else, a bare number included.</summary>
    public int? ChoiceNumber =>
        Words switch
        {
            [var top, var choice] when top.Means(Meaning.Top) && choice.Means(Meaning.Choice) => 1,
            [var only] when only.InEnglish.HasFlag(Meaning.Ordinal) => only.Ordinal,
            [_, var ending] when ending.Means(Meaning.OrdinalEnding) && Number is not null => Number,
            _ when Has(Meaning.Choice) => Words.Select(word => (int?)word.Ordinal).FirstOrDefault(ordinal => ordinal > 0) ?? Number,
            _ => null,
        };

    /// <summary>Whether its words mark it as a heading at all.</summary>
    public bool IsRecognised =>
        NamesAnId
        || TimePreference is not null
        || NamesAQuota
        || NamesAValue
        || Grid is not null
        || ChoiceNumber is not null
        || Is(Meaning.GivenName | Meaning.FamilyName);

    /// <summary>Whether it says that its numbers are ranks or that they are scores; null when it leaves any doubt.</summary>
    public string? CellsMeaning
    {
        get
        {
            var isShort = Words.Length <= 2;
            var saysRanks = Has(Meaning.Rank) || (isShort && Has(Meaning.WeakRank));
            var saysScores = Has(Meaning.Score) || (isShort && Has(Meaning.WeakScore));

            // A scale of the survey's own may run either way, whatever it is called. Only "1 = best" confirms ranks.
            var hasOwnScale = Has(Meaning.Percentile) || (Scale().IsMatch(Text) && !(saysRanks && OneIsBest().IsMatch(Text)));
            return hasOwnScale || saysRanks == saysScores ? null
                : saysRanks ? Meanings.Ranks
                : Meanings.Scores;
        }
    }

    private bool CountsSomething => NumberOf().IsMatch(string.Join(' ', Words.Select(word => word.Text)));

    public static Heading Of(string text) => OfCell.GetValue(text, cell => new Heading(cell));

    public static bool NamesAQuotaAtop(Sheets.Sheet sheet) =>
        sheet.Rows.Take(5).Any(row => row.Texts.Take(50).Any(text => Of(text).SurelyNamesAQuota));

    /// <summary>2 for "second" or "2nd choice" in a cell.</summary>
    public static int? RankIn(string text) => text.Length < 30 && Of(text) is { Words.Length: <= 3 } words ? words.ChoiceNumber : null;

    /// <summary>Whether any of its words has any of these meanings.</summary>
    public bool Has(Meaning any) => Array.Exists(Words, word => word.Means(any));

    /// <summary>Whether the heading as a whole has any of them.</summary>
    public bool Is(Meaning any) => phrase.Word.Means(any);

    public bool IsOnly(string word) => Words is [var only] && (only.Text == word || only.Text == word + "s");

    private bool NamesAnIdBy(Func<Word, Meaning> meaningsOf) =>
        Words.Select(meaningsOf).Where(meanings => !meanings.HasFlag(Meaning.Filler)).ToArray() is [_, ..] telling
        && telling.All(meanings => (meanings & (Meaning.Id | Sides)) != 0)
        && (telling.Count(meanings => (meanings & Sides) != 0) <= 1 || Text.AsSpan().ContainsAny('/', '\\'));

    // Also the "e" of "e-mail", which is no word.
    [GeneratedRegex(@"\([^()]*\)|\be(?=[- ]mail)", RegexOptions.IgnoreCase)]
    private static partial Regex Aside();

    [GeneratedRegex(@"\b[0-9]{1,2}[:h][0-9]{2}\b")]
    private static partial Regex Clock();

    [GeneratedRegex(@"\b(number|no) of \w+s\b")]
    private static partial Regex NumberOf();

    [GeneratedRegex(@"\b(tick|select|check|choose) all\b", RegexOptions.IgnoreCase)]
    private static partial Regex AllOfSeveral();

    [GeneratedRegex(@"[0-9]\s*(=|:|\(|is\b|being\b|for\b|means\b)|\b(low|high)(er|est)? is\b", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex(@"\b1\s*(=|:|\(|is|being|for|means)\s*(the |your |my )?(best|most|first|top|highest|favou?rite)", RegexOptions.IgnoreCase)]
    private static partial Regex OneIsBest();

    [GeneratedRegex(@"[\p{Lu}\p{M}]+s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+|[\p{Lo}\p{Lm}\p{M}]+|[0-9]+")]
    private static partial Regex WordPattern();
}
