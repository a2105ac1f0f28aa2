namespace MatchingService.Core.Instances;

/// <summary>Gives each distinct id of one side a number, its symbol, so that a list entry needs no string of its own.</summary>
internal sealed class IdTable
{
    private readonly Dictionary<string, int> symbols = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> symbolsBySpan;
    private readonly List<string> ids = [];

    public IdTable() => symbolsBySpan = symbols.GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => ids.Count;

    public string this[int symbol] => ids[symbol];

    public int Intern(ReadOnlySpan<char> id)
    {
        if (!symbolsBySpan.TryGetValue(id, out var symbol))
        {
            symbol = ids.Count;
            ids.Add(id.ToString());
            symbols.Add(ids[symbol], symbol);
        }

        return symbol;
    }

    public bool TryFind(string id, out int symbol) => symbols.TryGetValue(id, out symbol);
}
