using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>
/// A mapping as detection builds it. A doubt does not end that: detection goes on with its best guess, so that there is
/// always a proposal to correct. Only the first doubt is put to the user, since the others may follow from it.
/// </summary>
internal sealed class Proposal(Sheet sheet, ImportLog log)
{
    /// <summary>All but the columns.</summary>
    public SheetMapping Settings { get; set; } = new() { HeaderRow = 0 };

    public Dictionary<int, Role> Roles { get; } = [];

    /// <summary>Columns whose role rests on little but their place.</summary>
    public HashSet<int> Assumed { get; } = [];

    /// <summary>Rows that are skipped, and are no news.</summary>
    public HashSet<int> KnownRows { get; } = [];

    /// <summary>Rules that columns seem to hold, and that were not asked for.</summary>
    public Dictionary<int, Role> Suggested { get; } = [];

    public bool HasDoubt { get; private set; }

    /// <summary>A grid's direction rests on its shape alone, so its ids are no evidence for another file.</summary>
    public bool IsGuess { get; set; }

    public void Give(Role role, params IEnumerable<Column?> columns)
    {
        foreach (var column in columns.OfType<Column>())
        {
            Roles[column.Index] = role;
        }
    }

    /// <summary>They are numbered only if they do not stand in this order.</summary>
    public void GiveInOrder(RoleKind kind, IReadOnlyList<Column> columns)
    {
        var isLeftToRight = columns.Zip(columns.Skip(1)).All(pair => pair.First.Index < pair.Second.Index);
        foreach (var (position, column) in columns.Index())
        {
            Roles[column.Index] = isLeftToRight ? kind : Role.Numbered(kind, position + 1);
        }
    }

    public void Assume(IEnumerable<Column> columns, string code, string finding, string advice)
    {
        Assumed.UnionWith(columns.Select(column => column.Index));
        log.Warn(code, finding, advice, $"{columns.First().Label}{(columns.Skip(1).Any() ? " and those after it" : "")} in {sheet.Title}");
    }

    public void Ask(string field, string question, IEnumerable<(string Value, string Label)> answers) =>
        Doubt(() => log.Ask(field, question, answers));

    public void Object(string field, string message) => Doubt(() => log.Fault(field, message));

    public void Object(Cell cell, string message) => Doubt(() => log.Fault(sheet, cell, message));

    public SheetMapping ToMapping()
    {
        var isTransposed = Settings.Transposed == true;
        var header = isTransposed ? default : sheet.Rows.FirstOrDefault(row => row.Number == Settings.HeaderRow);

        // An option that its heading names follows that heading wherever it moves.
        var headings = Roles
            .Where(column =>
                header.Texts is not null && column.Value != RoleKind.Option && column.Value != RoleKind.Ignore && !header[column.Key].IsBlank
            )
            .OrderBy(column => column.Key)
            .ToDictionary(column => Cell.ColumnName(column.Key), column => header[column.Key].Text);
        return Settings with
        {
            Columns = Settings.Format is null ? ColumnRange.Write(Roles, isTransposed ? sheet.Rows[^1].Number : sheet.Width) : null,
            Headings = headings.Count > 0 ? headings : null,
        };
    }

    private void Doubt(Action tell)
    {
        if (!HasDoubt)
        {
            tell();
        }

        HasDoubt = true;
    }
}
