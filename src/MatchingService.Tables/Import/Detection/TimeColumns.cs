using System.Text.RegularExpressions;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Columns that make a timetable: times, the seats at each, and people's choices for each.</summary>
internal static partial class TimeColumns
{
    private const Meaning BesideAChoice = Meaning.Choice | Meaning.Ordinal | Meaning.OrdinalEnding | Meaning.Filler | Meaning.Top;
    private const Meaning BesideSeats = Meaning.Quota | Meaning.WeakQuota | Meaning.BesideQuota;

    public static IEnumerable<string> NamedIn(MappedSheet? teams) =>
        teams is null ? []
        : teams.Has(RoleKind.Times) ? teams.Rows.Select(new TimeCells(teams).In).SelectMany(cell => TimeCells.Split(cell.Text, ';'))
        : teams.Of(RoleKind.SeatsAt).Select(seats => seats.Role.Argument!);

    /// <summary>Such as "Morning" and "Seats, session 2". None unless there are several.</summary>
    public static List<Column> WithSeats(List<Column> columns) =>
        columns.FindAll(column => column is { IsNumeric: true, Heading.NamesAPeriod: true } && !column.Heading.Has(Meaning.Minimum))
            is [_, _, ..] several
            ? several
            : [];

    public static void ProposeSeats(IEnumerable<Column> columns, SheetContext side)
    {
        foreach (var column in columns)
        {
            // "Di" is a filler in Italian, and Tuesday in German.
            var time = Without(column.Title, word => word.Has(BesideSeats | Meaning.Filler)) ?? Without(column.Title, word => word.Has(BesideSeats));
            side.Proposal.Give(new Role(RoleKind.SeatsAt, time ?? $"column {column.Letter}"), column);
        }
    }

    /// <summary>The columns of times, if they tell apart the rows of one activity.</summary>
    public static List<Column> TellingRowsApart(Table table, List<Column> id, SheetContext side)
    {
        int Count(IEnumerable<Column> columns) =>
            table.Rows.DistinctBy(row => Ids.Key(MappedSheet.Join(row, [.. columns.Select(column => column.Index)]))).Count();
        var times = table.Columns.FindAll(column => !id.Contains(column) && !side.Proposal.IsRead(column) && NamesTimes(column, side));
        return times is not [] && Count(id) < table.Rows.Count && Count(id.Concat(times)) == table.Rows.Count ? times : [];
    }

    /// <summary>Offers unused columns of times, subjects and places. They are read unasked only where the form says how many places people get.</summary>
    public static void ProposeUnused(Table table, SheetContext side)
    {
        var (proposal, isOfPeople) = (side.Proposal, side.File == Form.Participants);
        var hasTimes = proposal.Roles.Values.Any(role => role.Kind is RoleKind.Times or RoleKind.SeatsAt);
        var unused = table.Columns.FindAll(column => column.IsFilled && proposal.Settings.Transposed != true && !proposal.IsRead(column));
        (RoleKind Kind, Column? Column)[] found =
        [
            (RoleKind.Places, unused.Find(column => isOfPeople && column.HoldsSeats && column.Heading.NamesAQuota)),
            .. unused.Where(column => !isOfPeople && !hasTimes && NamesTimes(column, side)).Select(column => (RoleKind.Times, (Column?)column)),
            (RoleKind.Subject, unused.Find(column => !isOfPeople && column.Heading is { Words: [var only] } && only.Means(Meaning.Subject))),
        ];
        foreach (var (kind, column) in found.Where(one => one.Column is not null && proposal.Roles.ContainsValue(RoleKind.Id)))
        {
            (side.Options.Places is null ? proposal.Suggested : proposal.Roles)[column!.Index] = kind;
            if (side.Options.Places is null && proposal.Roles.ContainsKey(column.Index))
            {
                LeftOut.WarnOfColumn($"{column.Label} in {side.Sheet.Title}", side.Log);
            }
        }
    }

    /// <summary>By its heading or by its cells. A date may be that of a submission, unless people get several places.</summary>
    private static bool NamesTimes(Column column, SheetContext side) =>
        column is { IsFilled: true, HoldsMoments: false, Heading: { Words.Length: <= 2, NamesAQuota: false, Number: null } heading }
        && !heading.Is(Meaning.Time)
        && (
            heading.Has(side.Options.Places is null ? Meaning.Period : Meaning.Period | Meaning.Date)
            || column.Mostly(text => Heading.Of(text).Words is [_, ..] words && Array.TrueForAll(words, word => word.Means(Meaning.Period)))
        );

    /// <summary>It is offered beside the readings that use only one of the rankings, and never taken unasked.</summary>
    public static IEnumerable<Candidate> Candidates(List<Column> columns, SheetContext side)
    {
        var choices = columns.FindAll(column =>
            column.IsFilled
            && (
                NumberOf(column) is not null
                || (column.Heading.NamesAPeriod && !column.IsNumeric && (column.Heading.MentionsChoice || column.Heading.Number is not null))
            )
        );
        return
            side.File == Form.Participants
            && (RepeatNumbers(choices) || choices.TrueForAll(column => NumberOf(column) is null))
            && ByTime(choices, side).Count > 1
            ? [new Candidate(Layout.ChoicesByTime, choices, 0) { IsOnlyOffered = true }]
            : [];
    }

    /// <summary>Two first choices are not of one ranking.</summary>
    public static bool RepeatNumbers(List<Column> choices) =>
        choices.Select(NumberOf).OfType<int>().CountBy(number => number).Any(same => same.Value > 1);

    public static void ProposeChoices(List<Column> columns, SheetContext side)
    {
        foreach (var (time, choices) in ByTime(columns, side))
        {
            side.Proposal.Give(new Role(RoleKind.ChoiceAt, time), choices);
            var numbers = choices.ConvertAll(NumberOf);
            if (!numbers.SequenceEqual(numbers.Order()))
            {
                side.Proposal.Object(
                    choices[0].Top,
                    "The choices for a time count from left to right, and these do not stand in their order. Move the columns."
                );
            }
        }
    }

    /// <summary>"Session 2" in "Session 2, choice 1". In "Morning 2" the number is the choice's.</summary>
    private static string? NumberedTimeIn(string title) =>
        NumberedTime()
            .Matches(title)
            .FirstOrDefault(time =>
                Heading.Of(time.Groups["word"].Value).Has(Meaning.Period)
                && Heading.Of(title.Remove(time.Index, time.Length)).ChoiceNumber is not null
            )
            ?.Value;

    private static int? NumberOf(Column column) =>
        NumberedTimeIn(column.Title) is { } time
            ? Heading.Of(column.Title.Replace(time, "", StringComparison.Ordinal)).ChoiceNumber
            : column.ChoiceNumber;

    /// <summary>The teams' own times are used where the headings name them, or where there are as many.</summary>
    private static List<(string Time, List<Column> Choices)> ByTime(List<Column> columns, SheetContext side)
    {
        var groups = columns.GroupBy(column => TimeIn(column, side)).Select(same => (Time: same.Key, Choices: same.ToList())).ToList();
        if (groups.Count < 2 || groups.Exists(group => group.Time is null))
        {
            // The headings do not tell the times apart, so a number that comes again starts the next.
            groups =
            [
                .. columns
                    .GroupBy(NumberOf)
                    .SelectMany(same => same.Index())
                    .GroupBy(column => column.Index, column => column.Item)
                    .Select(set => ((string?)$"time {set.Key + 1}", set.OrderBy(column => column.Index).ToList())),
            ];
        }

        var goesByOrder = groups.Count == side.Times.Count && !groups.Exists(group => side.Times.Contains(group.Time));
        return [.. groups.Select((group, index) => (goesByOrder ? side.Times[index] : group.Time!, group.Choices))];
    }

    private static string? TimeIn(Column column, SheetContext side)
    {
        var words = $" {Words(column.Title)} ";
        return side.Times.Where(time => !Numerals.IsOne(time) && words.Contains($" {Words(time)} ", StringComparison.Ordinal))
            .MaxBy(time => time.Length)
            ?? NumberedTimeIn(column.Title)
            ?? Without(column.Heading.Grid is { } grid && Heading.Of(grid.Option).ChoiceNumber is not null ? grid.Question : column.Title, word =>
                word.Has(BesideAChoice) || Numerals.IsOne(word.Text)
            );
    }

    private static string Words(string text) => string.Join(' ', Token().Matches(Ids.Key(text)).Select(token => token.Value));

    private static string? Without(string title, Func<Heading, bool> isDropped) =>
        string.Join(
            ' ',
            Token()
                .Matches(title)
                .Select(token => token.Value)
                .Where(token => Heading.Of(token) is var word && (word.Has(Meaning.Period) || !isDropped(word)))
        )
            is [_, ..] rest
            ? rest
            : null;

    [GeneratedRegex(@"[\p{L}\p{M}0-9]+([:.\-–][0-9]+[a-z]*|(?<=après|apres)-midi)*", RegexOptions.IgnoreCase)]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<word>\p{L}+)[ _]?[0-9]+(?![0-9]*(st|nd|rd|th|\.|:[0-9]))")]
    private static partial Regex NumberedTime();
}
