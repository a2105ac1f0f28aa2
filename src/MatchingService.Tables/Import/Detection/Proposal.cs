using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>
/// A mapping as detection builds it. A question does not end that: detection goes on with its best guess, so that there is
/// always a proposal to correct. Only the first is put to the user, since the others may follow from it.
/// </summary>
internal sealed class Proposal(string file, Sheet sheet, ImportLog log)
{
    /// <summary>All but the columns.</summary>
    public SheetMapping Settings { get; set; } = new() { HeaderRow = 0 };

    public Dictionary<int, Role> Roles { get; init; } = [];

    /// <summary>Columns whose role rests on little but their place.</summary>
    public HashSet<int> Assumed { get; } = [];

    /// <summary>Rows that are skipped, and are no news.</summary>
    public HashSet<int> KnownRows { get; } = [];

    /// <summary>Rules that columns seem to hold, and that were not asked for.</summary>
    public Dictionary<int, Role> Suggested { get; } = [];

    /// <summary>The doubts that the form's fields have answered.</summary>
    public SortedSet<string> Confirmed { get; } = new(StringComparer.Ordinal);

    /// <summary>The readings that lost, the likeliest first, as answers. They are worked out when asked for.</summary>
    public IEnumerable<(string Value, string Label)> Runners { get; set; } = [];

    /// <summary>Those of them that did not lose by much.</summary>
    public IEnumerable<(string Value, string Label)> Contenders { get; set; } = [];

    /// <summary>Likewise, other columns that could be the id.</summary>
    public IEnumerable<(string Value, string Label)> OtherIds { get; set; } = [];

    /// <summary>It has met a question or a fault.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>The answer may change who is named.</summary>
    public bool AreIdsOpen { get; private set; }

    /// <summary>What its numbers mean is only the likeliest answer.</summary>
    public bool AreCellsAssumed { get; set; }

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
    /// <summary>Whether the column has a role that adds something to the request.</summary>
    public bool IsRead(Column column) => Roles.GetValueOrDefault(column.Index, RoleKind.Ignore).Kind is not (RoleKind.Ignore or RoleKind.Time);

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
        Raise(() => log.Ask(file, field, question, answers));

    /// <summary>No answer changes who is named.</summary>
    public void AskAboutValues(string field, string question, IEnumerable<(string Value, string Label)> answers)
    {
        if (log.Guessed is { } guessed)
        {
            guessed.Add(Question.Of(file, field, question, answers));
        }
        else
        {
            Raise(() => log.Ask(file, field, question, answers), concernsIds: false);
        }
    }

    public void Object(string field, string message) => Raise(() => log.Fault(field, message));

    public void Object(Cell cell, string message) => Raise(() => log.Fault(sheet, cell, message));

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
            Confirmed = Confirmed.Count > 0 ? [.. Confirmed] : null,
        };
    }

    private void Raise(Action tell, bool concernsIds = true)
    {
        if (!IsOpen)
        {
            tell();
        }

        (IsOpen, AreIdsOpen) = (true, AreIdsOpen || concernsIds);
    }
}
