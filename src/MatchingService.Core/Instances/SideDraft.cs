using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>The teams, or the participants, exactly as submitted: not yet checked, in submitted order.</summary>
internal sealed class SideDraft(SideKind kind, Type record, IdTable? ids = null) : IDeclaredIds
{
    public const int Undeclared = -1;

    private static readonly string[] InEveryDraft = [Field.Id, Field.Name, Field.Quota, Field.Preferences, Field.AcceptsUnlisted];

    private int[]? rowOfSymbol;

    public SideKind Kind => kind;

    public Shape Shape { get; } = Shape.Of(record);

    /// <summary>Those that a <see cref="PartyDraft"/> has members for.</summary>
    public Field[] DraftFields => field ??= [.. Shape.Fields.Except(PlainFields)];

    /// <summary>Those that are kept in a party's <see cref="PartyDraft.Fields"/>.</summary>
    public Field[] PlainFields => field ??= Array.FindAll(Shape.Fields, own => !InEveryDraft.Contains(own.Key));

    /// <summary>What those fields bring.</summary>
    public RuleKinds RulesUsed { get; private set; }

    public int Count => Parties.Count;

    /// <summary>Every id of this side that was declared here or named in a list of the other side.</summary>
    public IdTable Ids { get; } = ids ?? new();

    public List<PartyDraft> Parties { get; } = [];

    /// <summary>All the parties' lists. Their symbols belong to the other side's ids.</summary>
    public EntryStore Entries { get; } = new();

    /// <summary>The reader has already reported this side as a whole, so its absence needs no second fault.</summary>
    public bool IsUnreadable { get; set; }

    /// <summary>For each symbol, the first row that declares it. Use only once the draft is complete.</summary>
    public int[] RowOfSymbol => rowOfSymbol ??= FindRows();

    public IEnumerable<string> DeclaredIds => Parties.Where(party => party.Symbol >= 0).Select(party => Ids[party.Symbol]);

    /// <summary>Growing in few steps leaves less garbage than doubling.</summary>
    public void MakeRoomFor(int parties)
    {
        Parties.EnsureCapacity(parties);
        Ids.MakeRoomFor(parties);
    }

    public int RowOf(string id) => Ids.TryFind(id, out var symbol) ? RowOfSymbol[symbol] : Undeclared;

    public PartyDraft? Find(string id) => RowOf(id) is var row and not Undeclared ? Parties[row] : null;

    /// <summary>The rows that have any plain field.</summary>
    public IEnumerable<(int Row, T Fields)> With<T>() =>
        Enumerable.Range(0, Count).Where(row => Parties[row].Fields is not null).Select(row => (row, (T)Parties[row].Fields!));

    /// <summary>Gives a party a plain field, unless the value says nothing.</summary>
    public void Set(ref PartyDraft party, Field field, object? value)
    {
        if (Field.IsSet(value) && (value is not Array { Length: 0 } || field.Declared.IsSetWhenEmpty))
        {
            field.Set(party.Fields ??= Shape.NewRecord(), value);
            party.HasMoreThanFacts |= !field.Declared.IsAFact;
            RulesUsed |= field.IsInForceAt(value) ? field.Declared.Rule : RuleKinds.None;
        }
    }

    public bool Declares(string id) => Find(id) is not null;

    public string IdOf(int row) => Parties[row].Symbol >= 0 ? Ids[Parties[row].Symbol] : "";

    public string PathOf(int row) => $"{kind.Field}[{row}]";

    /// <summary>"team 'north'", or "this team" when it has no usable id.</summary>
    public string Describe(int row) => Parties[row].Symbol >= 0 ? $"{kind.Noun} {Wording.Quote(Ids[Parties[row].Symbol])}" : $"this {kind.Noun}";

    private int[] FindRows()
    {
        var rows = new int[Ids.Count];
        Array.Fill(rows, Undeclared);
        for (var row = Parties.Count - 1; row >= 0; row--)
        {
            if (Parties[row].Symbol >= 0)
            {
                rows[Parties[row].Symbol] = row;
            }
        }

        return rows;
    }
}

/// <summary>One team or participant as submitted.</summary>
internal struct PartyDraft()
{
    public int Symbol = Symbols.Null;
    public string? Name;
    public int? Quota;
    public bool HasPreferences;
    public bool AcceptsUnlisted;

    /// <summary>Her list was not written, but made from her link's choices.</summary>
    public bool IsLinked;
    public ArraySegment<ListEntry> List = ArraySegment<ListEntry>.Empty;
    public int TierCount;

    /// <summary>Her public record, with only the fields that are not above. Null for most parties. In a list, null stands for what has been reported.</summary>
    public object? Fields;

    /// <summary>Otherwise an instance lets go of that record, which would slow every collection of garbage.</summary>
    public bool HasMoreThanFacts;

    public readonly bool IsOpen(Setting setting) =>
        setting == Setting.Balanced || ((!HasPreferences || AcceptsUnlisted) && Fields is not Participant { DeclinedUnlisted: true });
}

/// <summary>One mention in a list. It remembers whether it stood in a nested array, so that a fault can point at it.</summary>
internal readonly struct ListEntry(int symbol, int rank, bool isNested)
{
    private readonly int signedRank = isNested ? -rank : rank;

    public int Symbol { get; init; } = symbol;

    public int Rank => Math.Abs(signedRank);

    public bool IsNested => signedRank < 0;
}

/// <summary>What stands where a symbol would when there is no id.</summary>
internal static class Symbols
{
    /// <summary>A missing id or, in a list, "unplaced" or "an empty seat".</summary>
    public const int Null = -1;

    /// <summary>Something that the reader has already reported. It keeps its neighbours' positions true.</summary>
    public const int Unreadable = -2;
}
