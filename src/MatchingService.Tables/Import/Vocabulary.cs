using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core.Instances;

namespace MatchingService.Tables.Import;

/// <summary>What the words in headings and sheet names mean. To recognise another form's export, start here.</summary>
internal static partial class Vocabulary
{
    public const string FormulaError = "#FORMULA ERROR";

    private static readonly HashSet<string> ParticipantWords =
        Set("participant student applicant resident pupil candidate doctor person people child children learner intern trainee employee respondent");

    private static readonly HashSet<string> TeamWords =
        Set("team school hospital project programme program group course centre center department supervisor college university site placement topic lab employer");

    private static readonly HashSet<string> IdWords = Set("id no nr num number code identifier username user email mail name reference");
    private static readonly HashSet<string> Fillers = Set("your what is the please enter address full of e recipient external data assigned allocated");
    private static readonly HashSet<string> QuotaWords = Set("quota capacity capacitie seat place slot spot vacancie");
    private static readonly HashSet<string> ChoiceWords = Set("choice preference pref rank ranking ranked pick priority wish tier wahl wunsch choix voeu vœu keuze opción");
    private static readonly HashSet<string> RankWords = Set("rank ranking ranked choice position order");
    private static readonly HashSet<string> ScoreWords = Set("score point rating rate mark gpa utility");
    private static readonly HashSet<string> UndirectedWords = Set("preference pref priority grade value weight");
    private static readonly HashSet<string> RemarkWords = Set("comment note remark reason why feedback");
    private static readonly HashSet<string> NoAnswers = ["-", "–", "—", "n/a", "none", "null", "nan", "no choice", "no preference", "not ranked", "unranked"];
    private static readonly HashSet<string> Totals = ["total", "totals", "grand total", "subtotal", "sum", "average"];
    private static readonly string[] Ordinals = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".Split(' ');

    // These are compared with the spaces taken out, and the likeliest to be the moment of submission comes first.
    private static readonly string[] TimeHeadings =
        "timestamp completiontime submittedat submitted recordeddate enddate lastmodifiedtime starttime startdate date time".Split(' ');

    private static readonly HashSet<string> SurveyHeadings = Set(
        "status responsetype ipaddress progress durationinseconds finished responseid locationlatitude locationlongitude distributionchannel "
        + "userlanguage language totalpoints quizfeedback recipientlastname recipientfirstname firstname lastname surname");

    /// <summary>In lower case and without a plural's s: "StudentIDs" gives student, id.</summary>
    public static string[] Words(string heading) =>
        [.. Word().Matches(heading.Length > 1_000 ? heading[..1_000] : heading).SelectMany(match => SplitSuffix(Ids.Key(match.Value))).Select(Singular)];

    /// <summary>A heading such as "Email Address" or "Student no.", and unlike "Project A".</summary>
    public static bool NamesAnId(string heading) =>
        Words(heading).Where(word => !Fillers.Contains(word)).ToArray() is [_, ..] words && words.All(word => IdWords.Contains(word) || SideOfWord(word) is not null);

    public static bool NamesAnEmail(string heading) => Words(heading).Any(word => word is "email" or "mail" or "username");

    public static bool NamesAName(string heading) => NamesAnId(heading) && Words(heading).Contains("name") && !Words(heading).Contains("user");

    /// <summary>The side that a heading mentions first.</summary>
    public static SideKind? SideOf(string heading) => Words(heading).Select(SideOfWord).FirstOrDefault(side => side is not null);

    public static bool NamesAQuota(string heading) => Words(heading) is var words
        && (words.Any(QuotaWords.Contains) || (words.Length > 1 && words[0] is "max" or "maximum"))
        && words.All(word => QuotaWords.Contains(word) || SideOfWord(word) is not null || word is "max" or "maximum" or "size" or "number" or "no" or "of" or "available" or "total");

    /// <summary>0 for the best kind of time column; -1 for a heading that is none.</summary>
    public static int TimePreference(string heading) => Array.IndexOf(TimeHeadings, Squeeze(heading));

    /// <summary>Columns that survey tools add, and free remarks.</summary>
    public static bool IsBookkeeping(string heading) =>
        TimePreference(heading) >= 0 || SurveyHeadings.Contains(Squeeze(heading)) || (GridPart(heading) is null && Words(heading).Any(RemarkWords.Contains));

    public static bool MentionsChoice(string heading) => Words(heading).Any(ChoiceWords.Contains);

    /// <summary>2 for "Second choice", "Choice 2" or "2nd"; null for anything else, a bare number included.</summary>
    public static int? ChoiceNumber(string text)
    {
        var words = Words(text);
        var ordinal = words.Select(word => Array.IndexOf(Ordinals, word) + 1).FirstOrDefault(number => number > 0);
        var digits = words.Where(word => word.Length < 8 && word.All(char.IsAsciiDigit)).Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray();
        var isOnlyOrdinal = (ordinal > 0 && words.Length == 1) || (digits.Length == 1 && words is [_, "st" or "nd" or "rd" or "th"]);
        return !isOnlyOrdinal && !words.Any(ChoiceWords.Contains) ? null : ordinal > 0 ? ordinal : digits is [var only] ? only : null;
    }

    /// <summary>Whether a heading says that its numbers are ranks or that they are scores; null when it says neither or both.</summary>
    public static string? MeaningOf(string heading) => (Words(heading).Any(RankWords.Contains), Words(heading).Any(ScoreWords.Contains)) switch
    {
        (true, false) => Meanings.Ranks,
        (false, true) => Meanings.Scores,
        _ => null,
    };

    /// <summary>A short heading such as "rank", "Exam score" or "priority".</summary>
    public static bool NamesAValue(string heading) => GridPart(heading) is null && ChoiceNumber(heading) is null && Words(heading) is { Length: <= 3 } words
        && words.Any(word => RankWords.Contains(word) || ScoreWords.Contains(word) || UndirectedWords.Contains(word));

    /// <summary>Splits Google Forms' "Question [Option]".</summary>
    public static (string Question, string Option)? GridPart(string heading) =>
        heading.EndsWith(']') && heading.IndexOf('[', StringComparison.Ordinal) is var open and >= 0
            ? (heading[..open].Trim(), heading[(open + 1)..^1].Trim())
            : null;

    public static bool IsNoAnswer(string text) => text.Length < 16 && NoAnswers.Contains(text.ToLowerInvariant());

    public static bool IsTotal(string text) => text.Length < 16 && Totals.Contains(text.TrimEnd(':').ToLowerInvariant());

    public static bool IsFormulaError(string text) => text is FormulaError or "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!" or "#NULL!";

    /// <summary>What a sheet of this name holds, as the name of the form field that would carry it.</summary>
    public static string? RoleOfSheet(string name) => Words(name) switch
    {
        var words when words.Any(QuotaWords.Contains) => Form.Quotas,
        var words when words.Any(word => word is "allocation" or "assignment") => Form.Allocation,
        ["form", "response", ..] => Form.Participants,
        _ => SideOf(name)?.Field,
    };

    private static SideKind? SideOfWord(string word) => ParticipantWords.Contains(word) ? SideKind.Participants : TeamWords.Contains(word) ? SideKind.Teams : null;

    // "STUDENTID" has no change of case to split at.
    private static string[] SplitSuffix(string word) =>
        IdWords.Where(suffix => word.EndsWith(suffix, StringComparison.Ordinal) && SideOfWord(word[..^suffix.Length]) is not null).ToArray() is [var found, ..]
            ? [word[..^found.Length], found]
            : [word];

    private static string Singular(string word) => word.Length > 2 && word[^1] == 's' && word[^2] != 's' ? word[..^1] : word;

    private static string Squeeze(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    [GeneratedRegex(@"[\p{Lu}\p{M}]+s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|[0-9]+")]
    private static partial Regex Word();
}
