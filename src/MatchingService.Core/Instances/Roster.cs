namespace MatchingService.Core.Instances;

/// <summary>
/// Who is on one side. A party's index, here and everywhere in the core, is its place in the order that settles
/// ties, from 0: as submitted, or as the lottery drew it, with the late moved to the end.
/// </summary>
internal sealed class Roster : IDeclaredIds
{
    // A million strings take a while to make. The hash asks first, on the core that the solver leaves free.
    private readonly Lazy<string[]> ids;
    private readonly string?[] names;
    private readonly object?[]? fields;

    public Roster(SideDraft draft, string? lotterySeed)
    {
        (Kind, PlainFields) = (draft.Kind, draft.PlainFields);
        Symbols = draft.Ids;
        var count = draft.Parties.Count;
        RowOf = lotterySeed is null ? [.. Enumerable.Range(0, count)] : Draw.OrderOf(draft, lotterySeed);
        if (draft.Parties.Exists(party => party.Fields is Participant { Late: true }))
        {
            RowOf = [.. RowOf.OrderBy(row => draft.Parties[row].Fields is Participant { Late: true })];
        }

        InSubmittedOrder = new int[count];
        IndexOfSymbol = new int[Symbols.Count];
        Array.Fill(IndexOfSymbol, -1);
        SymbolOf = new int[count];
        ids = new(() => Array.ConvertAll(SymbolOf, symbol => Symbols[symbol]));
        names = new string?[count];
        fields = draft.Parties.Exists(party => party.HasMoreThanFacts)
            ? Array.ConvertAll(RowOf, row => draft.Parties[row] is { HasMoreThanFacts: true } party ? party.Fields : null)
            : null;
        for (var index = 0; index < count; index++)
        {
            var party = draft.Parties[RowOf[index]];
            InSubmittedOrder[RowOf[index]] = index;
            IndexOfSymbol[party.Symbol] = index;
            (SymbolOf[index], names[index]) = (party.Symbol, party.Name);
        }
    }

    public SideKind Kind { get; }

    public Field[] PlainFields { get; }

    public int Count => names.Length;

    public IEnumerable<string> DeclaredIds => ids.Value;

    /// <summary>For each index, the row at which the party was submitted.</summary>
    public int[] RowOf { get; }

    /// <summary>For each row, the party's index.</summary>
    public int[] InSubmittedOrder { get; }

    public IdTable Symbols { get; }

    /// <summary>-1 for a symbol that is no party's, as a subject's is not.</summary>
    public int[] IndexOfSymbol { get; }

    public int[] SymbolOf { get; }

    public string Id(int index) => ids.Value[index];

    public string[] Ids(ReadOnlySpan<int> indexes)
    {
        var found = new string[indexes.Length];
        for (var k = 0; k < found.Length; k++)
        {
            found[k] = Id(indexes[k]);
        }

        return found;
    }

    public string? Name(int index) => names[index];

    /// <summary>As in <see cref="PartyDraft.Fields"/>, but null for someone who has only facts and a location.</summary>
    public object? Fields(int index) => fields?[index];

    /// <summary>How a sentence refers to a party: 'ana', or North General ('north').</summary>
    public string Label(int index) =>
        string.IsNullOrWhiteSpace(names[index]) ? Wording.Quote(Id(index)) : $"{Wording.Shorten(names[index]!)} ({Wording.Quote(Id(index))})";

    /// <summary>The party's index, or -1.</summary>
    public int IndexOf(string id) => Symbols.TryFind(id, out var symbol) ? IndexOfSymbol[symbol] : -1;

    public bool Declares(string id) => IndexOf(id) >= 0;
}
