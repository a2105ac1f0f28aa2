using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using static MatchingService.Tables.Import.Detection.Candidate;

namespace MatchingService.Tables.Import.Detection;

/// <summary>The layouts with one listed party to a row: the long table, and the ranking that a whole side shares.</summary>
internal sealed class PairColumns(Table table, SheetContext side)
{
    private readonly string? layout = side.Hint("Layout");
    private readonly List<Column> columns = table.Columns.FindAll(column =>
        column.IsFilled && !table.IsBookkeeping(column) && !DescribesAParty(column.Heading)
    );

    public static IEnumerable<Candidate> Candidates(Table table, SheetContext side)
    {
        var finder = new PairColumns(table, side);
        var (values, sign) = finder.Values();
        return [.. values.Take(3).SelectMany(value => finder.WithValue(value, sign)), .. finder.AnyPairs()];
    }

    public static void Propose(Table table, SheetContext side, Candidate reading)
    {
        var parts = new Queue<Column>(reading.Columns);
        if (parts.Count < 2 || parts.Count > (reading.Layout == Layout.Long ? 3 : 2) || reading.Sign == 0)
        {
            side.Proposal.Object(side.Field("Layout"), $"{side.Sheet.Title} needs a column of ids and one of ranks or scores for this layout.");
            return;
        }

        if (reading.Layout == Layout.Long)
        {
            // Beside a pair, a plain "Name" could be either party's.
            var owners = new OwnerColumns(table, side, parts.Dequeue());
            owners.Name = owners.Name?.Side == side.Kind ? owners.Name : null;
            owners.Id = OwnerColumns.Hinted(table, side) ?? owners.Id;
            owners.Propose();
        }
        else
        {
            side.Proposal.Give(
                RoleKind.Ignore,
                table.Columns.Where(column =>
                    table.IsBookkeeping(column)
                    || column.Side == side.OtherKind
                    || column is { Heading.NamesAnId: true, Side: null, IsNumeric: false }
                )
            );
        }

        side.Proposal.Give(RoleKind.Listed, parts.Dequeue());
        if (parts.TryDequeue(out var value))
        {
            side.Proposal.Give(RoleKind.Value, value);
            NumberMeaning.Propose(side, table.Rows.Select(row => row[value.Index]), value.Heading);
        }
    }

    private static bool DescribesAParty(Heading heading) =>
        heading.NamesAQuota || heading.AsksForRemarks || heading.Is(Meaning.GivenName | Meaning.FamilyName);

    /// <summary>The columns that could be what counts.</summary>
    private (List<Column> Columns, double Sign) Values()
    {
        var wanted = side.Hint("Cells") is null || Meanings.AreRanks(side.Hint("Cells")) ? Meanings.Ranks : Meanings.Scores;
        var numeric = columns.FindAll(column => column.IsNumeric);
        var headed = numeric
            .Where(column => column.Heading.NamesAValue && !side.KnownOptions.Has(column.Title))
            .GroupBy(column =>
                (column.Heading.Words.Any(word => word.Text == "choice"), column.Heading.CellsMeaning != wanted, column.Heading.CellsMeaning is null)
            )
            .MinBy(alike => alike.Key);

        // "student,exam" among the teams' preferences can only be a ranking that they share.
        var isSharedList = columns is [var ids, { IsNumeric: true }] && ids.Side == side.OtherKind && !side.KnownOwners.Has(columns[1].Title);
        var isPairs = columns is [{ Side: { } one }, { Side: { } other }, { IsNumeric: true }] && one != other;
        var isBesidePairs = numeric is [{ Heading.NamesAnId: false }] && OwnerBesideOptions(columns) is not null;
        return ([.. headed ?? numeric.TakeLast(1)], headed is not null || isSharedList || isPairs || isBesidePairs ? Worded : Remote);
    }

    /// <summary>Whatever the headings: beside one column of known options, the one whose values come again and again, but never with the same option.</summary>
    private Column? OwnerBesideOptions(List<Column> among)
    {
        var worded = among.FindAll(column => table.HasHeader && !column.IsNumeric);
        return
            worded.FindAll(column => column.Holds(side.KnownOptions)) is [var option]
            && worded.FindAll(column => column != option && Repeats(column) && (worded.Count == 2 || PairsDiffer(column, option))) is [var only]
            ? only
            : null;
    }

    private static bool Repeats(Column column) => 3 * column.Distinct.Count <= 2 * column.Sample.Count;

    private bool PairsDiffer(Column one, Column other) =>
        table.Rows.Take(Table.SampleSize).CountBy(row => (row[one.Index].Text, row[other.Index].Text)).All(pair => pair.Value == 1);

    private IEnumerable<Candidate> WithValue(Column value, double sign)
    {
        var rest = columns.FindAll(column =>
            column != value && !(column.IsNumeric && column.Heading is { NamesAValue: true, CellsMeaning: Meanings.Scores })
        );
        var hinted = OwnerColumns.Hinted(table, side)?[0];
        var option = FindParty(
            [.. rest.Where(column => column != hinted || layout == Layout.Common).OrderBy(column => !column.Heading.MentionsChoice)],
            side.OtherKind,
            side.KnownOptions,
            side.KnownOwners
        );
        var owner = hinted ?? FindParty(rest.FindAll(column => column != option), side.Kind, side.KnownOwners, side.KnownOptions);
        var others = rest.FindAll(column => column != option && column != owner);
        if (rest.Count > 0 && (layout == Layout.Common || (layout is null && owner is null && IsCommon(option, others))))
        {
            return [new Candidate(Layout.Common, [hinted ?? option ?? OwnerColumns.Likeliest(rest, side.LikelyOptions) ?? rest[0], value], sign)];
        }

        owner ??= OwnerColumns.Likeliest(others.Where(column => column.Heading.NamesAnId && column.Side is null), side.KnownOwners)
            ?? (option is not null && others is [var last] ? last : OwnerBesideOptions(rest));
        others.RemoveAll(column => column == owner || (column.Heading.NamesAnId && column.Side != side.OtherKind));
        option ??= owner is not null && others is [var only] ? only : null;
        if (owner is not null && option is not null)
        {
            return [new Candidate(Layout.Long, [owner, option, value], sign)];
        }

        // Nothing says who ranks whom.
        return rest is [var one, var other] ? [new(Layout.Long, [one, other, value], Remote), new(Layout.Long, [other, one, value], Remote)] : [];
    }

    /// <summary>With no value, the rows' order would be the ranking, which only their author can say.</summary>
    private IEnumerable<Candidate> AnyPairs()
    {
        var some = columns.Take(8).ToList();
        return (
            from owner in some.Where(Repeats)
            from option in some
            where option != owner && option.Side != side.Kind && !option.IsUnique && PairsDiffer(owner, option)
            from value in some.Where(column => column.IsNumeric && column != owner && column != option).DefaultIfEmpty()
            orderby (owner.IsNumeric ? 1 : 0) + (option.IsNumeric ? 1 : 0)
            select new Candidate(Layout.Long, value is null ? [owner, option] : [owner, option, value], Remote)
        ).Take(6);
    }

    /// <summary>The column whose heading names this side or, failing that, whose values are this side's ids and not the other's.</summary>
    private static Column? FindParty(List<Column> columns, SideKind kind, KnownIds own, KnownIds opposite) =>
        OwnerColumns.Likeliest(columns.Where(column => column.Side == kind), own)
        ?? columns.Find(column => column.Side is null && own.Covers(column.Sample) >= 0.5 && opposite.Covers(column.Sample) < 0.5);

    private bool IsCommon(Column? option, List<Column> others)
    {
        var areTeams = side.Kind == SideKind.Teams;
        bool MayHoldOwners(Column column) => side.Elsewhere.Covers(column.Sample) >= 0.5 && !column.Heading.NamesAnId;
        return option is null
            ? areTeams && others.TrueForAll(column => column.Heading.NamesAnId)
            : others.Count == 0 || (areTeams && option.IsUnique && !others.Exists(MayHoldOwners));
    }
}
