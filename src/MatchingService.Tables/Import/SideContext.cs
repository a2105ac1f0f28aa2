using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>What is at hand while one side's sheet is read. An owner is a party whose list it holds; an option is one that is listed.</summary>
/// <param name="Kind">The owners' side.</param>
/// <param name="Sheet">The sheet.</param>
/// <param name="Options">The form's fields.</param>
/// <param name="Log">Takes faults and warnings.</param>
internal sealed record SideContext(SideKind Kind, Sheet Sheet, ImportOptions Options, ImportLog Log)
{
    public KnownIds KnownOwners { get; init; } = KnownIds.None;

    public KnownIds KnownOptions { get; init; } = KnownIds.None;

    /// <summary>Every text in the other files: weaker evidence, for when those could not be read first.</summary>
    public KnownIds Elsewhere { get; init; } = KnownIds.None;

    public SideKind OtherKind => Kind == SideKind.Teams ? SideKind.Participants : SideKind.Teams;

    /// <summary>"Cells" gives participantCells or teamCells.</summary>
    public string Field(string suffix) => Kind.Noun + suffix;

    public string? Option(string suffix) => Options[Field(suffix)];

    /// <summary>Whatever its words suggest, a heading that is a known id belongs to a matrix: a team may be called Language or Code.</summary>
    public bool IsHeadedByAnId(Column column) => column.IsNumeric && (KnownOptions.Has(column.Title) || KnownOwners.Has(column.Title));

    public bool HoldsOptions(Column column) => KnownOptions.Or(Elsewhere).Fill(column);

    public FileStoppedException AskLayout(string doubt, params IEnumerable<string> layouts) =>
        Log.Ask(Field("Layout"), $"How is {Sheet.Title} laid out? {doubt}", layouts.Select(layout => (layout, Layout.Labels[layout])));

    /// <summary>True for "n/a" and the like, unless that is really an option's id.</summary>
    public bool SkipsAsNoAnswer(Cell cell)
    {
        var skips = Vocabulary.IsNoAnswer(cell.Text) && !KnownOptions.Has(cell.Text);
        if (skips)
        {
            Log.Warn(
                "no-answer",
                "Cells that were read as blank",
                "Check that none is meant as a choice.",
                $"{Wording.Quote(cell.Text)} in {Sheet.Title}, row {cell.Row}"
            );
        }

        return skips;
    }
}

/// <summary>One side's preferences as its sheet gives them, with ids not yet matched between files.</summary>
/// <param name="Table">Where they came from.</param>
/// <param name="Layout">The layout's name.</param>
/// <param name="Lists">One for each submission, in the sheet's order.</param>
internal sealed record RawSide(Table Table, string Layout, List<RawList> Lists)
{
    public Column? IdColumn { get; init; }

    /// <summary>What its numbers mean, if it has any.</summary>
    public string? Meaning { get; init; }

    /// <summary>Options that the sheet names even if nobody lists them.</summary>
    public IReadOnlyList<Cell> Offered { get; init; } = [];

    /// <summary>The one list that everyone shares. The sheet then names no owners.</summary>
    public List<RawChoice>? Common { get; init; }

    /// <summary>A matrix's direction rests on its shape alone, so its ids are no evidence for another file.</summary>
    public bool IsGuess { get; init; }

    public IEnumerable<Cell> Mentions => Offered.Concat((Common ?? Lists.SelectMany(list => list.Choices ?? [])).Select(choice => choice.Option));
}

/// <summary>One submission. Null choices mean indifference.</summary>
internal sealed record RawList(Cell Owner, List<RawChoice>? Choices)
{
    public string? Name { get; init; }

    public Cell? Quota { get; init; }

    public string? Time { get; init; }
}

/// <summary>A listed option. A lower position is better, and equal ones tie.</summary>
internal readonly record struct RawChoice(Cell Option, double Position);
