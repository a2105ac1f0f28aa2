using System.Globalization;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Gathers what criteria and lotteries ask about: people's facts, keys and tickets, and everyone's location.</summary>
internal sealed class CriteriaBook(IdBook participants, IdBook teams, ImportBudget budget, ImportLog log)
{
    private readonly Dictionary<string, Dictionary<string, FactValue>> facts = [];
    private readonly OrderedDictionary<(string Person, string Name), Dictionary<string, decimal>> byTeam = [];
    private readonly Dictionary<string, (Location? Home, string? Key, int? Tickets)> people = [];
    private readonly Dictionary<string, Location> sites = [];

    // Cells match in any case, and a request's keys only exactly. So the first spelling stands.
    private readonly Dictionary<string, string> keys = [];

    // Beside other numbers, a "no" would count as 0, and be the best of all grades.
    private readonly List<(Sheet Sheet, Fact Fact)> worded = [];
    private readonly HashSet<string> beyondYesOrNo = [];

    public void AddTeams(RawSide? side, List<(string Id, RawList List)> lists)
    {
        foreach (var (id, list) in lists)
        {
            if (LocationIn(side!, list) is { } site && !sites.TryAdd(id, site) && sites[id] != site)
            {
                log.Fault(side!.Sheet, list.Owner, $"Team {Wording.Quote(id)} has another location elsewhere. Keep one.");
            }
        }

        foreach (var (team, person, fact) in side?.PairFacts ?? [])
        {
            AddPair(side!, person, team.IsBlank ? null : team, fact);
        }
    }

    public void AddParticipants(RawSide side, List<(string Id, RawList List)> lists)
    {
        foreach (var (id, list) in lists.Where(own => Array.Exists(own.List.Facts, fact => fact.Role.IsForCriteria)))
        {
            foreach (var fact in list.Facts.Where(fact => fact.Role.Kind is RoleKind.Fact or RoleKind.YesAt))
            {
                Add(side, id, fact, fact.Role.Kind == RoleKind.YesAt ? TeamsIn(side, fact.Cell) : ValueIn(side, fact));
            }

            var key = CellOf(list, RoleKind.LotteryKey)?.Text;
            key = key is null || keys.TryAdd(Ids.Key(key), key) ? key : keys[Ids.Key(key)];
            people[id] = (LocationIn(side, list), key, CellOf(list, RoleKind.Tickets) is { } tickets ? TicketsIn(side, tickets) : null);
        }

        foreach (var (person, team, fact) in side.PairFacts)
        {
            AddPair(side, person, team, fact);
        }
    }

    /// <summary>Call once, when all is added.</summary>
    public MatchRequest Describe(MatchRequest request)
    {
        foreach (var ((person, name), values) in byTeam)
        {
            FactsOf(person)[name] = FactValue.ByTeam(values);
        }

        foreach (var (sheet, fact) in worded.Where(one => beyondYesOrNo.Contains(one.Fact.Role.Argument!)))
        {
            log.Fault(
                sheet,
                fact.Cell,
                $"{Wording.Quote(fact.Cell.Text)} stands among numbers. Give a number, or leave the cell blank if there is none."
            );
        }

        Participant Described(Participant person)
        {
            var (home, key, tickets) = people.GetValueOrDefault(person.Id);
            return person with { Facts = facts.GetValueOrDefault(person.Id), Location = home, LotteryKey = key, Tickets = tickets };
        }

        return facts.Count + people.Count + sites.Count == 0
            ? request
            : request with
            {
                Teams = [.. request.Teams.Select(team => team with { Location = sites.GetValueOrDefault(team.Id) })],
                Participants = [.. request.Participants.Select(Described)],
            };
    }

    /// <summary>Null when it says nothing.</summary>
    private static Cell? CellOf(RawList list, RoleKind kind) =>
        list.Facts.Where(fact => fact.Role.Kind == kind && !IsEmpty(fact.Cell)).Select(fact => (Cell?)fact.Cell).FirstOrDefault();

    private static bool IsEmpty(Cell cell) => cell.IsBlank || CellWords.IsNoAnswer(cell.Text);

    private Dictionary<string, FactValue> FactsOf(string person) => facts.GetValueOrDefault(person) ?? (facts[person] = []);

    private void Add(RawSide side, string person, Fact fact, FactValue? value)
    {
        budget.CountParts(2 + (value?.AtTeams.Count ?? 0));
        if (value is not null && (byTeam.ContainsKey((person, fact.Role.Argument!)) || !FactsOf(person).TryAdd(fact.Role.Argument!, value)))
        {
            FaultOfTwo(side, person, fact);
        }
    }

    /// <summary>With no team, it holds at all of them.</summary>
    private void AddPair(RawSide side, Cell personCell, Cell? teamCell, Fact fact)
    {
        // A name that is unknown is reported where the lists are read.
        if (participants.Find(personCell.Text) is not { } person || ValueIn(side, fact) is not { } value)
        {
            return;
        }

        if (teamCell is null)
        {
            Add(side, person, fact, value);
        }
        else if (teams.Find(teamCell.Value.Text) is { } team)
        {
            budget.CountParts(1);
            var key = (person, fact.Role.Argument!);
            var values = byTeam.GetValueOrDefault(key) ?? (byTeam[key] = []);
            if (
                facts.GetValueOrDefault(person)?.ContainsKey(fact.Role.Argument!) == true
                || (!values.TryAdd(team, value.Value!.Value) && values[team] != value.Value)
            )
            {
                FaultOfTwo(side, person, fact);
            }
        }
    }

    private void FaultOfTwo(RawSide side, string person, Fact fact) =>
        log.Fault(
            side.Sheet,
            fact.Cell,
            $"{Wording.Quote(person)} has {Wording.Quote(fact.Role.Argument!)} elsewhere too. Keep one, or name the columns apart."
        );

    private FactValue? TeamsIn(RawSide side, Cell cell)
    {
        var isOne = teams.Declares(cell.Text);
        var names = isOne
            ? [cell.Text]
            : cell.Text.Split(
                cell.Text.Contains(';', StringComparison.Ordinal) ? ';' : ',',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );
        var saysNo = !isOne && CellWords.YesOrNo(cell.Text) == false;
        return saysNo
            ? FactValue.No
            : FactValue.YesAt(names.Select(name => teams.Resolve(side.Sheet, cell with { Text = name }, participants)).OfType<string>());
    }

    private FactValue? ValueIn(RawSide side, Fact fact)
    {
        if (IsEmpty(fact.Cell))
        {
            return null;
        }

        if (!Numerals.IsOne(fact.Cell.Text) && CellWords.YesOrNo(fact.Cell.Text) is { } answer)
        {
            worded.Add((side.Sheet, fact));
            return answer;
        }

        var number = NumberIn(side, fact.Cell, "Give a number, or yes or no. For names of teams, the role is yesAt.");
        beyondYesOrNo.UnionWith(number is null or 0 or 1 ? [] : [fact.Role.Argument!]);
        return number is null ? null : FactValue.Of(number.Value);
    }

    private decimal? NumberIn(RawSide side, Cell cell, string fix)
    {
        var separator = side.Mapping.DecimalSeparator;
        var bare = Numerals.IsOne(cell.Text) ? Numerals.Bare(cell.Text) : "";
        if (separator is null && Numerals.IsAmbiguous(bare) && (bare[^4] == ',' || side.Sheet.Delimiter == ';'))
        {
            log.Fault(
                side.Sheet,
                cell,
                $"{Wording.Quote(cell.Text)} may have decimals, or be in the thousands. Set \"decimalSeparator\" to point or comma."
            );
            return null;
        }

        // The shortest text of a double has the digits that were typed.
        var number = Numerals.Parse(cell.Text, separator == "comma" ? ',' : '.')?.ToString("R", CultureInfo.InvariantCulture);
        if (decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact))
        {
            return exact;
        }

        log.Fault(side.Sheet, cell, $"{Wording.Quote(cell.Text)} cannot be read as a number. {fix}");
        return null;
    }

    private int? TicketsIn(RawSide side, Cell cell)
    {
        if (Numerals.Seats(cell.Text) is not (>= 1 and <= 100 and var count))
        {
            log.Fault(side.Sheet, cell, $"{Wording.Quote(cell.Text)} is no number of tickets. Give from 1 to 100, or leave the cell blank for one.");
            return null;
        }

        return count;
    }

    private Location? LocationIn(RawSide side, RawList list)
    {
        Cell?[] cells = list.Facts.Any(fact => fact.Role.IsForCriteria)
            ? [CellOf(list, RoleKind.Latitude), CellOf(list, RoleKind.Longitude), CellOf(list, RoleKind.X), CellOf(list, RoleKind.Y)]
            : [];
        if (cells.OfType<Cell>().ToArray() is [var lone])
        {
            log.Fault(side.Sheet, lone, "This is half of a location. Fill in the other half, or leave both blank.");
        }

        var numbers = Array.ConvertAll(cells, cell => cell is null ? null : NumberIn(side, cell.Value, "Give decimal degrees, or metres."));
        return numbers.Count(number => number is not null) == 2
            ? new()
            {
                Latitude = numbers[0],
                Longitude = numbers[1],
                X = numbers[2],
                Y = numbers[3],
            }
            : null;
    }
}
