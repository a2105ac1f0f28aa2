using System.Runtime.InteropServices;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Tables.Import.Layouts;

/// <summary>The layouts with one rank or score to a row: the long table, and the ranking that a whole side shares.</summary>
internal static class PairLayouts
{
    /// <summary>Null when the sheet has some other layout.</summary>
    public static RawSide? TryRead(Table table, SideContext side, string? layout)
    {
        if (layout is not (null or Layout.Long or Layout.Common))
        {
            return null;
        }

        var columns = table
            .Columns.Where(column =>
                column.Sample.Count > 0
                && !Vocabulary.NamesAQuota(column.Title)
                && !table.IsBookkeeping(column)
                && !Vocabulary.AsksForRemarks(column.Title)
                && !Vocabulary.NamesAFirstName(column.Title)
                && !Vocabulary.NamesALastName(column.Title)
            )
            .ToList();
        var value = FindValue(side, columns, isSure: layout is not null);
        var rest = columns.FindAll(column =>
            column != value && !(Vocabulary.NamesAValue(column.Title) && column.IsNumeric && Vocabulary.MeaningOf(column.Title) == Meanings.Scores)
        );
        if (value is null || rest.Count == 0)
        {
            return layout is null
                ? null
                : throw side.Log.Stop(side.Field("Layout"), $"{side.Sheet.Title} needs a column of ids and one of ranks or scores for this layout.");
        }

        var named = OwnerColumns.Named(table, side);
        var option = FindParty(
            rest.FindAll(column => column != named || layout == Layout.Common),
            side.OtherKind,
            side.KnownOptions,
            side.KnownOwners
        );
        var owner = named ?? FindParty(rest.FindAll(column => column != option), side.Kind, side.KnownOwners, side.KnownOptions);
        var others = rest.FindAll(column => column != option && column != owner);
        if (layout == Layout.Common || (layout is null && owner is null && IsCommon(side, option, others)))
        {
            return ReadCommon(table, side, named ?? option ?? OwnerColumns.Likeliest(rest, side.KnownOptions.Or(side.Elsewhere)) ?? rest[0], value);
        }

        owner ??= OwnerColumns.Likeliest(others.Where(column => column.NamesAnId && column.Side is null), side.KnownOwners)
            ?? (option is not null && others is [var last] ? last : null);
        others.RemoveAll(column => column == owner || (column.NamesAnId && column.Side != side.OtherKind));
        option ??= owner is not null && others is [var only] ? only : null;
        if (owner is not null && option is not null)
        {
            return ReadLong(table, side, owner, option, value);
        }

        return layout is null && rest.Count != 2
            ? null
            : throw OwnerColumns.AskIdColumn(
                side,
                $"{side.Sheet.Title} looks like a row for each pair, but its headings do not say who ranks whom.",
                rest
            );
    }

    private static Column? FindValue(SideContext side, List<Column> columns, bool isSure)
    {
        // Beside choice columns or a survey's grid, a "Score" is something else: a quiz result, say.
        if (
            !isSure
            && columns.Exists(column =>
                ListLayouts.ChoiceNumberOf(column) is not null || Vocabulary.GridPart(column.Title) is not null || side.KnownOptions.Has(column.Title)
            )
        )
        {
            return null;
        }

        var wanted = side.Option("Cells") is null or Meanings.Ranks ? Meanings.Ranks : Meanings.Scores;
        var named = columns.FindAll(column => column.IsNumeric && Vocabulary.NamesAValue(column.Title));
        var best = named
            .GroupBy(column =>
                (
                    Vocabulary.Words(column.Title).Contains("choice"),
                    Vocabulary.MeaningOf(column.Title) != wanted,
                    Vocabulary.MeaningOf(column.Title) is null
                )
            )
            .MinBy(alike => alike.Key);
        if (best?.Count() > 1)
        {
            throw side.Log.Stop(
                side.Sheet,
                best.Last().Heading,
                $"Both this column and {best.First().Label} could be what counts. Delete or rename one."
            );
        }

        // "student,exam" among the teams' preferences can only be a ranking that they share.
        var isSharedList = columns is [var ids, { IsNumeric: true }] && ids.Side == side.OtherKind && !side.KnownOwners.Has(columns[1].Title);
        var isPairs = columns is [{ Side: { } one }, { Side: { } other }, { IsNumeric: true }] && one != other;
        return best?.First() ?? (isSure || isSharedList || isPairs ? columns.FindLast(column => column.IsNumeric) : null);
    }

    /// <summary>The column whose heading names this side or, failing that, whose values are this side's ids and not the other's.</summary>
    private static Column? FindParty(List<Column> columns, SideKind kind, KnownIds own, KnownIds opposite) =>
        OwnerColumns.Likeliest(columns.Where(column => column.Side == kind), own)
        ?? columns.Find(column => column.Side is null && own.Covers(column.Sample) >= 0.5 && opposite.Covers(column.Sample) < 0.5);

    private static bool IsCommon(SideContext side, Column? option, List<Column> others) =>
        option is null
            ? side.Kind == SideKind.Teams && others.TrueForAll(column => column.NamesAnId)
            : others.Count == 0
                || (
                    side.Kind == SideKind.Teams
                    && option.Sample.Distinct().Count() == option.Sample.Count
                    && !others.Exists(column => side.Elsewhere.Covers(column.Sample) >= 0.5 && !column.NamesAnId)
                );

    private static RawSide ReadCommon(Table table, SideContext side, Column option, Column value)
    {
        table.ReportUnused(side.Log, [.. table.Columns.Where(column => column.Side == side.OtherKind), option, value]);
        var numbers = new Numbers(side, table.Rows.Select(row => row[value.Index]), value.Title);
        var choices = new List<RawChoice>();
        foreach (var row in table.Rows)
        {
            if (numbers.PositionOf(row[value.Index]) is { } position)
            {
                choices.Add(new RawChoice(row[option.Index], position));
            }
        }

        return new RawSide(table, Layout.Common, [])
        {
            IdColumn = option,
            Meaning = numbers.Meaning,
            Common = choices,
            Offered = [.. table.Rows.Select(row => row[option.Index])],
        };
    }

    private static RawSide ReadLong(Table table, SideContext side, Column owner, Column option, Column value)
    {
        var owners = new OwnerColumns(table, side, owner);
        table.ReportUnused(side.Log, [.. owners.Identifying, option, value]);
        var numbers = new Numbers(side, table.Rows.Select(row => row[value.Index]), value.Title);
        var lists = new OrderedDictionary<string, RawList>();
        var keyOfText = new Dictionary<string, string>(ReferenceEqualityComparer.Instance);
        foreach (var row in table.Rows)
        {
            var key = CollectionsMarshal.GetValueRefOrAddDefault(keyOfText, row[owner.Index].Text, out _) ??= Ids.Key(row[owner.Index].Text);
            if (!lists.TryGetValue(key, out var list))
            {
                // Beside a pair, a plain "Name" could be either party's.
                list = owners.ListOf(row, []);
                lists[key] = list = owners.Name?.Side == side.Kind ? list : list with { Name = null };
            }

            if (
                owners.Quota is { } quota
                && row[quota.Index] is { IsBlank: false } seats
                && Ids.Clean(seats.Text) != Ids.Clean(list.Quota!.Value.Text)
            )
            {
                if (!list.Quota.Value.IsBlank)
                {
                    side.Log.Fault(
                        side.Sheet,
                        seats,
                        $"Row {list.Quota.Value.Row} gives {Wording.Quote(list.Owner.Text)} another quota. Make them agree."
                    );
                }

                lists[key] = list = list with { Quota = seats };
            }

            if (numbers.PositionOf(row[value.Index]) is { } position)
            {
                list.Choices!.Add(new RawChoice(row[option.Index], position));
            }
            else if (row[value.Index].IsBlank && !row[option.Index].IsBlank)
            {
                side.Log.Warn(
                    "pair-without-value",
                    "Pairs that have no rank or score, and count as not listed",
                    "Fill in those that were meant.",
                    $"{side.Sheet.Title}, row {row.Number}"
                );
            }
        }

        var timeOfRow = table.Time is { } time ? table.Rows.ToDictionary(row => row.Number, row => row[time.Index].Text) : null;
        var submissions = timeOfRow is null ? lists.Values : lists.Values.SelectMany(list => SplitSubmissions(list, timeOfRow));
        return new RawSide(table, Layout.Long, [.. submissions]) { IdColumn = owner, Meaning = numbers.Meaning };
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
            ? byTime.Select(rows => list with { Owner = list.Owner with { Row = rows.First().Option.Row }, Choices = [.. rows], Time = rows.Key })
            : [list];
    }
}
