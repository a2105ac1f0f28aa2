using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>The ids of one side, in order. The spelling that is declared first stands, and references are matched to it.</summary>
internal sealed class IdBook(SideKind kind, ImportBudget budget, ImportLog log) : IDeclaredIds
{
    private readonly OrderedDictionary<string, string> idOfKey = [];

    // By reference: a sheet holds each distinct text once, and this is asked for every cell.
    private readonly Dictionary<string, string> idOfText = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> reported = [];

    private bool hasLookAlikes;

    public SideKind Kind => kind;

    public int Count => idOfKey.Count;

    public IEnumerable<string> DeclaredIds => idOfKey.Values;

    /// <summary>For ids that are already settled. Of two that differ only in case or form, a cell must name one exactly.</summary>
    public static IdBook Of(IDeclaredIds side, ImportBudget budget, ImportLog log)
    {
        var book = new IdBook(side.Kind, budget, log);
        foreach (var alike in side.DeclaredIds.GroupBy(Ids.Key))
        {
            book.hasLookAlikes |= alike.Count() > 1;
            foreach (var id in alike)
            {
                book.idOfKey[alike.Count() == 1 ? alike.Key : ExactKey(id)] = id;
            }
        }

        return book;
    }

    public bool Declares(string id) => Find(id) is not null;

    /// <summary>The cell's id, new or not. Null after a fault.</summary>
    public string? Declare(Sheet sheet, Cell cell)
    {
        if (cell.IsBlank)
        {
            return ReportBlank(sheet, cell);
        }

        if (Find(cell.Text) is { } known)
        {
            return known;
        }

        var id = Ids.Clean(cell.Text);
        if (Ids.FaultOf(id, budget.MaxIdLength) is { } fault)
        {
            log.Fault(sheet, cell, $"{Wording.Quote(id)} {fault}");
        }

        return idOfKey[Ids.Key(cell.Text)] = id;
    }

    /// <summary>The id that the cell refers to. Null after a fault; each unknown name is reported once, where it first stands.</summary>
    public string? Resolve(Sheet sheet, Cell cell, IdBook opposite, string? fix = null)
    {
        var id = cell.IsBlank ? ReportBlank(sheet, cell) : Find(cell.Text);
        if (id is null && !cell.IsBlank && reported.Add(cell.Text) && !log.Faults.TryCountOnly())
        {
            log.Fault(sheet, cell, $"This names {log.Faults.DescribeUnknown(Ids.Clean(cell.Text), this, opposite, fix)}");
        }

        return id;
    }

    // No ordinary key has a line break.
    private static string ExactKey(string id) => $"\n{id}";

    public string? Find(string text)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        if (
            !idOfText.TryGetValue(text, out var id)
            && (idOfKey.TryGetValue(Ids.Key(text), out id) || (hasLookAlikes && idOfKey.TryGetValue(ExactKey(text), out id)))
        )
        {
            idOfText[text] = id;
        }

        return id;
    }

    private string? ReportBlank(Sheet sheet, Cell cell)
    {
        if (reported.Add($"\n{sheet.Title} {cell.Row} {cell.Column}"))
        {
            log.Fault(sheet, cell, $"The {kind.Noun}'s id is missing. Fill it in, or delete what belongs to it.");
        }

        return null;
    }
}
