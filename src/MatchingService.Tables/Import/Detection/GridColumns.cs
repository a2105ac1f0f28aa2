using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;
using static MatchingService.Tables.Import.Detection.Candidate;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A grid of ranks, scores or words, with an owner to each row or, transposed, to each column.</summary>
internal sealed class GridColumns(Table table, SheetContext side, OwnerColumns owners)
{
    private readonly Proposal proposal = side.Proposal;

    public IEnumerable<Candidate> Candidates(List<Column> columns)
    {
        var questions = columns
            .Where(IsPartOfQuestion)
            .GroupBy(column => Ids.Key(column.Heading.Grid!.Value.Question))
            .Select(question => question.ToList())
            .Where(question => question.Count > 1)
            .ToList();
        var numbered = questions.FindAll(question => question.Exists(column => column.IsNumeric));
        var plain = PlainNumbers(columns);
        var named = plain.FindAll(column =>
            side.Kind == SideKind.Participants && side.KnownOptions.IsEmpty
                ? !TeamNames.IsUnlikely(column.Title)
                : side.IsKnown(column.Title) || side.LikelyOptions.Has(column.Title)
        );
        var describeTeams = side.Kind == SideKind.Teams && named.Count == 0;
        var plainSign =
            numbered.Count > 0 ? Remote
            : side.Hint("Cells") is not null ? Likely
            : describeTeams ? Remote
            : Possible;
        IEnumerable<Candidate> found =
        [
            .. questions.Append(columns).Select(some => WordGrid.CandidateAmong(table, side, some)),
            .. numbered.Select(question => new Candidate(Layout.Matrix, question, AsksForARanking(question[0]) ? Worded : Likely)),
            new(Layout.Matrix, plain.Except(Outliers(plain)).ToList(), plainSign),
            new(Layout.Matrix, plain, plainSign),
            new(
                Layout.Matrix,
                named,
                side.Kind == SideKind.Teams && named.Count > Math.Max(1, side.KnownOptions.Keys.Count - 1) ? plainSign : Remote
            ),
            .. Column.Runs(plain).Select(run => new Candidate(Layout.Matrix, run, Remote)),
        ];
        return found.Where(one => table.HasHeader && one.Columns.Exists(column => column.IsFilled));
    }

    public void Propose(Candidate reading)
    {
        var (columns, question) = (reading.Columns, QuestionOf(reading.Columns));
        var isWorded = side.Hint("Scale") is [not '|', ..] || WordGrid.IsOne(columns);
        if (reading.Sign == 0 || columns.Count == 0 || HasNoIds(columns))
        {
            proposal.Object(
                side.Field("Layout"),
                $"{side.Sheet.Title} is not a matrix, which has ids along its top and down its left, and numbers between. Add what is missing, or choose another layout."
            );
            return;
        }

        if (question is not null && !reading.IsGiven)
        {
            ObjectToStrays(columns, question);
        }

        var layout = side.Hint("Layout");
        proposal.Confirmed.UnionWith(layout == Layout.MatrixByColumns ? [DoubtCodes.Direction] : []);
        var isByRows = layout is not (Layout.MatrixByRows or Layout.MatrixByColumns)
            ? question is not null || table.Time is not null || owners.Quota is not null || GridDirection.IsByRows(table, side, owners.Id[0], columns)
            : layout == Layout.MatrixByRows;

        columns = isByRows && !reading.IsGiven && question is null ? WithoutSurplus(columns) : columns;

        // Transposed, the teams' quotas can be one more row.
        var quotaRow = isByRows || side.Kind != SideKind.Teams ? 0 : table.Rows.FirstOrDefault(IsQuotaRow).Number;
        var cells = table.Rows.Where(row => row.Number != quotaRow).SelectMany(row => columns.Select(column => row[column.Index]));
        if (isWorded)
        {
            proposal.Settings = WordGrid.ProposeScale(side, columns, cells.Select(cell => cell.Text));
        }
        else
        {
            NumberMeaning.Propose(side, cells, question is null ? owners.Id[0].Heading : Heading.Of(question));
        }

        if (isByRows)
        {
            ProposeOptions(columns, isQuestion: question is not null);
        }
        else
        {
            ProposeTransposed(columns, quotaRow);
        }
    }

    /// <summary>Once every known option has its column, any other is no misspelling of one.</summary>
    private List<Column> WithoutSurplus(List<Column> columns) =>
        side.AreOptionsDeclared
        && columns.FindAll(column => side.KnownOptions.Has(column.Title)) is [_, ..] known
        && known.DistinctBy(column => Ids.Key(column.Title)).Count() == side.KnownOptions.Keys.Count
            ? known
            : columns;

    private bool IsQuotaRow(Sheets.Row row) =>
        row[owners.Id[0].Index].Text is { Length: < 40 } label && !side.KnownOptions.Has(label) && Heading.Of(label).NamesAQuota;

    private string? QuestionOf(List<Column> columns) =>
        columns.TrueForAll(IsPartOfQuestion) ? columns.FirstOrDefault()?.Heading.Grid!.Value.Question : null;

    private bool IsPartOfQuestion(Column column) => column.Heading.Grid is not null && !side.IsKnown(column.Title);

    private static bool AsksForARanking(Column column) => Heading.Of(column.Heading.Grid!.Value.Question).Has(Meaning.Choice | Meaning.Score);

    /// <summary>Numbers along both edges are ids only if each stands once, and those on top are known or count up.</summary>
    private bool HasNoIds(List<Column> columns)
    {
        var tops = columns.Prepend(owners.Id[0]).Select(column => Numerals.Parse(column.Title, '.')).ToList();
        var areIds = tops.Skip(1).Zip(tops.Skip(2)).All(pair => pair.First < pair.Second) || columns.TrueForAll(side.IsHeadedByAnId);
        return !tops.Contains(null) && owners.Id[0].IsNumeric && !(areIds && owners.Id[0].IsUnique);
    }

    /// <summary>Passing over such a column would take an option off everyone's list.</summary>
    private void ObjectToStrays(List<Column> columns, string question)
    {
        var words = Heading.Of(question).Words;
        bool IsStray(Column column) =>
            column is { IsNumeric: true, Heading.Grid: null }
            && (side.KnownOptions.Has(column.Title) || column.Heading.Words.AsSpan().StartsWith(words));
        if (words.Length > 0 && owners.Rest.Except(columns).FirstOrDefault(IsStray) is { } stray)
        {
            proposal.Object(
                stray.Top,
                $"This column seems to belong to the ranking, but is not headed like {columns[0].Label}. Mend its heading, or delete it."
            );
        }
    }

    private List<Column> PlainNumbers(List<Column> columns)
    {
        // Some numbers among words are a mistake to report. A column of nothing but words is a remark.
        var numeric = columns.FindAll(column => column.IsNumeric || side.IsKnown(column.Title));
        bool IsAmid(Column column) => column.Index > numeric[0].Index && column.Index < numeric[^1].Index;
        var plain = columns.FindAll(column =>
            column.IsNumeric
            || side.IsKnown(column.Title)
            || !column.IsFilled
            || (numeric.Count > 0 && IsAmid(column) && column.Distinct.Any(Numerals.IsOne))
        );

        // An empty column is an option that nobody wants only if it adjoins the others.
        var adjoining = Column.Runs(plain).Where(run => run.Exists(column => column.IsFilled)).SelectMany(run => run).ToHashSet();
        return numeric.Exists(column => column.IsNumeric)
            ? plain.FindAll(column => column.IsFilled || adjoining.Contains(column) || side.IsKnown(column.Title))
            : [];
    }

    /// <summary>Such as an age or a student number beside ranks: all of it lies far above all the rest. Or marks with decimals, beside whole numbers.</summary>
    private IEnumerable<Column> Outliers(List<Column> columns)
    {
        var ranges = columns
            .Select(column => (Column: column, Values: column.Sample.Select(text => Numerals.Parse(text, '.')).OfType<double>().ToList()))
            .Where(column => column.Values.Count > 2 && !side.IsKnown(column.Column.Title))
            .OrderByDescending(column => column.Values.Max())
            .ToList();
        var (marks, whole) = (
            ranges.FindAll(column => 2 * column.Values.Count(value => value % 1 != 0) > column.Values.Count),
            ranges.Count(column => column.Values.TrueForAll(value => value % 1 == 0))
        );
        return marks.Count > 0 && whole > marks.Count && marks.Count + whole == ranges.Count ? marks.Select(column => column.Column)
            : ranges is [var highest, var next, _, ..] && highest.Values.Min() > 2 * Math.Max(next.Values.Max(), columns.Count / 2.0)
                ? [highest.Column]
            : [];
    }

    private void ProposeOptions(List<Column> columns, bool isQuestion)
    {
        var written = side.Sheet.Rows.FirstOrDefault(row => row.Number == table.Header.Number, table.Header);
        var (first, firstOption) = (written[columns[0].Index].Text, columns[0].Heading.Option);
        var at = first.LastIndexOf(firstOption, StringComparison.Ordinal);
        var pattern =
            isQuestion && at > 0 && firstOption.Length > 0 && !first.Contains('*', StringComparison.Ordinal)
                ? $"{first[..at]}*{first[(at + firstOption.Length)..]}"
                : null;
        foreach (var column in columns)
        {
            var option = isQuestion ? column.Heading.Option : column.Title;
            var heading = written[column.Index].Text;
            proposal.Give(
                (MappedSheet.IdIn(heading, pattern ?? "*") ?? heading) == option || option.Length == 0
                    ? RoleKind.Option
                    : new Role(RoleKind.Option, option),
                column
            );
        }

        proposal.Settings = proposal.Settings with { OptionHeading = pattern };
    }

    private void ProposeTransposed(List<Column> columns, int quotaRow)
    {
        var labels = owners.Id[0];
        var unused = table.Columns.Except(columns).Where(column => column != labels).ToList();
        proposal.Roles.Clear();
        proposal.Assumed.Clear();
        proposal.Roles[Math.Max(0, table.Header.Number - 1)] = RoleKind.Id;
        foreach (var row in table.Rows)
        {
            proposal.Roles.TryAdd(row.Number - 1, row.Number == quotaRow ? RoleKind.Quota : RoleKind.Option);
        }

        proposal.KnownRows.Clear();
        proposal.KnownRows.UnionWith(
            unused.Where(column => table.IsBookkeeping(column) || (column.Heading.NamesAnId && !column.IsNumeric)).Select(column => column.Index + 1)
        );
        var inUse = columns.Select(column => column.Index + 1).ToHashSet();
        var skipped = Enumerable
            .Range(inUse.Min(), side.Sheet.Width - inUse.Min() + 1)
            .Where(row => !inUse.Contains(row) && row != labels.Index + 1)
            .ToArray();
        proposal.Settings = proposal.Settings with
        {
            Transposed = true,
            HeaderRow = labels.Index + 1,
            FirstRow = inUse.Min() == labels.Index + 2 ? null : inUse.Min(),
            SkipRows = skipped.Length > 0 ? skipped : null,
            FooterRows = null,
        };
    }
}
