using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>One sheet's parties as it gives them, with ids not yet matched between files. An owner has a list; an option is on one.</summary>
/// <param name="Sheet">Where they came from.</param>
/// <param name="Mapping">How they were read.</param>
/// <param name="Layout">The layout's name.</param>
/// <param name="Lists">One for each submission, in the sheet's order.</param>
internal sealed record RawSide(Sheet Sheet, SheetMapping Mapping, string Layout, List<RawList> Lists)
{
    /// <summary>Options that the sheet names even if nobody lists them.</summary>
    public IReadOnlyList<Cell> Offered { get; init; } = [];

    /// <summary>The one list that everyone shares. The sheet then names no owners.</summary>
    public List<RawChoice>? Common { get; init; }

    /// <summary>Facts that stand beside a listed party, and so belong to that pair. With no owner, they hold everywhere.</summary>
    public List<(Cell Owner, Cell Listed, Fact Fact)> PairFacts { get; init; } = [];

    public IEnumerable<Cell> Mentions => Offered.Concat((Common ?? Lists.SelectMany(list => list.Choices ?? [])).Select(choice => choice.Option));

    /// <summary>Equal for two readings that give the same parties, lists and facts.</summary>
    public string Gist =>
        string.Join(
            '\n',
            Lists
                .Append(new RawList(default, Common))
                .Select(list =>
                    $"{list.Owner.Text}\t{string.Join('>', list.Tiers.Select(tier => string.Join('=', tier)))}\t{string.Join('\t', list.Facts.Select(fact => fact.Cell.Text))}"
                )
                .Concat(PairFacts.Select(pair => pair.Fact.Cell.Text))
        );
}

/// <summary>One submission. Null choices mean indifference.</summary>
internal sealed record RawList(Cell Owner, List<RawChoice>? Choices)
{
    public string? Name { get; init; }

    public string? Time { get; init; }

    public bool IsUnfinished { get; init; }

    /// <summary>The owner's quota and rules, blank cells too.</summary>
    public Fact[] Facts { get; init; } = [];

    /// <summary>Best first, with each option at its best place.</summary>
    public IEnumerable<IEnumerable<string>> Tiers =>
        (Choices ?? [])
            .OrderBy(choice => choice.Position)
            .DistinctBy(choice => choice.Option.Text)
            .GroupBy(choice => choice.Position, choice => choice.Option.Text);
}

/// <summary>A listed option. A lower position is better, and equal ones tie.</summary>
internal readonly record struct RawChoice(Cell Option, double Position);

internal readonly record struct Fact(Role Role, Cell Cell);
