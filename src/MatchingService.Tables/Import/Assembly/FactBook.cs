using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Gathers each party's quota and rules from whichever sheets give them.</summary>
internal sealed class FactBook(IdBook participants, IdBook teams, ImportLog log)
{
    private readonly Dictionary<string, Team> ofTeam = [];
    private readonly Dictionary<string, Participant> ofParticipant = [];
    private readonly OrderedDictionary<string, List<(Sheet Sheet, Cell Cell)>> capsOfTeam = [];

    // Cells match in any case, and a request's tags only exactly. So the first spelling stands.
    private readonly Dictionary<string, string> tagOfKey = [];

    public bool HasQuotas { get; private set; }

    public void AddTeams(RawSide? side, List<(string Id, RawList List)> lists, RawSide? quotaSheet, List<(string Id, RawList List)> quotaRows)
    {
        lists.ForEach(own => AddTeam(side!.Sheet, own.Id, own.List, mayLackQuota: quotaSheet is not null));
        quotaRows.ForEach(own => AddTeam(quotaSheet!.Sheet, own.Id, own.List, mayLackQuota: false));
        foreach (var (id, list) in lists.Where(own => quotaSheet is not null && ofTeam[own.Id].Quota is null && !log.Faults.TryCountOnly()))
        {
            var nearest = NearestName.Among(quotaRows.Select(row => row.Id), id) is { } name
                ? $"Did you mean {Wording.Quote(name)}?"
                : "Add it there.";
            log.Fault(side!.Sheet, list.Owner, $"Team {Wording.Quote(id)} has no quota in {quotaSheet!.Sheet.Title}. {nearest}");
        }
    }

    public void AddParticipants(RawSide side, List<(string Id, RawList List)> lists)
    {
        foreach (var (id, list) in lists.Where(own => own.List.Facts.Length > 0))
        {
            ofParticipant[id] = list
                .Facts.Where(fact => !fact.Cell.IsBlank)
                .Aggregate(new Participant(id), (person, fact) => Add(person, side.Sheet, fact));
        }
    }

    public Team Describe(Team team) =>
        ofTeam.GetValueOrDefault(team.Id, team) with
        {
            Name = team.Name,
            Preferences = team.Preferences,
            Quota = HasQuotas ? ofTeam.GetValueOrDefault(team.Id)?.Quota ?? 0 : null,
        };

    public Participant Describe(Participant person) =>
        ofParticipant.TryGetValue(person.Id, out var rules) ? rules with { Name = person.Name, Preferences = person.Preferences } : person;

    /// <summary>With no teams yet. Null for a cap with no limit of any kind.</summary>
    public Cap? LimitsOfCap(Sheet sheet, RawList list, string id)
    {
        int? Given(RoleKind kind) =>
            list
                .Facts.Where(fact => fact.Role.Kind == kind && !CellWords.IsNoLimit(fact.Cell.Text))
                .Select(fact => (int?)SeatsIn(sheet, fact, $"cap {Wording.Quote(id)}"))
                .FirstOrDefault();
        var (quota, minimum, mostTeams) = (Given(RoleKind.Quota), Given(RoleKind.Minimum), Given(RoleKind.MostTeams));
        return quota is null && minimum is not > 0 && mostTeams is null
            ? null
            : new Cap(id, [], quota ?? Math.Max(minimum ?? 0, participants.Count * Field.MostPlaces))
            {
                Minimum = minimum > 0 ? minimum : null,
                MostTeams = mostTeams,
            };
    }

    public ILookup<string, string> TeamsByCap(IdBook caps)
    {
        if (caps.Count == 0 && capsOfTeam.Values.FirstOrDefault() is [var (sheet, cell), ..])
        {
            log.Fault(
                sheet,
                cell,
                $"This puts a team in the cap {Wording.Quote(cell.Text)}, but no file gives the caps' quotas. Send one as \"caps\", with an id and a quota on each row."
            );
        }

        return capsOfTeam
            .Where(_ => caps.Count > 0)
            .SelectMany(team => team.Value, (team, named) => (Team: team.Key, Cap: caps.Resolve(named.Sheet, named.Cell, teams)))
            .Where(pair => pair.Cap is not null)
            .Distinct()
            .ToLookup(pair => pair.Cap!, pair => pair.Team);
    }

    private void AddTeam(Sheet sheet, string id, RawList list, bool mayLackQuota)
    {
        var facts = list.Facts.Where(fact => !fact.Cell.IsBlank || (fact.Role.Kind == RoleKind.Quota && !mayLackQuota));
        ofTeam[id] = facts.Aggregate(ofTeam.GetValueOrDefault(id) ?? new Team(id), (team, fact) => Add(team, sheet, fact));

        // Several columns of one row may each name a cap. Rows that differ contradict each other.
        List<(Sheet Sheet, Cell Cell)> caps =
        [
            .. facts.Where(fact => fact.Role.Kind == RoleKind.Cap && !CellWords.IsNoAnswer(fact.Cell.Text)).Select(fact => (sheet, fact.Cell)),
        ];
        if (
            caps is not []
            && !capsOfTeam.TryAdd(id, caps)
            && !capsOfTeam[id].Select(known => Ids.Key(known.Cell.Text)).ToHashSet().SetEquals(caps.Select(cap => Ids.Key(cap.Cell.Text)))
        )
        {
            log.Fault(sheet, caps[0].Cell, $"Team {Wording.Quote(id)} is in another cap elsewhere. Keep one.");
        }
    }

    private Team Add(Team team, Sheet sheet, Fact fact)
    {
        var who = $"team {Wording.Quote(team.Id)}";
        int Agreed(int? known)
        {
            var (faultsBefore, seats) = (log.Faults.Total, SeatsIn(sheet, fact, who));
            if (known is not null && known != seats && log.Faults.Total == faultsBefore)
            {
                log.Fault(
                    sheet,
                    fact.Cell,
                    $"{Wording.Capitalize(who)} has a {Role.NameOf(fact.Role.Kind)} of {seats} here, and of {known} elsewhere. Keep one."
                );
            }

            return known ?? seats;
        }

        HasQuotas |= fact.Role.Kind == RoleKind.Quota;
        return fact.Role.Kind switch
        {
            RoleKind.Quota => team with { Quota = Agreed(team.Quota) },
            RoleKind.Minimum => Agreed(team.Minimum) is var minimum and > 0 ? team with { Minimum = minimum } : team,
            RoleKind.Optional => team with { Optional = IsYes(sheet, fact.Cell) },
            RoleKind.Reserve when SeatsIn(sheet, fact, who) is var seats and > 0 => team with
            {
                Reserves = [.. team.Reserves ?? [], new Reserve(TagFor(fact.Role.Argument!), seats)],
            },
            RoleKind.AtLeast when !CellWords.IsNoLimit(fact.Cell.Text) => WithMix(team, fact, mix => mix with { AtLeast = Agreed(mix.AtLeast) }),
            RoleKind.AtMost when !CellWords.IsNoLimit(fact.Cell.Text) => WithMix(team, fact, mix => mix with { AtMost = Agreed(mix.AtMost) }),
            _ => team,
        };
    }

    private Team WithMix(Team team, Fact fact, Func<Mix, Mix> change)
    {
        var (tag, mixes) = (TagFor(fact.Role.Argument!), team.Mix ?? []);
        return team with { Mix = [.. mixes.Where(mix => mix.Tag != tag), change(mixes.FirstOrDefault(mix => mix.Tag == tag) ?? new Mix(tag))] };
    }

    private Participant Add(Participant person, Sheet sheet, Fact fact)
    {
        var (text, tags) = (fact.Cell.Text, person.Tags ?? []);
        return fact.Role switch
        {
            { Kind: RoleKind.Pinned } => WithPins(person, [.. PinsIn(fact.Cell).Select(cell => TeamIn(sheet, cell)).OfType<string>()]),
            { Kind: RoleKind.Current } => person with { Current = TeamIn(sheet, fact.Cell) },
            { Kind: RoleKind.Late } => person with { Late = IsYes(sheet, fact.Cell) },
            { Kind: RoleKind.Tag, Argument: { } tag } when IsYes(sheet, fact.Cell) => person with { Tags = [.. tags, TagFor(tag)] },
            { Kind: RoleKind.Tag, Argument: null } when !CellWords.IsNoAnswer(text) => person with { Tags = [.. tags, .. TagsIn(text)] },
            _ => person,
        };
    }

    private static Participant WithPins(Participant person, string[] more) =>
        (person.PinnedPlaces ?? [person.Pinned!]).OfType<string>().Union(more).ToArray() switch
        {
            [_, _, ..] several => person with { Pinned = null, PinnedPlaces = several },
            var single => person with { Pinned = single.FirstOrDefault() },
        };

    private IEnumerable<Cell> PinsIn(Cell cell) =>
        teams.Declares(cell.Text)
            ? [cell]
            : cell
                .Text.Split(';', Field.MostPlaces + 1, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(part => cell with { Text = part });

    private string? TeamIn(Sheet sheet, Cell cell) =>
        CellWords.IsNoAnswer(cell.Text) && !teams.Declares(cell.Text) ? null : teams.Resolve(sheet, cell, participants);

    private IEnumerable<string> TagsIn(string text) =>
        (
            tagOfKey.ContainsKey(Ids.Key(text))
                ? [text]
                : text.Split([';', ','], 1_000, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        ).Select(TagFor);

    private string TagFor(string text) => tagOfKey.TryAdd(Ids.Key(text), text) ? text : tagOfKey[Ids.Key(text)];

    private int SeatsIn(Sheet sheet, Fact fact, string who)
    {
        var seats = Numerals.Seats(fact.Cell.Text);
        if (seats is null)
        {
            var found = fact.Cell.IsBlank ? "missing" : Wording.Quote(fact.Cell.Text);
            log.Fault(
                sheet,
                fact.Cell,
                $"The {Role.NameOf(fact.Role.Kind)} of {who} is {found}. Give a whole number of seats, 0 or more, in digits alone."
            );
        }

        return seats ?? 0;
    }

    private bool IsYes(Sheet sheet, Cell cell)
    {
        var answer = CellWords.YesOrNo(cell.Text);
        if (answer is null)
        {
            log.Fault(sheet, cell, $"{Wording.Quote(cell.Text)} is neither yes nor no. Give one of those, or leave the cell blank for no.");
        }

        return answer == true;
    }
}
