using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Sorts a table's columns into those that describe a row's owner, and the rest, which may hold her preferences.</summary>
internal sealed class OwnerColumns
{
    private readonly Table table;
    private readonly SheetContext side;
    private readonly List<Column> nameParts;
    private readonly List<Column> own;

    /// <param name="table">The table.</param>
    /// <param name="side">Its context.</param>
    /// <param name="id">The id column, where the layout has already shown it.</param>
    public OwnerColumns(Table table, SheetContext side, Column? id = null)
    {
        (this.table, this.side) = (table, side);
        var described = table.Columns.FindAll(column => !side.IsHeadedByAnId(column));
        SeatsByTime = side.Kind == SideKind.Teams ? QuotaColumns.FindByTime(table, described, side) : [];
        Quota =
            side.Kind == SideKind.Teams && SeatsByTime is []
                ? QuotaColumns.Find(table, described.FindAll(column => !IsListedElsewhere(column)), side)
                : null;
        nameParts =
        [
            .. described.Where(column => column.Heading.Is(Meaning.GivenName)).Take(1),
            .. described.Where(column => column.Heading.Is(Meaning.FamilyName)).Take(1),
        ];
        nameParts = nameParts.Count > 0 ? nameParts : FirstAndLast(described);
        var usable = table.Columns.FindAll(column =>
            column != Quota
            && !SeatsByTime.Contains(column)
            && !nameParts.Contains(column)
            && (side.IsHeadedByAnId(column) || !(table.IsBookkeeping(column) || IsRemarks(column)))
        );
        own = OwnIdColumns(usable.FindAll(column => !side.IsHeadedByAnId(column)));
        Id = id is not null ? [id] : Hinted(table, side) ?? FindId(usable);
        Name = own.Find(column => !Id.Contains(column) && column.Heading.NamesAName && !RuleColumns.NamesACap(column));
        Rest = [.. usable.Except(Id).Except(own)];
        Rules = RuleColumns.Find([.. Rest, .. own.Except(Id)], side);
        Rest.RemoveAll(Rules.ContainsKey);
    }

    /// <summary>Several are joined.</summary>
    public List<Column> Id { get; set; }

    public Column? Name { get; set; }

    public Column? Quota { get; set; }

    /// <summary>In place of a quota.</summary>
    public List<Column> SeatsByTime { get; }

    public Dictionary<Column, Role> Rules { get; }

    public List<Column> Rest { get; }

    /// <summary>The columns that could tell two people apart.</summary>
    public IEnumerable<Column> Names => nameParts.Concat(own.Where(column => column.Heading.NamesAName));

    /// <summary>The columns that the form's field names, if it is given.</summary>
    public static List<Column>? Hinted(Table table, SheetContext side)
    {
        if (side.Hint("IdColumn") is not { } hint)
        {
            return null;
        }

        side.Proposal.Confirmed.Add(DoubtCodes.MergedRows);
        var named = table.Named(hint) is { } whole
            ? [whole]
            : hint.Split('+', StringSplitOptions.TrimEntries).Select(table.Named).Distinct().ToList();
        if (named.Contains(null))
        {
            side.AskIdColumn($"{side.Sheet.Title} has no column {Wording.Quote(hint)}.", table.Columns.Select(column => (List<Column>)[column]));
            return null;
        }

        return named!;
    }

    /// <summary>The one that the other files refer to; failing that, the surest kind of id. A survey's own "ID" only counts its responses.</summary>
    public static Column? Likeliest(IEnumerable<Column> candidates, KnownIds known, bool isSurvey = false)
    {
        // English headings come first, so that a word added in another language never changes the ids of a file that was read rightly.
        int Doubt(Column column) =>
            !column.Heading.NamesAnIdInEnglish ? 5
            : column.Heading.NamesAName ? 3
            : column.Heading.Has(Meaning.Email) ? 2
            : column.Side is not null ? 0
            : isSurvey && column.Heading.IsOnly("id") ? 4
            : 1;

        var filled = candidates.Where(column => column.Distinct.Any(text => Ids.Key(text) != "anonymous")).ToList();
        return filled.Count <= 1 ? filled.FirstOrDefault() : filled.OrderByDescending(column => column.Holds(known)).ThenBy(Doubt).First();
    }

    public void Propose()
    {
        var proposal = side.Proposal;
        var otherIds = own.Where(column =>
            side.Kind == SideKind.Participants && (!column.IsNumeric || CountsResponses(column)) && !Rules.ContainsKey(column)
        );
        proposal.Give(
            RoleKind.Ignore,
            table.Columns.Where(table.IsBookkeeping).Concat(otherIds).Concat(nameParts).Where(column => !proposal.Roles.ContainsKey(column.Index))
        );
        proposal.Give(RoleKind.Time, table.Time is { } time && !side.IsHeadedByAnId(time) ? time : null);
        proposal.GiveInOrder(RoleKind.Name, [.. (Name is not null ? [Name] : nameParts).Except(Id)]);
        proposal.Give(RoleKind.Quota, Quota);
        TimeColumns.ProposeSeats(SeatsByTime, side);
        RuleColumns.Propose(Rules, side);
        proposal.GiveInOrder(RoleKind.Id, Id);
    }

    /// <summary>Side by side and with no value in common, "First" and "Last" are the halves of a name, and not choices.</summary>
    private List<Column> FirstAndLast(List<Column> columns) =>
        columns.FindAll(column => column.Heading.IsOnly("first") || column.Heading.IsOnly("last")) is [var one, var other]
        && other.Index == one.Index + 1
        && columns.Exists(column => column != one && column != other && column.IsFilled && column.Index > other.Index)
        && !one.Holds(side.KnownOptions)
        && !one.Mostly(other.Sample.Contains)
            ? (one.Heading.IsOnly("first") ? [one, other] : [other, one])
            : [];

    // In a transposed matrix, "Open Spaces" is a team and not the quota. A lone "Capacity" is the quota in any file.
    private bool IsListedElsewhere(Column column) => column.Heading.Words.Length > 1 && side.KnownOwners.IsEmpty && side.Elsewhere.Has(column.Title);

    private bool IsRemarks(Column column) => column.Heading.AsksForRemarks && !column.IsNumeric && !side.HoldsOptions(column);

    private bool CountsResponses(Column column) => table.Time is not null && column.Heading.IsOnly("id") && !column.Holds(side.KnownOwners);

    /// <summary>Once the grid of numbers has begun, a heading such as "Code" is one more option, if the ids came before.</summary>
    private List<Column> OwnIdColumns(List<Column> columns)
    {
        var named = columns.FindAll(column => column.Heading.NamesAnId && column.Side != side.OtherKind && !column.HoldsDates);
        var gridStart = columns.Find(column => column.IsNumeric && !column.Heading.IsRecognised)?.Index ?? int.MaxValue;
        return named.FindAll(column => !(column.IsNumeric && column.Index > gridStart && named[0].Index < gridStart));
    }

    private List<Column> FindId(List<Column> usable)
    {
        var known = side.KnownOwners.Or(side.Elsewhere);
        var likeliest = Likeliest(own, known, isSurvey: table.Time is not null);

        // Few people choose few of the teams, so one name that they use says more than any heading.
        if (side.Kind == SideKind.Teams && likeliest is { IsNumeric: false } && !likeliest.Distinct.Any(known.Has))
        {
            likeliest = own.Where(column => column.IsUnique)
                .OrderBy(column => column.IsNumeric)
                .FirstOrDefault(column => column.Distinct.Any(known.Has))
                ?? likeliest;
        }

        // The other file goes by this column, as by a project's title and not its code.
        var referenced = usable.Find(column => !column.IsNumeric && column.Holds(side.KnownOwners) && !column.Holds(side.KnownOptions));
        if (referenced is not null && likeliest?.Holds(side.KnownOwners) != true && (likeliest is not null || nameParts.Count == 0))
        {
            return [referenced];
        }

        var prefersName =
            likeliest is null
            || CountsResponses(likeliest)
            || (likeliest.Heading is { NamesAName: true, NamesAnIdInEnglish: false } && nameParts.Count > 0);
        if (prefersName && nameParts.Exists(part => part.IsFilled))
        {
            // "Nom" beside "Prénom" is the surname, and "Nombre" beside "Apellidos" the given name.
            return likeliest is not { Heading.NamesAName: true } || nameParts.Count > 1 ? nameParts
                : nameParts[0].Heading.Is(Meaning.GivenName) ? [nameParts[0], likeliest]
                : [likeliest, nameParts[0]];
        }

        return [likeliest ?? FindIdByValues(usable)];
    }

    private Column FindIdByValues(List<Column> usable)
    {
        var unheaded = usable.Except(own).Where(column => !column.HoldsDates).ToList();
        var first =
            usable.Count > 2 && usable.FindAll(column => !column.IsNumeric) is [{ Heading.NamesAnId: true, IsFilled: true } labels]
                ? labels
                : unheaded.FirstOrDefault();
        var rows = Math.Min(table.Rows.Count, Table.SampleSize);
        bool NamesMostRows(Column column) => 3 * column.Distinct.Count >= 2 * rows;
        var tellsRowsApart = unheaded.FindAll(column =>
            (column.HoldsEmails || column.IsUnique)
            && NamesMostRows(column)
            && !column.IsNumeric
            && !HoldsPreferences(column)
            && !column.Holds(side.KnownOptions)
        );
        var named = tellsRowsApart
            .Where(column =>
                side.Kind == SideKind.Teams && column.Sample.Count == rows && column.Distinct.Any(side.Elsewhere.Has) && column.Holds(side.Elsewhere)
            )
            .OrderByDescending(column => column.Distinct.All(side.Elsewhere.Has))
            .FirstOrDefault(column => !unheaded.Exists(other => !other.IsNumeric && column.SharesValuesWith(other)));
        if (
            named is not null
            && !(
                first is { IsUnique: true }
                && first.Sample.Count == rows
                && first.Mostly(side.Elsewhere.Has)
                && (first.IsNumeric || !unheaded.Exists(first.SharesValuesWith))
                && !side.Elsewhere.Has(first.Title)
            )
        )
        {
            // The participants' file has these names, and the first column cannot be what it means.
            return named;
        }

        var isFirstUnfit =
            first is null || HoldsPreferences(first) || (!first.IsUnique && table.HasHeader && first.Holds(side.KnownOptions) && !first.IsNumeric);
        var found = !isFirstUnfit
            ? first
            : table.Columns.Find(column => column.Heading.Is(Meaning.ResponseId))
                ?? (tellsRowsApart is [var only] && table.Rows.Count > 2 ? only : null);
        if (found is null && unheaded.TrueForAll(HoldsPreferences))
        {
            side.Proposal.Object(
                side.Sheet.File.Field,
                $"{side.Sheet.Title} has no column that says whose row it is. Add one, headed \"{side.Kind.Noun}\", or name it in \"{side.Field("IdColumn")}\"."
            );
        }
        else if (
            found is null
            || (
                found == first
                && (!NamesMostRows(found) || found is { IsNumeric: true, IsUnique: false })
                && tellsRowsApart.Count > 0
                && table.Rows.Count > 2
            )
        )
        {
            side.AskIdColumn(
                $"No heading in {side.Sheet.Title} says whose row it is, and its first column does not tell the rows apart.",
                [
                    .. tellsRowsApart.Select(column => (List<Column>)[column]),
                    .. table.IdCandidates(side.Proposal).Take(6),
                    [first ?? table.Columns[0]],
                ]
            );
            found = tellsRowsApart.FirstOrDefault();
        }

        found ??= first ?? table.Columns[0];
        side.Proposal.Assumed.UnionWith(found.Holds(side.KnownOwners) || found.Heading.NamesAnId ? [] : [found.Index]);
        return found;
    }

    // Such a column is never the id, even when it comes first.
    private bool HoldsPreferences(Column column) =>
        side.IsHeadedByAnId(column)
        || column.Heading.Grid is not null
        || column.Heading.ChoiceNumber is not null
        || (table.Time is not null && column.Heading.MentionsChoice);
}
