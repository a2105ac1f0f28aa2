using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The names of an import's form fields, and the values that each takes.</summary>
internal static class Form
{
    public const string Participants = "participants";
    public const string Teams = "teams";
    public const string Quotas = "quotas";
    public const string Allocation = "allocation";
    public const string Workbook = "workbook";
    public const string Caps = "caps";
    public const string Linked = "linked";
    public const string Mapping = "mapping";
    public const string Policy = "policy";
    public const string UseRules = "useRules";
    public const string SharedRanking = "sharedRanking";
    public const string QuotaColumn = "quotaColumn";
    public const string CapQuotaColumn = "capQuotaColumn";
    public const string Places = "places";
    public const string Mechanism = "mechanism";
    public const string Strict = "strict";

    /// <summary>In place of a column or a sheet that may be missing.</summary>
    public const string None = "none";

    /// <summary>What a sheet can hold, each named as the field that would carry it as a file.</summary>
    public static IReadOnlyList<string> Sheets { get; } = [Participants, Teams, Quotas, Caps, Linked, Allocation];

    public static IReadOnlyList<string> Files { get; } = [.. Sheets, Workbook];

    public static IReadOnlyDictionary<string, char> Delimiters { get; } =
        new OrderedDictionary<string, char>
        {
            ["comma"] = ',',
            ["semicolon"] = ';',
            ["tab"] = '\t',
            ["bar"] = '|',
            ["space"] = ' ',
        };

    /// <summary>Each text field, with what it settles and its values; none when it takes any text.</summary>
    public static IReadOnlyList<(string Name, string Meaning, string[] Values)> Options { get; } =
    [
        (
            Mapping,
            "JSON that says how to read each file, as an answer gives it. It may be sent as a file. The other fields are hints for the files that it does not name.",
            []
        ),
        (
            Policy,
            "JSON with \"criteria\" and perhaps \"lottery\", for the request's options. It may be sent as a file. Unused columns that it names are read as facts.",
            []
        ),
        (UseRules, "Whether to read the columns that look like rules. Otherwise they are only suggested.", ["true", "false"]),
        (Strict, "Whether a doubt about the reading stops the import with its question. Otherwise it is only reported.", ["true", "false"]),
        (Places, "How many places each participant gets, from 1 to 50. With it, columns of times, subjects and places are read.", []),
        (
            Mechanism,
            "For the request's options. With best-fit, the columns that look like its rules are read with the other rules.",
            [.. Core.Mechanism.All.Union([Core.Mechanism.BestFit]).Select(mechanism => mechanism.Name)]
        ),
        .. SideOptions(SideKind.Participants),
        .. SideOptions(SideKind.Teams),
        (SheetField(Quotas), "The sheet that holds the quotas.", []),
        (
            QuotaColumn,
            "The heading or letter of the column that holds the teams' quotas, or none. Letters joined by + each hold the seats at one time.",
            []
        ),
        (SheetField(Caps), "The sheet that holds the caps.", []),
        (CapQuotaColumn, "The heading or letter of the column that holds the caps' quotas.", []),
        (SheetField(Linked), "The sheet that holds the ranked choices of linked people.", []),
        ("capSharing", "How the caps are shared.", ["by-ranking", "by-turns"]),
        ("noChoices", "With late, participants who chose nothing are late, and accept any team.", ["empty", "late"]),
        (SheetField(Allocation), "The sheet that holds the allocation.", []),
        (
            SharedRanking,
            "With quotas, whom each team's copy of a shared ranking holds. The default is everyone, up to 5 million entries.",
            ["everyone", "applicants"]
        ),
        ("delimiter", "What separates the cells of text files.", [.. Delimiters.Keys]),
        ("decimalSeparator", "What stands before the decimals of a score.", ["point", "comma"]),
        ("encoding", "The code page of text files that have no byte-order mark, such as windows-1250.", []),
    ];

    /// <summary>participantSheet, teamSheet, quotaSheet or allocationSheet.</summary>
    public static string SheetField(string role) => role.TrimEnd('s') + "Sheet";

    private static (string, string, string[])[] SideOptions(SideKind side) =>
        [
            ($"{side.Noun}Cells", $"What the numbers in the {side.Field}' preferences are.", Meanings.All),
            ($"{side.Noun}Layout", $"How the {side.Field}' preferences are laid out.", [.. Layout.Labels.Keys]),
            ($"{side.Noun}IdColumn", $"The heading or letter of the column that identifies a {side.Noun}, or several letters joined by +.", []),
            (
                $"{side.Noun}ListColumns",
                $"The letters of the columns that hold the {side.Field}' preferences, as in C-F or E,C,D. Choices count in that order.",
                []
            ),
            ($"{side.Noun}Reading", $"The layout of the {side.Field}' preferences with its columns, as a question offers them: choices:C-F.", []),
            ($"{side.Noun}Header", $"Whether the {side.Field}' sheet has a header row.", ["yes", "no"]),
            (
                $"{side.Noun}Scale",
                $"The words in the {side.Field}' grid from best to worst, and after a bar those that mean never, as in: Keen > Fine | Clash",
                []
            ),
            (SheetField(side.Field), $"The sheet that holds the {side.Field}.", []),
        ];
}

/// <summary>What numbers in a sheet can mean.</summary>
internal static class Meanings
{
    public const string Ranks = "ranks";
    public const string RanksFromZero = "ranks-from-zero";
    public const string RanksZeroUnacceptable = "ranks-zero-unacceptable";
    public const string Scores = "scores";
    public const string ScoresZeroUnacceptable = "scores-zero-unacceptable";

    /// <summary>Each in plain words.</summary>
    public static IReadOnlyDictionary<string, string> Labels { get; } =
        new OrderedDictionary<string, string>
        {
            [Ranks] = "ranks: 1 is the best",
            [RanksZeroUnacceptable] = "ranks: 1 is the best, and 0 means \"never\"",
            [RanksFromZero] = "ranks: 0 is the best",
            [Scores] = "scores: higher is better",
            [ScoresZeroUnacceptable] = "scores: higher is better, and 0 means \"never\"",
        };

    public static string[] All => [.. Labels.Keys];

    public static bool AreRanks(string? meaning) => meaning is Ranks or RanksFromZero or RanksZeroUnacceptable;

    public static bool ExcludeZero(string? meaning) => meaning is RanksZeroUnacceptable or ScoresZeroUnacceptable;
}

/// <summary>The layouts' names.</summary>
internal static class Layout
{
    public const string Choices = "choices";
    public const string ChoicesByTime = "choices-by-time";
    public const string Ragged = "choices-no-header";
    public const string Matrix = "matrix";
    public const string MatrixByRows = "matrix-rows";
    public const string MatrixByColumns = "matrix-columns";
    public const string RankingCell = "ranking-cell";
    public const string Tiers = "tiers";
    public const string Long = "long";
    public const string Common = "common-ranking";
    public const string IdsOnly = "ids-only";
    public const string ChoicesDownColumns = "choices-down-columns";
    public const string GlasgowPlain = "glasgow";
    public const string GlasgowLowerQuotas = "glasgow-lower-quotas";
    public const string GlasgowOneToOne = "glasgow-one-to-one";

    public static readonly string[] Glasgow = [GlasgowPlain, GlasgowLowerQuotas, GlasgowOneToOne];

    /// <summary>Each in plain words, for a question.</summary>
    public static IReadOnlyDictionary<string, string> Labels { get; } =
        new OrderedDictionary<string, string>
        {
            [Choices] = "A header row, then an id and its first choice, second choice and so on",
            [Ragged] = "No header row: each row is an id and then its choices, best first",
            [Matrix] = "A grid of ranks or scores",
            [MatrixByRows] = "A grid in which each row holds one party's preferences",
            [MatrixByColumns] = "A grid in which each column holds one party's preferences",
            [RankingCell] = "One cell holds the whole ranking, as in B;A;C",
            [Tiers] = "Each cell holds equal choices, as tick boxes give them, and the columns run from best to worst",
            [Long] = "A row for each pair, with a rank or score",
            [Common] = "One ranking that everyone on this side shares",
            [IdsOnly] = "Only ids, and no preferences: everyone is indifferent",
            [ChoicesDownColumns] = "A column for each party, with its choices from top to bottom",
            [ChoicesByTime] = "Choices for each time, such as the morning and the afternoon, with a place at each",
        };
}

/// <summary>An import's text fields, checked. A blank one counts as not given, as an HTML form sends it.</summary>
internal sealed class ImportOptions
{
    private readonly Dictionary<string, string> values = [];

    public ImportOptions(IEnumerable<KeyValuePair<string, string>> fields, ImportLog log)
    {
        foreach (var (name, given) in fields.Where(field => !string.IsNullOrWhiteSpace(field.Value)))
        {
            var option = Form.Options.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            var value = option.Values is [_, ..] ? given.Trim().ToLowerInvariant() : given.Trim();
            if (option.Name is null)
            {
                log.Fault(
                    Wording.Shorten(name),
                    Form.Files.Contains(name) ? $"\"{name}\" must be a file. With curl, write -F {name}=@FILE." : DescribeUnknown(name)
                );
            }
            else if (option.Values.Length > 0 && !option.Values.Contains(value))
            {
                log.Fault(option.Name, $"{Wording.Quote(given)} is not a value of \"{option.Name}\". Give {Wording.List(option.Values, "or")}.");
            }
            else if (!values.TryAdd(option.Name, value))
            {
                log.Fault(option.Name, $"\"{option.Name}\" is given twice. Keep one.");
            }
        }

        if (this["encoding"] is { } encoding && TextDecoder.Find(encoding) is null)
        {
            log.Fault("encoding", $"{Wording.Quote(encoding)} is not an encoding. Give a name such as utf-8 or windows-1250.");
        }

        Places = this[Form.Places] is { } places ? Numerals.Seats(places) ?? 0 : null;
        if (Places is < 1 or > Field.MostPlaces)
        {
            log.Fault(Form.Places, $"{Wording.Quote(this[Form.Places]!)} is not a number of places. Give one from 1 to {Field.MostPlaces}.");
        }

        Mapping = MappingParser.Parse(this[Form.Mapping], log);
        Policy = this[Form.Policy] is { } policy ? RequestDraft.ReadPolicy(policy, Form.Policy, log.Faults) : null;
    }

    public Mapping Mapping { get; }

    public MatchOptions? Policy { get; }

    public int? Places { get; }

    public bool UsesRules => this[Form.UseRules] == "true";

    public bool UsesRulesOfBestFit => UsesRules && this[Form.Mechanism] == Mechanism.BestFitName;

    public bool IsStrict => this[Form.Strict] == "true";

    /// <summary>All that were given, in their checked form.</summary>
    public IReadOnlyDictionary<string, string> Fields => values;

    public string? this[string field] => values.GetValueOrDefault(field);

    public static string DescribeUnknown(string field)
    {
        string[] known = [.. Form.Files, .. Form.Options.Select(option => option.Name)];
        return $"{Wording.Quote(field)} is not a field of an import. "
            + (NearestName.Among(known, field) is { } meant ? $"Did you mean \"{meant}\"?" : $"The files are {Wording.List(Form.Files)}.");
    }
}
