using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>
/// People write down activities, and a request needs a team for each time at which one runs. This turns the sheets as they
/// were read into sheets of such sections, named like "Clay (morning)", with the activity as their subject.
/// </summary>
internal sealed class Sections(MappedSheet participants, ImportBudget budget, ImportLog log)
{
    private const int BytesPerSection = 600;

    private readonly Dictionary<int, string> timeOfColumn = participants
        .Of(RoleKind.ChoiceAt)
        .ToDictionary(column => column.Index, column => column.Role.Argument!);

    /// <summary>For which people make separate choices.</summary>
    public string[] TimesChosen => [.. timeOfColumn.OrderBy(column => column.Key).Select(column => column.Value).DistinctBy(Ids.Key)];

    public Dictionary<string, RawSide> Split(Dictionary<string, RawSide> read)
    {
        var (sides, people) = (read.ToDictionary(), read[Form.Participants]);
        var withSeats =
            sides.ContainsKey(Form.Quotas) || !sides.TryGetValue(Form.Teams, out var listed) || listed.Lists is [] ? Form.Quotas : Form.Teams;
        var activities = sides.GetValueOrDefault(withSeats) ?? (timeOfColumn.Count > 0 ? Mentioned(people) : null);
        if (activities is null || (timeOfColumn.Count == 0 && !activities.Lists.Exists(HasTimes)))
        {
            return read;
        }

        var chosenAt = people
            .Mentions.Where(_ => timeOfColumn.Count > 0)
            .Select(cell => (cell.Text, Time: timeOfColumn[cell.Column]))
            .ToHashSet()
            .ToLookup(choice => Ids.Key(choice.Text), choice => choice.Time);
        var sections = activities
            .Lists.GroupBy(list => Ids.Key(list.Owner.Text))
            .ToDictionary(rows => rows.Key, rows => SectionsOf([.. rows], activities.Sheet, chosenAt[rows.Key]));
        sides[withSeats] = activities with { Lists = [.. sections.Values.SelectMany(own => own)] };
        if (withSeats == Form.Quotas && sides.TryGetValue(Form.Teams, out var teams))
        {
            sides[Form.Teams] = teams with
            {
                Lists = [.. teams.Lists.SelectMany(list => ForEachSection(list, sections.GetValueOrDefault(Ids.Key(list.Owner.Text))))],
            };
        }

        sides[Form.Participants] = timeOfColumn.Count == 0 ? people : AtTheirTimes(people, sides[withSeats]);
        return sides;
    }

    private static bool HasTimes(RawList list) => Array.Exists(list.Facts, fact => fact.Role.Kind is RoleKind.Times or RoleKind.SeatsAt);

    private static string? TextOf(RawList list, RoleKind kind) =>
        Array.Find(list.Facts, fact => fact.Role.Kind == kind) is { Cell.Text: [_, ..] text } fact ? fact.Role.Argument ?? text : null;

    private static string Named(string activity, string time) => $"{activity} ({time})";

    /// <summary>What another sheet says of an activity holds for each of its sections.</summary>
    private static IEnumerable<RawList> ForEachSection(RawList list, List<RawList>? sections) =>
        sections is not [_, _, ..]
            ? [list]
            : sections.Select(section =>
                list with
                {
                    Owner = list.Owner with { Text = section.Owner.Text },
                    Name = list.Name is null ? null : Named(list.Name, TextOf(section, RoleKind.Times) ?? ""),
                }
            );

    private static RawList At(RawList list, string time, Cell? seats = null) =>
        list with
        {
            Facts =
            [
                .. list.Facts.Where(fact => fact.Role.Kind is not (RoleKind.SeatsAt or RoleKind.Times)),
                new(new(RoleKind.Times, time), list.Owner),
                .. seats is { } cell ? [new Fact(RoleKind.Quota, cell)] : Array.Empty<Fact>(),
            ],
        };

    private RawSide Mentioned(RawSide people)
    {
        List<RawList> lists =
        [
            .. people.Mentions.DistinctBy(cell => cell.Text).DistinctBy(cell => Ids.Key(cell.Text)).Select(cell => new RawList(cell, null)),
        ];
        lists.ForEach(list => log.WarnOfInferred(SideKind.Teams, Ids.Clean(list.Owner.Text)));
        return new(people.Sheet, people.Mapping, Layout.IdsOnly, lists);
    }

    /// <summary>One that runs only once keeps its id.</summary>
    private List<RawList> SectionsOf(List<RawList> rows, Sheet sheet, IEnumerable<string> timesChosen)
    {
        List<RawList> runs = [.. rows.SelectMany(row => RunsOf(row, timesChosen))];
        budget.Charge(BytesPerSection * (long)runs.Count);
        if (rows[0].Owner.IsBlank || runs.DistinctBy(run => Ids.Key(TextOf(run, RoleKind.Times) ?? "")).Count() < 2)
        {
            return runs;
        }

        if (!HasTimes(rows[0]) && TextOf(rows[0], RoleKind.Quota) is not null)
        {
            log.Warn(
                "seats-at-each-time",
                "Activities that run, with all their seats, at each time for which someone chose them",
                "To say otherwise, give a column of seats for each time.",
                Wording.Quote(rows[0].Owner.Text)
            );
        }

        return runs.ConvertAll(run =>
        {
            var time = TextOf(run, RoleKind.Times);
            if (time is null)
            {
                log.Fault(
                    sheet,
                    run.Owner,
                    $"{Wording.Quote(run.Owner.Text)} has a time on other rows, and none here. Fill it in, or delete this row."
                );
            }

            return run with
            {
                Owner = run.Owner with { Text = Named(rows[0].Owner.Text, time ?? "") },
                Name = run.Name is null ? null : Named(run.Name, time ?? ""),
                Facts = TextOf(run, RoleKind.Subject) is null ? [.. run.Facts, new(RoleKind.Subject, rows[0].Owner)] : run.Facts,
            };
        });
    }

    /// <summary>It does not run at a time for which it has no seats.</summary>
    private IEnumerable<RawList> RunsOf(RawList row, IEnumerable<string> timesChosen)
    {
        var seats = Array.FindAll(row.Facts, fact => fact.Role.Kind == RoleKind.SeatsAt);
        if (seats is [])
        {
            return TextOf(row, RoleKind.Times) is null
                ? TimesChosen.IntersectBy(timesChosen.Select(Ids.Key), Ids.Key).Select(time => At(row, time)).DefaultIfEmpty(row)
                : [row];
        }

        return seats
            .Where(fact => !fact.Cell.IsBlank && !CellWords.IsNoAnswer(fact.Cell.Text) && Numerals.Seats(fact.Cell.Text) != 0)
            .Select(fact => At(row, fact.Role.Argument!, fact.Cell))
            .DefaultIfEmpty(row with { Facts = [.. row.Facts, new(RoleKind.Quota, seats[0].Cell with { Text = "0" })] });
    }

    /// <summary>A choice of an activity becomes one of its section at that time. One that no sheet has is left to be reported as unknown.</summary>
    private RawSide AtTheirTimes(RawSide people, RawSide teams)
    {
        var (times, sections) = (
            new TimeNames(teams.Lists.SelectMany(list => list.Facts), teams.Sheet, new ImportLog()),
            new Dictionary<(string, string), string>()
        );
        foreach (var list in teams.Lists)
        {
            foreach (var time in list.Facts.Where(fact => fact.Role.Kind == RoleKind.Times).SelectMany(times.In))
            {
                sections.TryAdd((Ids.Key(list.Owner.Text), Ids.Key(time)), list.Owner.Text);
                sections.TryAdd((Ids.Key(TextOf(list, RoleKind.Subject) ?? ""), Ids.Key(time)), list.Owner.Text);
            }
        }

        var activities = teams.Lists.SelectMany(list => new[] { list.Owner.Text, TextOf(list, RoleKind.Subject) ?? "" }).Select(Ids.Key).ToHashSet();
        var known = new Dictionary<(string, int), string?>();
        IEnumerable<RawChoice> InItsSection(RawChoice choice)
        {
            var (cell, time) = (choice.Option, timeOfColumn[choice.Option.Column]);
            if (!known.TryGetValue((cell.Text, cell.Column), out var id))
            {
                var key = Ids.Key(cell.Text);
                known[(cell.Text, cell.Column)] = id = activities.Contains(key) ? sections.GetValueOrDefault((key, Ids.Key(time))) : cell.Text;
            }

            if (id is null)
            {
                log.Fault(
                    people.Sheet,
                    cell,
                    $"{Wording.Quote(cell.Text)} has no seats at {Wording.Quote(time)}. Clear this choice, or give it some."
                );
            }

            return id is null ? [] : [choice with { Option = cell with { Text = id } }];
        }

        return people with
        {
            Lists = people.Lists.ConvertAll(list => list with { Choices = [.. list.Choices!.SelectMany(InItsSection)] }),
        };
    }
}
