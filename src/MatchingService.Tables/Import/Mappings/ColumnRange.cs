using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Mappings;

/// <summary>Neighbouring columns, from 0, written as <c>C</c>, <c>C-F</c> or <c>C-</c>.</summary>
internal readonly record struct ColumnRange(int First, int Last)
{
    public const int ToTheEnd = int.MaxValue;

    public static ColumnRange? Parse(string text) =>
        text.Split('-', StringSplitOptions.TrimEntries) switch
        {
            [var one] when Cell.ColumnNamed(one) is { } only => new ColumnRange(only, only),
            [var from, ""] when Cell.ColumnNamed(from) is { } first => new ColumnRange(first, ToTheEnd),
            [var from, var to] when Cell.ColumnNamed(from) is { } first && Cell.ColumnNamed(to) is { } last && first <= last => new ColumnRange(
                first,
                last
            ),
            _ => null,
        };

    /// <summary>Joins neighbours that have the same role. Choices or options that reach the last column are left open, so that more can follow next year.</summary>
    public static OrderedDictionary<string, string> Write(IEnumerable<KeyValuePair<int, Role>> roles, int width)
    {
        var runs = new List<(ColumnRange Range, Role Role)>();
        foreach (var (column, role) in roles.OrderBy(role => role.Key))
        {
            if (runs is [.., var (range, same)] && same == role && range.Last == column - 1)
            {
                runs[^1] = (range with { Last = column }, role);
            }
            else
            {
                runs.Add((new ColumnRange(column, column), role));
            }
        }

        if (runs is [.., (var end, { Kind: RoleKind.Choice or RoleKind.Option, Argument: null } open)] && end.Last == width - 1)
        {
            runs[^1] = (end with { Last = ToTheEnd }, open);
        }

        return new(runs.Select(run => KeyValuePair.Create(run.Range.ToString(), run.Role.ToString())));
    }

    /// <summary>These columns in this order, as in <c>C-E,B</c>.</summary>
    public static string List(IEnumerable<int> columns)
    {
        var runs = new List<ColumnRange>();
        foreach (var column in columns)
        {
            if (runs is [.., var last] && last.Last == column - 1)
            {
                runs[^1] = last with { Last = column };
            }
            else
            {
                runs.Add(new ColumnRange(column, column));
            }
        }

        return string.Join(',', runs);
    }

    public bool Contains(int column) => column >= First && column <= Last;

    public override string ToString() =>
        Cell.ColumnName(First)
        + (
            Last == First ? ""
            : Last == ToTheEnd ? "-"
            : $"-{Cell.ColumnName(Last)}"
        );
}
