using System.Text.Json.Serialization;
using MatchingService.Core;

namespace MatchingService.Tables.Import.Mappings;

/// <summary>How each file is read. Nothing is guessed about a file that it names.</summary>
internal sealed record Mapping
{
    /// <summary>The participants' preferences.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Participants { get; init; }

    /// <summary>The teams, perhaps with their preferences and quotas.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Teams { get; init; }

    /// <summary>The quotas.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Quotas { get; init; }

    /// <summary>The caps that teams share.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Caps { get; init; }

    /// <summary>Ranked choices of linked people: an id column and a choice column for each of them, and perhaps a value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Linked { get; init; }

    /// <summary>An allocation: her id, and her team in each column that is listed. A value is its pick, and a ranking her teams in the order of her picks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SheetMapping? Allocation { get; init; }

    public static Mapping Of(Func<string, SheetMapping?> ofFile) =>
        new()
        {
            Participants = ofFile(Form.Participants),
            Teams = ofFile(Form.Teams),
            Quotas = ofFile(Form.Quotas),
            Caps = ofFile(Form.Caps),
            Linked = ofFile(Form.Linked),
            Allocation = ofFile(Form.Allocation),
        };

    public bool NeedsCaps() =>
        Caps is not null || new[] { Teams, Quotas }.Any(sheet => sheet?.Columns?.Values.Any(role => Role.Parse(role)?.Kind == RoleKind.Cap) == true);

    public SheetMapping? For(string file) =>
        file switch
        {
            Form.Participants => Participants,
            Form.Teams => Teams,
            Form.Quotas => Quotas,
            Form.Caps => Caps,
            Form.Linked => Linked,
            Form.Allocation => Allocation,
            _ => null,
        };
}

/// <summary>How one sheet is read. Rows and columns count after any transposing.</summary>
internal sealed record SheetMapping
{
    /// <summary>The sheet's name, in a workbook.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sheet { get; init; }

    /// <summary>In a text file: comma, semicolon, tab, bar or space.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Delimiter { get; init; }

    /// <summary>A text file's code page, where it has no byte-order mark.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Encoding { get; init; }

    /// <summary>For a Glasgow text file, which has no columns: glasgow, glasgow-lower-quotas or glasgow-one-to-one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Format { get; init; }

    /// <summary>Rows and columns are exchanged before anything else.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Transposed { get; init; }

    /// <summary>From 1; 0 for none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HeaderRow { get; init; }

    /// <summary>The first row of data, if it is not the one below the header.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FirstRow { get; init; }

    /// <summary>Other rows that are not data.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? SkipRows { get; init; }

    /// <summary>So many rows at the end are not data, provided that each has only one cell.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FooterRows { get; init; }

    /// <summary>A role for each letter or range of letters, such as C-F, or C- to the end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The heading that a letter's column must have. It keeps a saved mapping from misreading a file whose columns have moved.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Headings { get; init; }

    /// <summary>What stands around the id in the heading of an option, with * for the id, as in "Rank them [*]".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OptionHeading { get; init; }

    /// <summary>What numbers mean: ranks, ranks-from-zero, ranks-zero-unacceptable, scores or scores-zero-unacceptable.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cells { get; init; }

    /// <summary>point or comma.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? DecimalSeparator { get; init; }

    /// <summary>For worded or ticked cells: the words from best to worst. "a = b" makes two equal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Scale { get; init; }

    /// <summary>The words that mean unacceptable.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Never { get; init; }

    /// <summary>What divides a ranking. Without it, a semicolon or else ">".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Separator { get; init; }

    /// <summary>What divides equal choices within one cell, in place of "=". With it, a choice column holds a tier, or what was ticked.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TieSeparator { get; init; }

    /// <summary>With "late", participants who chose nothing are late, and accept any team.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? NoChoices { get; init; }

    /// <summary>For caps: how each is shared.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CapSharing? Sharing { get; init; }

    /// <summary>The codes of the doubts that a person has answered, so that they are not raised again.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Confirmed { get; init; }
}
