using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>What is at hand while one sheet is looked at. An owner is a party whose row it is; an option is one that is listed.</summary>
/// <param name="File">What the sheet holds, as the mapping names it.</param>
/// <param name="Kind">The owners' side.</param>
/// <param name="Sheet">The sheet.</param>
/// <param name="Options">The form's fields, which are hints.</param>
/// <param name="Budget">Is charged for trial readings.</param>
/// <param name="Log">Takes warnings.</param>
internal sealed record SheetContext(string File, SideKind Kind, Sheet Sheet, ImportOptions Options, ImportBudget Budget, ImportLog Log)
{
    public Proposal Proposal { get; private init; } = new(File, Sheet, Log);

    public KnownIds KnownOwners { get; init; } = KnownIds.None;

    public KnownIds KnownOptions { get; init; } = KnownIds.None;

    /// <summary>Every text in the other files: weaker evidence, for when those could not be read first.</summary>
    public KnownIds Elsewhere { get; init; } = KnownIds.None;

    /// <summary>Tags for which the teams reserve seats.</summary>
    public IReadOnlyList<string> ReservedTags { get; init; } = [];

    /// <summary>Those at which the teams run.</summary>
    public IReadOnlyList<string> Times { get; init; } = [];

    /// <summary>The known options are all that there are, and not merely those that somebody listed.</summary>
    public bool AreOptionsDeclared { get; init; }

    /// <summary>Another sheet has a question open, whose answer will be evidence for this one.</summary>
    public bool AwaitsAnswer { get; init; }

    public bool HasTeamSheet { get; init; }

    public bool HasQuotaSheet { get; init; }

    public bool HasCapSheet { get; init; }

    public SideKind OtherKind => Kind == SideKind.Participants ? SideKind.Teams : SideKind.Participants;

    public KnownIds LikelyOptions => KnownOptions.Or(Elsewhere);

    /// <summary>"Cells" gives participantCells or teamCells.</summary>
    public string Field(string suffix) => Kind.Noun + suffix;

    public string? Hint(string suffix) => Options[Field(suffix)];

    public bool IsKnown(string text) => KnownOptions.Has(text) || KnownOwners.Has(text);

    /// <summary>Whatever its words suggest, a heading that is a known id belongs to a matrix: a team may be called Language or Code.</summary>
    public bool IsHeadedByAnId(Column column) => column.IsNumeric && IsKnown(column.Title);

    public bool HoldsOptions(Column column) => column.Holds(LikelyOptions);

    /// <summary>A copy in which a reading can be tried without a trace.</summary>
    public SheetContext OnTrial(int lastRow = 0)
    {
        var (sheet, log) = (Sheet with { Rows = [.. Sheet.Rows.TakeWhile(row => row.Number <= lastRow)] }, new ImportLog());
        var proposal = new Proposal(File, sheet, log) { Settings = Proposal.Settings with { FooterRows = null }, Roles = new(Proposal.Roles) };
        return this with { Sheet = sheet, Budget = Budget.ForTrial(), Log = log, Proposal = proposal };
    }

    public void AskIdColumn(string doubt, IEnumerable<List<Column>> ids) =>
        Proposal.Ask(Field("IdColumn"), $"{doubt} Which column identifies a {Kind.Noun}?", ids.Select(Column.AsId).Distinct());
}
