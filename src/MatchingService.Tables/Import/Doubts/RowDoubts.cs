using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether each party was read once, and nothing else was taken for one.</summary>
internal static partial class RowDoubts
{
    public static Suspicion? AboutHeader(Inspection seen)
    {
        var (sheet, choices) = (seen.Sheet, seen.With(RoleKind.Choice));
        var stems = choices
            .SelectMany(column => column.Values.Take(20))
            .Select(Heading.Of)
            .Where(team => team.Number is not null)
            .Select(team => team.Stem)
            .ToHashSet();
        bool IsLikeAnOption(string text) =>
            !Numerals.IsOne(text) && (seen.Options.Has(text) || (text.Length > 0 && stems.Contains(Heading.Of(text).Stem)));
        bool NamesOptions(Row row) =>
            2 * choices.Count(column => IsLikeAnOption(row[column.Index].Text)) > choices.Count && !Heading.Of(sheet.OwnerOf(row).Text).NamesAnId;
        var firstPassed = sheet
            .OtherRows.Append(sheet.Header)
            .Where(row => row.Number < seen.Rows[0].Number && !sheet.IsMarked(row, RoleKind.Skip))
            .OrderBy(row => row.Number)
            .FirstOrDefault(NamesOptions);
        if (firstPassed.Number > 0)
        {
            return new Suspicion(
                DoubtCodes.Header,
                $"In {seen.Title}, {sheet.Sheet.DescribeRow(firstPassed.Number)} was taken for a header or title, but holds choices like the rest.",
                [("it is data", seen.Giving(RoleKind.Choice, choices) with { HeaderRow = 0, FirstRow = firstPassed.Number, Headings = null })]
            );
        }

        // A header's words stand nowhere below it.
        var (top, below) = (seen.Rows[0], choices.SelectMany(column => column.Values).CountBy(text => text).ToDictionary());
        var isUnlikeTheRest =
            seen.InventsTeams
            && below.Count * 2 < below.Values.Sum()
            && choices.Count > 1
            && choices.TrueForAll(column => below.GetValueOrDefault(top[column.Index].Text) == 1);
        return sheet.Has(RoleKind.Id) && (isUnlikeTheRest || Heading.Of(sheet.OwnerOf(top).Text) is { NamesAnId: true, Text.Length: > 1 })
            ? new Suspicion(
                DoubtCodes.Header,
                $"In {seen.Title}, {Wording.Quote(sheet.OwnerOf(top).Text)} in {sheet.Sheet.DescribeRow(top.Number)} was read as an id, but that looks like a header.",
                [("it is a header", sheet.Mapping with { HeaderRow = top.Number, FirstRow = null, Headings = null })]
            )
            : null;
    }

    /// <summary>A grid may have the teams' seats, or sums, in its first or last rows.</summary>
    public static Suspicion? AboutOutsizedOnes(Inspection seen)
    {
        var (sheet, options) = (seen.Sheet, seen.With(RoleKind.Option));
        if (seen.File != Form.Participants || options.Count == 0 || seen.Rows.Count < 8)
        {
            return null;
        }

        double HighestIn(Row row) => options.Max(column => Numerals.Parse(row[column.Index].Text, '.') ?? 0);
        var usual = Math.Max(1, seen.Rows[2..^1].Max(HighestIn));
        var outsized = sheet.Rows.Take(2).Append(sheet.Rows[^1]).Where(row => HighestIn(row) > 2 * usual).ToList();
        return outsized.Count == 0
            ? null
            : new Suspicion(
                DoubtCodes.OddRow,
                $"In {seen.Title}, {Wording.Quote(sheet.OwnerOf(outsized[0]).Text)} was read as a participant, but has far larger numbers than the others.",
                outsized
                    .Chunk(1)
                    .Prepend([.. outsized])
                    .Select(rows =>
                        (
                            $"leave out {Wording.List(rows.Select(row => Wording.Quote(sheet.OwnerOf(row).Text)))}",
                            sheet.Mapping with
                            {
                                SkipRows = [.. sheet.Mapping.SkipRows ?? [], .. rows.Select(row => row.Number)],
                            }
                        )
                    )
            );
    }

    /// <summary>People stand in rows far more often than in columns, and here no other file says which they are.</summary>
    public static Suspicion? AboutDirection(Inspection seen)
    {
        var sheet = seen.Sheet;
        var areAddresses = seen.Request.Participants.All(person => person.Id.Contains('@', StringComparison.Ordinal));
        var areIdsAlike =
            seen.File == Form.Participants && 2 * seen.Request.Participants.Count(person => seen.Options.Has(person.Id)) > sheet.Rows.Count;
        if (
            !(seen.InventsTeams || areIdsAlike)
            || areAddresses
            || !sheet.Sheet.IsTransposed
            || !sheet.Has(RoleKind.Option)
            || sheet.Header.Number == 0
        )
        {
            return null;
        }

        var roles = sheet.Rows.ToDictionary(row => row.Number - 1, _ => new Role(RoleKind.Option));
        roles[sheet.Header.Number - 1] = RoleKind.Id;
        var upright = sheet.Mapping with
        {
            Transposed = null,
            HeaderRow = sheet.IndexOf(RoleKind.Id) + 1,
            FirstRow = null,
            SkipRows = null,
            Columns = ColumnRange.Write(roles, sheet.Sheet.Rows[^1].Number),
        };
        return new Suspicion(
            DoubtCodes.Direction,
            $"In {seen.Title}, each column was read as a participant and each row as a team, and no other file shows which are which.",
            [("each row is a participant", upright)]
        );
    }

    public static Suspicion? AboutMerging(Inspection seen)
    {
        var sheet = seen.Sheet;
        var kept = seen.File == Form.Participants ? seen.Request.Participants.Count : seen.Request.Teams.Count;
        if (seen.File is not (Form.Participants or Form.Teams) || sheet.Has(RoleKind.Listed) || sheet.Rows.Count <= kept)
        {
            return null;
        }

        var merged = sheet.Rows.GroupBy(row => Ids.Key(sheet.OwnerOf(row).Text)).Where(rows => rows.Key.Length > 0 && rows.Skip(1).Any()).ToList();
        var (ids, describing) = (
            seen.With(RoleKind.Id),
            seen.Unused.Concat(seen.With(RoleKind.Name)).Where(column => DescribesAParty(seen, column)).ToList()
        );
        var differing = describing.FindAll(column => merged.Exists(rows => Differ(rows, column)));
        var lost = merged.Sum(rows => rows.Count() - 1);
        var areSecondThoughts = lost < Math.Max(3, 0.1 * sheet.Rows.Count) || seen.Columns.Exists(column => column.Share(Moment().IsMatch) > 0.5);
        if (differing.Count == 0 && areSecondThoughts)
        {
            return null;
        }

        var example = merged.Find(rows => differing.Count == 0 || Differ(rows, differing[0]))!;
        IEnumerable<List<SeenColumn>> others =
        [
            .. differing.Take(3).Select(column => ids.Append(column).OrderBy(part => part.Index).ToList()),
            [.. ids.Concat(differing).OrderBy(part => part.Index)],
            .. seen
                .Unused.Concat(seen.With(RoleKind.Name))
                .Where(column => column.Values.Distinct().Count() == seen.Rows.Count)
                .Take(3)
                .Select(column => (List<SeenColumn>)[column]),
        ];
        return new Suspicion(
            DoubtCodes.MergedRows,
            $"In {seen.Title}, {Wording.Count(lost, "row")} gave way to a later one with the same id, such as {Wording.Quote(sheet.OwnerOf(example.First()).Text)}"
                + (differing.Count > 0 ? $", although {differing[0].Label} differs." : ", and no time shows that they were sent again."),
            others.Select(columns => ($"the id is {Inspection.Name(columns)}", seen.Giving(RoleKind.Id, columns)))
        );
    }

    /// <summary>A name or a class, and not what changes when she answers again: a time, a response's number, or a remark after her choices.</summary>
    private static bool DescribesAParty(Inspection seen, SeenColumn column)
    {
        var heading = column.Heading;
        var firstListed = seen
            .Sheet.Columns.Where(used => used.Role.Kind is RoleKind.Choice or RoleKind.Option or RoleKind.Ranking)
            .Select(used => used.Index)
            .DefaultIfEmpty(int.MaxValue)
            .Min();
        var isOfTheResponse =
            heading.Is(Meaning.Time | Meaning.Survey | Meaning.PlainSurvey | Meaning.Status) || heading.IsOnly("id") || heading.AsksForRemarks;
        var isOfThePerson = heading.NamesAnId || heading.Has(Meaning.Personal) || heading.Is(Meaning.GivenName | Meaning.FamilyName);
        var isPlainText = column.Index < firstListed && column.Share(text => Numerals.IsOne(text) || Numerals.HasSeveral(text)) < 0.5;
        return !isOfTheResponse && (isOfThePerson || isPlainText);
    }

    private static bool Differ(IEnumerable<Row> rows, SeenColumn column) => Ids.NameSeveral(rows.Select(row => row[column.Index].Text));

    [GeneratedRegex(@"[0-9]:[0-9]{2}|[0-9][-/.][0-9]{1,2}[-/.][0-9]")]
    private static partial Regex Moment();
}
