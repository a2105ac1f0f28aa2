using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core.Instances;

namespace MatchingService.Tables.Import;

/// <summary>What the words in headings and sheet names mean. To recognise another form's export, start here.</summary>
internal static partial class Vocabulary
{
    public const string FormulaError = "#FORMULA ERROR";

    private static readonly HashSet<string> ParticipantWords = Set(
        "participant student applicant resident pupil candidate doctor person people child children learner intern trainee employee respondent"
    );

    private static readonly HashSet<string> TeamWords = Set(
        "team school hospital project programme program group course centre center department supervisor college university site placement topic lab employer"
    );

    private static readonly HashSet<string> IdWords = Set("id no nr num number code identifier username user email mail name reference");
    private static readonly HashSet<string> Fillers = Set("your what is the please enter address full of recipient external data assigned allocated");
    private static readonly HashSet<string> ChoiceWords = Set(
        "choice preference pref rank ranking ranked pick priority wish tier wahl wunsch choix voeu vœu keuze opción"
    );
    private static readonly HashSet<string> RankWords = Set("rank ranking ranked");
    private static readonly HashSet<string> ScoreWords = Set("score point rating gpa utility");

    // In a sentence these mean other things ("Mark your choice for each position"), so they count only in a short heading.
    private static readonly HashSet<string> WeakRankWords = Set("choice position order");
    private static readonly HashSet<string> WeakScoreWords = Set("mark rate");
    private static readonly HashSet<string> UndirectedWords = Set("preference pref priority grade value weight");
    private static readonly HashSet<string> RemarkWords = Set("comment note remark reason why feedback explain describe");
    private static readonly HashSet<string> NotChoiceWords = Set("not never avoid least tick apply");
    private static readonly HashSet<string> NoAnswers =
    [
        "-",
        "–",
        "—",
        "n/a",
        "none",
        "null",
        "nan",
        "no choice",
        "no preference",
        "not ranked",
        "unranked",
    ];
    private static readonly HashSet<string> Totals = ["total", "totals", "grand total", "subtotal", "sum", "average"];
    private static readonly string[] Ordinals = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".Split(' ');

    // These are compared with the spaces taken out, and the likeliest to be the moment of submission comes first.
    private static readonly string[] TimeHeadings =
        "timestamp completiontime submittedat submitted recordeddate enddate lastmodifiedtime starttime startdate".Split(' ');

    private static readonly HashSet<string> SurveyHeadings = Set(
        "responsetype ipaddress durationinseconds responseid locationlatitude locationlongitude distributionchannel userlanguage totalpoints quizfeedback"
    );

    // Only in a survey's export: elsewhere these could be teams.
    private static readonly HashSet<string> PlainSurveyHeadings = Set("status progress finished language");

    /// <summary>In lower case, without a plural's s or anything in round brackets: "StudentIDs (required)" gives student, id.</summary>
    public static string[] Words(string heading) =>
        [.. Word().Matches(Stem(heading)).SelectMany(match => SplitSuffix(Ids.Key(match.Value))).Select(Singular)];

    /// <summary>A heading such as "Email Address", "Student no." or "Student \ Project", and unlike "Project A" or "Student Centre".</summary>
    public static bool NamesAnId(string heading) =>
        Words(heading).Where(word => !Fillers.Contains(word)).ToArray() is [_, ..] words
        && words.All(word => IdWords.Contains(word) || SideOfWord(word) is not null)
        && (words.Count(word => SideOfWord(word) is not null) <= 1 || heading.AsSpan().ContainsAny('/', '\\'));

    public static bool NamesAFirstName(string heading) => Squeeze(heading) is "firstname" or "givenname" or "forename" or "recipientfirstname";

    public static bool NamesALastName(string heading) => Squeeze(heading) is "lastname" or "surname" or "familyname" or "recipientlastname";

    public static bool NamesAResponseId(string heading) => Squeeze(heading) == "responseid";

    public static bool NamesAnEmail(string heading) => Words(heading).Any(word => word is "email" or "mail" or "username");

    public static bool NamesAName(string heading) => NamesAnId(heading) && Words(heading).Contains("name") && !Words(heading).Contains("user");

    /// <summary>The side that a heading mentions first.</summary>
    public static SideKind? SideOf(string heading) => Words(heading).Select(SideOfWord).FirstOrDefault(side => side is not null);

    public static bool NamesAQuota(string heading) =>
        Words(heading) is { Length: <= 5 } words
        && GridPart(heading) is null
        && !words.Any(word => word is "min" or "minimum")
        && Quota().IsMatch(string.Join(' ', Word().Matches(Stem(heading))));

    /// <summary>0 for the best kind of time column; -1 for a heading that is none.</summary>
    public static int TimePreference(string heading) => Array.IndexOf(TimeHeadings, Squeeze(heading));

    /// <summary>Columns that survey tools add.</summary>
    public static bool IsBookkeeping(string heading, bool isSurvey) =>
        TimePreference(heading) >= 0 || SurveyHeadings.Contains(Squeeze(heading)) || (isSurvey && PlainSurveyHeadings.Contains(Squeeze(heading)));

    public static bool AsksForRemarks(string heading) => GridPart(heading) is null && Words(heading).Any(RemarkWords.Contains);

    /// <summary>Not "Which would you never pick?", nor "Tick all that apply", whose answers have no order.</summary>
    public static bool MentionsChoice(string heading) => Words(heading).Any(ChoiceWords.Contains) && !RulesOutChoice(heading);

    public static bool NamesALastChoice(string heading) =>
        Words(heading) is ["last" or "final", "choice"] or ["backup" or "reserve" or "fallback", ..];

    public static bool RulesOutChoice(string heading) => Words(heading).Any(NotChoiceWords.Contains) || AllOfSeveral().IsMatch(heading);

    /// <summary>2 for "Second choice", "Choice 2" or "2nd"; null for anything else, a bare number included.</summary>
    public static int? ChoiceNumber(string text)
    {
        var words = Words(text);
        if (words is ["top", "choice" or "pick" or "preference"])
        {
            return 1;
        }

        var ordinal = words.Select(word => Array.IndexOf(Ordinals, word) + 1).FirstOrDefault(number => number > 0);
        var digits = words
            .Where(word => word.Length < 8 && word.All(char.IsAsciiDigit))
            .Select(word => int.Parse(word, CultureInfo.InvariantCulture))
            .ToArray();
        var isOnlyOrdinal = (ordinal > 0 && words.Length == 1) || (digits.Length == 1 && words is [_, "st" or "nd" or "rd" or "th"]);
        return !isOnlyOrdinal && !words.Any(ChoiceWords.Contains) ? null
            : ordinal > 0 ? ordinal
            : digits is [var only] ? only
            : null;
    }

    /// <summary>Whether a heading says that its numbers are ranks or that they are scores; null when it leaves any doubt.</summary>
    public static string? MeaningOf(string heading)
    {
        var words = Words(heading);
        var isShort = words.Length <= 2;
        var saysRanks = words.Any(word => RankWords.Contains(word) || (isShort && WeakRankWords.Contains(word)));
        var saysScores = words.Any(word => ScoreWords.Contains(word) || (isShort && WeakScoreWords.Contains(word)));

        // A scale of the survey's own may run either way, whatever it is called. Only "1 = best" confirms ranks.
        var hasOwnScale = words.Contains("percentile") || (Scale().IsMatch(heading) && !(saysRanks && OneIsBest().IsMatch(heading)));
        return hasOwnScale || saysRanks == saysScores ? null
            : saysRanks ? Meanings.Ranks
            : Meanings.Scores;
    }

    /// <summary>A short heading such as "rank", "Exam score" or "priority".</summary>
    public static bool NamesAValue(string heading) =>
        GridPart(heading) is null
        && ChoiceNumber(heading) is null
        && Words(heading) is { Length: <= 3 } words
        && new[] { RankWords, WeakRankWords, ScoreWords, WeakScoreWords, UndirectedWords }.Any(kind => words.Any(kind.Contains));

    /// <summary>Splits Google Forms' "Question [Option]".</summary>
    public static (string Question, string Option)? GridPart(string heading) =>
        heading.EndsWith(']') && heading.IndexOf('[', StringComparison.Ordinal) is var open and >= 0
            ? (heading[..open].Trim(), heading[(open + 1)..^1].Trim())
            : null;

    public static bool IsNoAnswer(string text) => text.Length < 16 && NoAnswers.Contains(text.ToLowerInvariant());

    public static bool IsTotal(string text) => text.Length < 16 && Totals.Contains(text.TrimEnd(':').ToLowerInvariant());

    public static bool IsFormulaError(string text) =>
        text is FormulaError or "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!" or "#NULL!";

    /// <summary>What a sheet of this name holds, as the name of the form field that would carry it.</summary>
    public static string? RoleOfSheet(string name) =>
        Words(name) switch
        {
            _ when NamesAQuota(name) => Form.Quotas,
            var words when words.Any(word => word is "allocation" or "assignment") => Form.Allocation,
            ["form", "response", ..] => Form.Participants,
            _ => SideOf(name)?.Field,
        };

    private static SideKind? SideOfWord(string word) =>
        ParticipantWords.Contains(word) ? SideKind.Participants
        : TeamWords.Contains(word) ? SideKind.Teams
        : null;

    // "STUDENTID" has no change of case to split at.
    private static string[] SplitSuffix(string word) =>
        IdWords.Where(suffix => word.EndsWith(suffix, StringComparison.Ordinal) && SideOfWord(word[..^suffix.Length]) is not null).ToArray()
            is [var found, ..]
            ? [word[..^found.Length], found]
            : [word];

    private static string Stem(string heading) => Aside().Replace(heading.Length > 1_000 ? heading[..1_000] : heading, "");

    private static string Singular(string word) => word.Length > 2 && word[^1] == 's' && word[^2] != 's' ? word[..^1] : word;

    private static string Squeeze(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    // Also the "e" of "e-mail", which is no word.
    [GeneratedRegex(@"\([^()]*\)|\be(?=[- ]mail)", RegexOptions.IgnoreCase)]
    private static partial Regex Aside();

    [GeneratedRegex(
        @"\b(quotas?|capacit(y|ies)|seats|places|slots|spots|spaces|openings|vacancies|positions|intake|limit|size|max(imum)?|(number|no) of \w+s)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Quota();

    [GeneratedRegex(@"\b(tick|select|check|choose) all\b", RegexOptions.IgnoreCase)]
    private static partial Regex AllOfSeveral();

    [GeneratedRegex(@"[0-9]\s*(=|:|\(|is\b|being\b|for\b|means\b)|\b(low|high)(er|est)? is\b", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex(@"\b1\s*(=|:|\(|is|being|for|means)\s*(the |your |my )?(best|most|first|top|highest|favou?rite)", RegexOptions.IgnoreCase)]
    private static partial Regex OneIsBest();

    [GeneratedRegex(@"[\p{Lu}\p{M}]+s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|[0-9]+")]
    private static partial Regex Word();
}
