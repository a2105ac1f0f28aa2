using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>What is at hand while one sheet is looked at. An owner is a party whose row it is; an option is one that is listed.</summary>
/// <param name="Kind">The owners' side.</param>
/// <param name="Sheet">The sheet.</param>
/// <param name="Options">The form's fields, which are hints.</param>
/// <param name="Log">Takes warnings.</param>
internal sealed record SheetContext(SideKind Kind, Sheet Sheet, ImportOptions Options, ImportLog Log)
{
    public Proposal Proposal { get; } = new(Sheet, Log);

    public KnownIds KnownOwners { get; init; } = KnownIds.None;

    public KnownIds KnownOptions { get; init; } = KnownIds.None;

    /// <summary>Every text in the other files: weaker evidence, for when those could not be read first.</summary>
    public KnownIds Elsewhere { get; init; } = KnownIds.None;

    /// <summary>Tags for which the teams reserve seats.</summary>
    public IReadOnlyList<string> ReservedTags { get; init; } = [];

    /// <summary>The known options are all that there are, and not merely those that somebody listed.</summary>
    public bool AreOptionsDeclared { get; init; }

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

    public void AskLayout(string doubt, params IEnumerable<string> layouts) =>
        Proposal.Ask(Field("Layout"), $"How is {Sheet.Title} laid out? {doubt}", layouts.Select(layout => (layout, Layout.Labels[layout])));

    public void AskIdColumn(string doubt, IEnumerable<(string Value, string Label)> answers) =>
        Proposal.Ask(Field("IdColumn"), $"{doubt} Which column identifies a {Kind.Noun}?", answers);

    public void AskIdColumn(string doubt, IEnumerable<Column> columns) => AskIdColumn(doubt, columns.Select(column => (column.Letter, column.Label)));

    public void AskListColumns(string doubt, params IEnumerable<IReadOnlyList<Column>> candidates) =>
        Proposal.Ask(
            Field("ListColumns"),
            $"{doubt} Which columns of {Sheet.Title} hold the preferences?",
            candidates
                .Select(columns =>
                    (
                        string.Join(',', columns.Select(column => column.Letter)),
                        string.Join(", ", columns.Take(8).Select(column => column.Label)) + (columns.Count > 8 ? ", …" : "")
                    )
                )
                .Distinct()
        );
}
