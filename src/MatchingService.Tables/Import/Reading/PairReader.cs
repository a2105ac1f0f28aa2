using System.Runtime.InteropServices;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Reads the sheets that have one listed party to a row: the long table and, with no owner, the ranking that a whole side shares.</summary>
internal sealed class PairReader(MappedSheet sheet, SideReader rows, ImportLog log)
{
    private readonly int listed = sheet.IndexOf(RoleKind.Listed)!.Value;
    private readonly int? value = sheet.IndexOf(RoleKind.Value);
    private readonly Positions positions = new(sheet, log);

    /// <summary>Without values, a teams' sheet that gives facts leaves the order to the criteria.</summary>
    public bool AreRowsTied { private get; init; }

    public RawSide Read() =>
        (sheet.Has(RoleKind.Id) ? ReadLong() : ReadCommon()) with
        {
            PairFacts = [.. sheet.Of(RoleKind.Fact).SelectMany(FactsIn)],
        };

    private IEnumerable<(Cell, Cell, Fact)> FactsIn((int Index, Role Role) column) =>
        sheet.Rows.Select(row =>
            (sheet.Has(RoleKind.Id) ? sheet.OwnerOf(row) : new Cell("", row.Number, 0), row[listed], new Fact(column.Role, row[column.Index]))
        );

    /// <summary>With no column of values, the rows are in order.</summary>
    private RawChoice? ChoiceIn(Row row) =>
        (
            value is { } column ? positions.Of(row[column])
            : row[listed].IsBlank ? null
            : AreRowsTied ? 1
            : row.Number
        )
            is { } position
        && rows.IsAChoice(row[listed])
            ? new RawChoice(row[listed], position)
            : null;

    private RawSide ReadCommon() =>
        new(sheet.Sheet, sheet.Mapping, Layout.Common, [])
        {
            Common = [.. sheet.Rows.Select(ChoiceIn).OfType<RawChoice>()],
            Offered = [.. sheet.Rows.Select(row => row[listed]).Where(cell => !CellWords.IsNoAnswer(cell.Text))],
        };

    private RawSide ReadLong()
    {
        var lists = new OrderedDictionary<string, RawList>();
        var keyOfText = new Dictionary<string, string>();
        foreach (var row in sheet.Rows)
        {
            var owner = sheet.OwnerOf(row).Text;
            var key = CollectionsMarshal.GetValueRefOrAddDefault(keyOfText, owner, out _) ??= Ids.Key(owner);
            if (!lists.TryGetValue(key, out var list))
            {
                lists[key] = list = rows.ListOf(row, []);
            }

            MergeFacts(list, rows.FactsOf(row));
            if (ChoiceIn(row) is { } choice)
            {
                list.Choices!.Add(choice);
            }
            else if (value is { } column && row[column].IsBlank && !row[listed].IsBlank)
            {
                log.Warn(
                    "pair-without-value",
                    "Pairs that have no rank or score, and count as not listed",
                    "Fill in those that were meant.",
                    $"{sheet.Sheet.Title}, {sheet.Sheet.DescribeRow(row.Number)}"
                );
            }
        }

        var timeOfRow = sheet.IndexOf(RoleKind.Time) is { } time ? sheet.Rows.ToDictionary(row => row.Number, row => row[time].Text) : null;
        return new RawSide(
            sheet.Sheet,
            sheet.Mapping,
            Layout.Long,
            [.. timeOfRow is null ? lists.Values : lists.Values.SelectMany(list => SplitSubmissions(list, timeOfRow))]
        );
    }

    /// <summary>A quota or rule may stand on any of its owner's rows, or on all.</summary>
    private void MergeFacts(RawList list, Fact[] ofRow)
    {
        for (var k = 0; k < ofRow.Length; k++)
        {
            var (known, given) = (list.Facts[k].Cell, ofRow[k].Cell);
            if (!given.IsBlank && !known.IsBlank && Ids.Key(given.Text) != Ids.Key(known.Text))
            {
                var earlier = Wording.Capitalize(sheet.Sheet.DescribeRow(known.Row));
                log.Fault(
                    sheet.Sheet,
                    given,
                    $"{earlier} gives {Wording.Quote(list.Owner.Text)} another {Role.NameOf(ofRow[k].Role.Kind)}. Make them agree."
                );
            }

            list.Facts[k] = given.IsBlank ? list.Facts[k] : ofRow[k];
        }
    }

    /// <summary>An option that comes again at another time shows that the rows are several submissions, and not one list.</summary>
    private static IEnumerable<RawList> SplitSubmissions(RawList list, Dictionary<int, string> timeOfRow)
    {
        var choices = list.Choices!;
        var byTime = choices.GroupBy(choice => timeOfRow[choice.Option.Row]).ToList();
        var comesAgain = choices
            .GroupBy(choice => Ids.Key(choice.Option.Text))
            .Any(same => same.DistinctBy(choice => timeOfRow[choice.Option.Row]).Count() > 1);
        return comesAgain && byTime.Count < choices.Count
            ? byTime.Select(same => list with { Owner = list.Owner with { Row = same.First().Option.Row }, Choices = [.. same], Time = same.Key })
            : [list];
    }
}
