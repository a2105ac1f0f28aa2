using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using Tiers = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlyList<string?>>;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Joins the sheets: decides who exists, matches every reference to an id, and turns positions into tiers.</summary>
internal sealed class InstanceAssembler(ImportBudget budget, ImportLog log)
{
    // Beyond this, writing a shared ranking out for every team makes a request too large to be of use.
    private const long MostSharedEntries = 5_000_000;
    private const long SharedEntriesWorthAWarning = 250_000;

    private readonly HashSet<string> withJointChoices = [];
    private bool hasQuotas;

    /// <summary>The form's field, if it was given.</summary>
    public string? SharedRanking { get; init; }

    public bool OffersLate { get; init; }

    public TimetableBook Timetables => field ??= new(Teams, budget, log);

    public IdBook Participants { get; } = new(SideKind.Participants, budget, log);

    public IdBook Teams { get; } = new(SideKind.Teams, budget, log);

    public MatchRequest Assemble(IReadOnlyDictionary<string, RawSide> sides, List<RawLink> rankedLinks)
    {
        var (participants, teams, quotaSheet) = (sides[Form.Participants], sides.GetValueOrDefault(Form.Teams), sides.GetValueOrDefault(Form.Quotas));
        var participantLists = Declare(participants, Participants);

        // A heading is only a reference to a team, so the quotas' spelling and order come before a transposed matrix's.
        if (teams?.Layout == Layout.MatrixByColumns)
        {
            Declare(quotaSheet, Teams, keepLatest: false);
        }

        var teamLists = Declare(teams, Teams);
        var quotaRows = Declare(quotaSheet, Teams, keepLatest: false);
        DeclareFromMentions(Teams, participants);
        DeclareFromMentions(Participants, teams);
        if (Participants.Count == 0 || Teams.Count == 0)
        {
            throw log.Stop(
                Teams.Count == 0 ? Form.Teams : Form.Participants,
                $"The files name no {(Teams.Count == 0 ? Form.Teams : Form.Participants)}. Add a sheet that lists them."
            );
        }

        var links = new LinkAssembler(Participants, Teams, log);
        links.AddRanked(rankedLinks);
        withJointChoices.UnionWith(links.Links.SelectMany(link => link.Participants));
        var facts = new FactBook(Participants, Teams, log);
        facts.AddTeams(teams, teamLists, quotaSheet, quotaRows);
        facts.AddParticipants(participants, participantLists);
        var criteria = new CriteriaBook(Participants, Teams, budget, log);
        criteria.AddTeams(teams, teamLists);
        criteria.AddTeams(quotaSheet, quotaRows);
        criteria.AddParticipants(participants, participantLists);
        Timetables.AddTeams(teams, teamLists);
        Timetables.AddTeams(quotaSheet, quotaRows);
        Timetables.AddParticipants(participants, participantLists);
        hasQuotas = facts.HasQuotas;
        var participantTiers = TiersByOwner(participants, participantLists, Participants, Timetables.Listable);
        var teamTiers = TiersByOwner(teams, teamLists, Teams, Participants);
        foreach (var id in withJointChoices.Where(id => participantTiers.GetValueOrDefault(id)?.Count > 0))
        {
            log.Warn(
                "list-replaced",
                "Linked people whose own list gives way to their joint choices",
                "Check that those are complete.",
                Wording.Quote(id),
                id
            );
        }

        links.AddForOneTeam(participantLists, participantTiers);
        if (teams?.Common is not null && links.Links.Count == 0 && participants.Layout != Layout.IdsOnly && hasQuotas)
        {
            ShortenSharedRanking(teamTiers, participantTiers);
        }

        links.Links.SelectMany(link => link.Participants).ToList().ForEach(id => participantTiers[id] = null);
        CountEntries([.. teamTiers.Values, .. participantTiers.Values]);
        WarnOfUnenforcedZeros(participants, teams);
        var (teamNames, participantNames) = (NamesIn([.. teamLists, .. quotaRows]), NamesIn(participantLists));
        var people = Participants.DeclaredIds.Select(id =>
            facts.Describe(new Participant(id, participantTiers[id]) { Name = participantNames.GetValueOrDefault(id) })
        );
        var request = new MatchRequest(
            [.. Teams.DeclaredIds.Select(id => facts.Describe(new Team(id, null, teamTiers[id]) { Name = teamNames.GetValueOrDefault(id) }))],
            [.. participants.Mapping.NoChoices == "late" ? people.Select(AsLateIfEmpty) : people]
        );
        var caps = AssembleCaps(sides.GetValueOrDefault(Form.Caps), facts);
        var groups = new GroupAssembler(participants.Sheet, participantLists, Participants, Teams, log);
        return criteria.Describe(request) with
        {
            Caps = caps.Count > 0 ? caps : null,
            Linked = links.Links.Count > 0 ? links.Links : null,
            Apart = groups.From(RoleKind.Apart, RoleKind.ApartFrom),
            Together = groups.From(RoleKind.Together, RoleKind.TogetherWith),
        };
    }

    private static Participant AsLateIfEmpty(Participant person) =>
        person is { Preferences: [], Pinned: null, PinnedPlaces: null, Current: null } ? person with { Preferences = null, Late = true } : person;

    private List<Cap> AssembleCaps(RawSide? side, FactBook facts)
    {
        var book = new IdBook(SideKind.Caps, budget, log);
        var lists = Declare(side, book);
        var teamsOf = facts.TeamsByCap(book);
        var caps = new List<Cap>();
        foreach (var (id, list) in lists)
        {
            var (limits, tiers) = (
                facts.LimitsOfCap(side!.Sheet, list, id),
                new TierBuilder(side.Sheet, book, Participants, log).Build(id, list.Choices ?? [])
            );
            if (limits is null)
            {
                log.Warn("cap-without-limit", "Caps that have no limit, and were left out", "Fill in any that was meant.", Wording.Quote(id), id);
                continue;
            }

            if (!teamsOf.Contains(id))
            {
                log.Warn(
                    "cap-without-teams",
                    "Caps that no team is in, and that were left out",
                    "Name a team's cap in a column with the role \"cap\".",
                    Wording.Quote(id),
                    id
                );
                continue;
            }

            caps.Add(
                limits with
                {
                    Teams = [.. teamsOf[id]],
                    Name = list.Name,
                    Sharing = side.Mapping.Sharing ?? CapSharing.ByRanking,
                    Preferences = tiers.Count > 0 ? tiers : null,
                }
            );
        }

        return caps;
    }

    private static Dictionary<string, string?> NamesIn(List<(string Id, RawList List)> lists) =>
        lists.Where(own => own.List.Name is not null).DistinctBy(own => own.Id).ToDictionary(own => own.Id, own => own.List.Name);

    private List<(string Id, RawList List)> Declare(RawSide? side, IdBook book, bool keepLatest = true) =>
        side is null
            ? []
            :
            [
                .. from list in keepLatest ? Submissions.Latest(side, log) : side.Lists
                let id = book.Declare(side.Sheet, list.Owner)
                where id is not null
                select (id, list),
            ];

    /// <summary>With no sheet that lists a side, it is whoever the other side names; a misspelling then makes a party of its own.</summary>
    private void DeclareFromMentions(IdBook book, RawSide? mentions)
    {
        if (book.Count > 0 || mentions is null)
        {
            return;
        }

        foreach (var cell in mentions.Mentions.Where(cell => !cell.IsBlank))
        {
            var isNew = !book.Declares(cell.Text);
            if (book.Declare(mentions.Sheet, cell) is { } id && isNew)
            {
                log.WarnOfInferred(book.Kind, id);
            }
        }
    }

    private Dictionary<string, Tiers?> TiersByOwner(RawSide? side, List<(string Id, RawList List)> lists, IdBook owners, IdBook options)
    {
        if (side is null || side.Layout == Layout.IdsOnly || side.Lists is [{ Choices: null }, ..])
        {
            return owners.DeclaredIds.ToDictionary(id => id, _ => (Tiers?)null);
        }

        var (sheet, builder) = (side.Sheet, new TierBuilder(side.Sheet, owners, options, log));
        foreach (var cell in side.Offered)
        {
            options.Resolve(sheet, cell, owners);
        }

        if (side.Common is { } common)
        {
            var shared = builder.Build("the shared ranking", common);
            foreach (var id in options.DeclaredIds.Except(shared.SelectMany(tier => tier)))
            {
                log.Warn(
                    "not-in-ranking",
                    "Ids that the shared ranking leaves out",
                    "With quotas they cannot be matched; without, they come last.",
                    Wording.Quote(id),
                    id
                );
            }

            return owners.DeclaredIds.ToDictionary(id => id, _ => (Tiers?)shared);
        }

        var tiers = lists.ToDictionary(own => own.Id, own => (Tiers?)builder.Build(own.Id, own.List.Choices!));
        foreach (
            var id in owners.DeclaredIds.Where(id =>
                (tiers.TryAdd(id, []) || tiers[id]!.Count == 0) && !(owners == Participants && withJointChoices.Contains(id))
            )
        )
        {
            log.Warn(
                "no-choices",
                "Kept although they chose nothing",
                AdviseOnEmptyList(side, owners.Kind),
                $"{owners.Kind.Noun} {Wording.Quote(id)}",
                id
            );
        }

        return tiers;
    }

    private string AdviseOnEmptyList(RawSide side, SideKind kind) =>
        !hasQuotas ? "Without quotas, an empty list counts as indifference."
        : side.Mapping.NoChoices == "late" ? "Unless they hold a place, they count as late, and accept any team."
        : kind == SideKind.Participants && OffersLate
            ? "With quotas, an empty list accepts nobody. To let them take any seat that is left, set \"noChoices\" to late."
        : "With quotas, an empty list accepts nobody.";

    /// <summary>Cutting it changes no placement, but does change the teams' ranks and so the instance's hash. So it is cut unasked only when it must be.</summary>
    private void ShortenSharedRanking(Dictionary<string, Tiers?> teamTiers, Dictionary<string, Tiers?> participantTiers)
    {
        var entries = (long)Teams.Count * Participants.Count;
        if (SharedRanking == "applicants" || (SharedRanking is null && entries > MostSharedEntries))
        {
            KeepOnlyApplicants(teamTiers, participantTiers);
        }
        else if (SharedRanking is null && entries > SharedEntriesWorthAWarning)
        {
            log.Warn(
                "ranking-repeated",
                "Shared rankings that are written out whole for every team",
                $"Set \"{Form.SharedRanking}\" to applicants for a smaller request with the same placements.",
                $"{Wording.Number(entries)} entries"
            );
        }
    }

    /// <summary>A list that many share takes memory once, but is written out for each.</summary>
    private void CountEntries(Tiers?[] lists)
    {
        var shared = lists.OfType<Tiers>().CountBy<Tiers, Tiers>(tiers => tiers, ReferenceEqualityComparer.Instance).ToList();
        budget.Charge(shared.Sum(list => 16L * list.Key.Count));
        if (shared.Sum(list => list.Value * list.Key.Sum(tier => (long)tier.Count)) > budget.MaxListEntries)
        {
            throw new ImportLimitException(
                $"The lists have more than {Wording.Number(budget.MaxListEntries)} entries (Limits:MaxRunListEntries). "
                    + "A shared ranking counts for every team, unless there are quotas and each team keeps only its applicants."
            );
        }
    }

    private void KeepOnlyApplicants(Dictionary<string, Tiers?> teamTiers, Dictionary<string, Tiers?> participantTiers)
    {
        var tierOf = teamTiers.Values.First()!.SelectMany((tier, index) => tier.Select(id => KeyValuePair.Create(id!, index))).ToDictionary();
        var sections = Timetables.Listable.DeclaredIds.ToDictionary(id => id, id => Timetables.SectionsOf(id).ToArray());
        var applicants = participantTiers
            .Where(own => tierOf.ContainsKey(own.Key))
            .SelectMany(
                own => own.Value!.SelectMany(tier => tier).SelectMany(listed => sections[listed!]).Distinct(),
                (own, team) => (Team: team, Participant: own.Key)
            );
        var byTeam = applicants.ToLookup(pair => pair.Team, pair => pair.Participant);
        foreach (var team in Teams.DeclaredIds)
        {
            teamTiers[team] = [.. byTeam[team].GroupBy(id => tierOf[id]).OrderBy(tier => tier.Key).Select(tier => tier.ToArray())];
            log.Warn(
                "ranking-shortened",
                "Teams whose copy of the shared ranking holds only their own applicants",
                "The placements are the same; ranks count among those applicants.",
                Wording.Quote(team),
                team
            );
        }
    }

    private void WarnOfUnenforcedZeros(params RawSide?[] sides)
    {
        foreach (var side in sides.Where(side => !hasQuotas && Meanings.ExcludeZero(side?.Mapping.Cells)))
        {
            log.Warn(
                "never-without-quotas",
                "Sheets whose 0 means \"never\", although there are no quotas",
                "Everyone is placed then, and a 0 only comes last. Add quotas to honour it.",
                side!.Sheet.Title
            );
        }
    }
}
