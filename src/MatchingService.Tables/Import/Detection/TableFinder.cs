using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the rows of a sheet that are data: below any titles and header, above any footer, and no survey's previews.</summary>
internal static partial class TableFinder
{
    private const int MostTitleRows = 20;
    private const int MostFooterRows = 3;

    public static Table Find(SheetContext side)
    {
        var titles = CountTitles(side.Sheet.Rows);
        var rows = side.Sheet.Rows.Skip(titles).ToList();
        if (HasHeader(side, rows))
        {
            return Propose(side, rows, hasHeader: true);
        }

        // With no header, a lone cell at the top may be someone who made no choices. It is a title only if it is unlike the ids below it.
        bool IsTitle(string text) =>
            !side.KnownOwners.Has(text) && (IsUnlike(text, rows) || Heading.Of(text) is { IsRecognised: true } or { MentionsChoice: true });
        return Propose(side, [.. side.Sheet.Rows.SkipWhile((row, index) => index < titles && IsTitle(FirstOf(row)))], hasHeader: false);
    }

    /// <summary>Makes the table that starts with these rows, and says so in the proposal.</summary>
    public static Table Propose(SheetContext side, List<Row> rows, bool hasHeader)
    {
        var footers = CountFooters(side, rows, hasHeader);
        rows = footers > 0 ? rows[..^footers] : rows;
        var table = new Table(rows, hasHeader);
        var previews = ProposeSurveyMarks(table, side.Proposal);
        table = previews.Count == 0 ? table : new Table(rows.FindAll(row => !previews.Contains(row.Number)), hasHeader);
        var startsLower = hasHeader ? table.HeaderRows[^1] > table.Header.Number : rows[0].Number > side.Sheet.Rows[0].Number;
        side.Proposal.KnownRows.UnionWith(table.HeaderRows);
        side.Proposal.OtherIds = table
            .IdCandidates(side.Proposal)
            .Where(id => id.Count > 1 || side.Proposal.Roles.GetValueOrDefault(id[0].Index, RoleKind.Ignore) != RoleKind.Id)
            .Select(Column.AsId);
        side.Proposal.Settings = side.Proposal.Settings with
        {
            HeaderRow = table.Header.Number,
            FirstRow =
                !startsLower ? null
                : hasHeader ? table.HeaderRows[^1] + 1
                : rows[0].Number,
            FooterRows = footers > 0 ? footers : null,
        };
        return table;
    }

    /// <summary>How many rows at the top are titles or notes: a lone text, a comment, or "Exported: date".</summary>
    public static int CountTitles(IReadOnlyList<Row> rows)
    {
        var top = rows.Take(MostTitleRows).Select(row => row.Filled.Select(cell => cell.Text).ToArray()).ToArray();
        static bool IsNote(string[] texts) => texts.Length == 1 || texts[0].EndsWith(':') || texts[0].StartsWith("# ", StringComparison.Ordinal);
        var (richest, headings) = top.Select(texts => texts.Take(200).Count(IsHeading)).Index().MaxBy(row => row.Item);
        bool IsAboveHeader(string[] texts) => IsNote(texts) || texts.Length < top[richest].Length || texts.Distinct().Count() == 1;
        if (richest > 0 && headings > 1 && top[..richest].All(IsAboveHeader))
        {
            return richest;
        }

        // A sheet of one column has no wider row to tell a title by.
        var notes = top.TakeWhile(IsNote).Count();
        return notes < top.Length ? notes : Math.Max(0, Array.FindIndex(top, texts => Heading.Of(texts[0]).NamesAnIdInEnglish));
    }

    public static bool IsHeading(string text) => Heading.Of(text).IsRecognised;

    private static string FirstOf(Row row) => row.Filled.First().Text;

    private static bool HasHeader(SheetContext side, List<Row> rows)
    {
        var layout = side.Hint("Layout");
        if (side.Hint("Header") is { } given)
        {
            side.Proposal.Confirmed.Add(DoubtCodes.Header);
            return given == "yes";
        }

        if (layout is Layout.Ragged or Layout.Choices or Layout.ChoicesDownColumns or Layout.Matrix or Layout.MatrixByRows or Layout.MatrixByColumns)
        {
            return layout != Layout.Ragged;
        }

        var first = rows[0].Filled.Select(cell => cell.Text).ToArray();
        var below = new KnownIds(rows.Skip(1).Take(2_000).SelectMany(row => row.Texts).SelectMany(Column.Parts));
        var asHeaded = new Table([.. rows.Take(200)], hasHeader: true);
        var others = asHeaded.Columns.Skip(1).Where(column => column.IsFilled).ToList();
        var hasBlankCorner = rows.Count > 1 && rows[0].Filled.First().Column > rows.Skip(1).Take(2_000).Min(row => row.Filled.First().Column);
        var isLikeTheRest =
            first.Length > 1 && !Heading.Of(first[0]).NamesAnIdInEnglish && first.Skip(1).All(text => below.Has(text) && !Column.IsNumber(text));
        var hasHeadingWords = !isLikeTheRest && first.Any(text => IsHeading(text) && !below.Has(text) && !side.IsKnown(text));
        var headsAGrid =
            others.Count(column => !column.IsNumeric && side.LikelyOptions.Has(column.Title)) > 1
            && !others.Exists(column => !column.IsNumeric && column.Distinct.Any(side.LikelyOptions.Has));
        if (hasBlankCorner || hasHeadingWords || headsAGrid || others.Exists(column => HeadsOtherValues(column, below)))
        {
            return true;
        }

        // Where lists run down the columns, the first column names what the others do, and the top row names none of that.
        if (layout is null && !first.Any(below.Has) && asHeaded.Columns[0] is { IsNumeric: false } left && others.Exists(left.SharesValuesWith))
        {
            return true;
        }

        if (first.Length == 1)
        {
            return rows.TrueForAll(row => row.Filled.Count() == 1) && HeadsAList(side, first[0], rows[1..]);
        }

        if (
            layout is not null
            || side.KnownOwners.Has(first[0])
            || first.Skip(1).SelectMany(Column.Parts).Any(part => below.Has(part) || side.LikelyOptions.Has(part))
        )
        {
            return false;
        }

        // Above columns of known ids, and itself holding none, it cannot be a list.
        if (!side.KnownOptions.IsEmpty && others.Exists(column => column.Holds(side.KnownOptions)) && asHeaded.Columns[0].Holds(side.KnownOptions))
        {
            return true;
        }

        if (others.Count > 2 && others.Index().All(column => column.Item is { IsNumeric: false } && column.Item.Heading.Number == column.Index + 1))
        {
            return true;
        }

        AskAboutHeader(side, $"Is the first row of {side.Sheet.Title}, which starts with {Wording.Quote(first[0])}, a header?");
        return true;
    }

    private static void AskAboutHeader(SheetContext side, string question) =>
        side.Proposal.Ask(side.Field("Header"), question, [("yes", "it is a header"), ("no", $"it is a {side.Kind.Noun}")]);

    /// <summary>A word above numbers, times or addresses.</summary>
    private static bool HeadsOtherValues(Column column, KnownIds below)
    {
        var top = new Column(column.Top, [column.Title]);
        var areNumbers = column.IsNumeric && !Column.IsNumber(column.Title);
        var areOfAKind =
            column.Sample.Count > 1
            && (
                (column.HoldsDates && !top.HoldsDates)
                || (column.Sample.All(text => text.Contains('@', StringComparison.Ordinal)) && !top.HoldsEmails)
            );
        return !column.Top.IsBlank && (areNumbers || (areOfAKind && !below.Has(column.Title)));
    }

    /// <summary>In a sheet of one column, the first cell is a heading or one more id.</summary>
    private static bool HeadsAList(SheetContext side, string top, List<Row> rest)
    {
        var known = side.KnownOwners.Or(side.Elsewhere);
        if (
            rest.Count < 2
            || known.Has(top)
            || rest.Exists(row => ShapeOf(FirstOf(row)) == ShapeOf(top) && ShapeOf(top).Contains('9', StringComparison.Ordinal))
        )
        {
            return false;
        }

        if (IsUnlike(top, rest) || Heading.Of(top).Words is [_, .., var last] && last.Means(Meaning.Id))
        {
            return true;
        }

        if (rest.TrueForAll(row => known.Has(FirstOf(row))) && !rest.Exists(row => FirstOf(row).Split(' ')[0] == top.Split(' ')[0]))
        {
            AskAboutHeader(
                side,
                $"Is {Wording.Quote(top)}, at the top of {side.Sheet.Title}, a heading? The other files name all the rest, but not that."
            );
            return true;
        }

        return false;
    }

    private static int CountFooters(SheetContext side, List<Row> rows, bool hasHeader)
    {
        var lone = rows.TakeLast(Math.Min(MostFooterRows, rows.Count - (hasHeader ? 2 : 1)))
            .Reverse()
            .TakeWhile(row => row.Filled.Count() == 1)
            .Count();
        var body = rows[(hasHeader ? 1 : 0)..Math.Min(rows.Count - lone, 1_000)];
        bool IsFooter(Row row) =>
            !side.KnownOwners.Or(side.Elsewhere).Has(FirstOf(row))
            && !CellWords.IsTotal(FirstOf(row))
            && row.Filled.First().Column <= body[0].Filled.First().Column
            && IsUnlike(FirstOf(row), body, surely: true);
        return rows[^lone..].AsEnumerable().Reverse().TakeWhile(IsFooter).Count();
    }

    /// <summary>Whether a lone text is no id like those that start these rows: it is wordier, or they all have a pattern that it lacks.</summary>
    private static bool IsUnlike(string text, List<Row> rows, bool surely = false)
    {
        var ids = rows.Take(1_000).Select(FirstOf).ToList();
        var spareWords = text.Split(' ').Length - ids.Max(id => id.Split(' ').Length);
        bool AllBut(Func<string, bool> test) => ids.Count > 1 && ids.TrueForAll(id => test(id)) && !test(text);
        var breaksPattern = AllBut(id => id.Contains('@', StringComparison.Ordinal)) || AllBut(id => id.Any(char.IsDigit));

        // A name may be a word or two longer than the others, so that alone must not cost anyone her place.
        return surely
            ? spareWords > 2
                || (text.Length > 2 && !text.Any(char.IsLetterOrDigit) && ids.TrueForAll(id => id.Any(char.IsLetterOrDigit)))
                || (spareWords > 0 && (breaksPattern || SentenceMark().IsMatch(text)))
            : spareWords > 0 || AllBut(id => !SentenceMark().IsMatch(id)) || (breaksPattern && rows[0].Texts.Length == 1);
    }

    private static string ShapeOf(string text) => Numerals.Digits().Replace(text, "9");

    /// <summary>Returns the rows that are previews.</summary>
    private static HashSet<int> ProposeSurveyMarks(Table table, Proposal proposal)
    {
        var previews = new HashSet<int>();
        foreach (var column in table.Columns.Where(column => table.Time is not null && column.Heading.Is(Meaning.Status | Meaning.Finished)))
        {
            // In Qualtrics' numeric export, status 1 is a preview and 2 a test.
            string[] marks = column.Heading.Is(Meaning.Finished)
                ? ["false", "0", "no"]
                : ["survey preview", "survey test", "preview", "test", .. table.HeaderRows.Length > 1 ? (string[])["1", "2"] : []];
            proposal.Give(new Role(column.Heading.Is(Meaning.Finished) ? RoleKind.Unfinished : RoleKind.Skip, string.Join('|', marks)), column);
            previews.UnionWith(
                table
                    .Rows.Where(row => column.Heading.Is(Meaning.Status) && marks.Contains(Ids.Key(row[column.Index].Text)))
                    .Select(row => row.Number)
            );
        }

        return previews;
    }

    [GeneratedRegex(@"[:©]|\b(19|20)[0-9]{2}\b|\b[0-9]+ (of|/) [0-9]+\b|^[#*]")]
    private static partial Regex SentenceMark();
}
