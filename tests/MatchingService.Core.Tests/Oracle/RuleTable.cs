using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>An instance with rules as full tables, read without any of the product's code. Team N is "unplaced".</summary>
internal sealed record RuleTable
{
    public const int Refused = 1_000_000;
    public const int LatePenalty = 200;
    public const int LastStage = 100;

    private readonly Case source;

    public RuleTable(Case source)
    {
        this.source = source;
        var drawn = new RankTable(source);
        TeamList = [.. drawn.TeamIds.Select(id => source.Teams.Single(team => team.Id == id))];
        People = [.. drawn.ParticipantIds.Select(id => source.Participants.Single(person => person.Id == id)).OrderBy(person => person.Late)];
        Quotas = [.. TeamList.Select(team => team.Quota.Value)];
        Held = [.. People.Select(person => Team(person.Pinned ?? person.Current))];
        Pinned = [.. People.Select(person => person.Pinned is not null)];
        CapOf = [.. TeamList.Select(team => source.Rules.Caps?.SingleOrDefault(cap => cap.Teams.Contains(team.Id)))];
        Own = [.. Participants.Select(p => Teams.Append(N).Select(t => OwnRank(p, t)).ToArray())];
        Theirs = [.. Teams.Select(t => Participants.Select(p => TheirRank(t, p)).ToArray())];
    }

    public Team[] TeamList { get; }

    public Participant[] People { get; }

    public int[] Quotas { get; init; }

    public int[] Held { get; init; }

    public bool[] Pinned { get; init; }

    public Cap?[] CapOf { get; }

    public int[][] Own { get; }

    public int[][] Theirs { get; init; }

    public int N => TeamList.Length;

    public int M => People.Length;

    public IEnumerable<int> Teams => Enumerable.Range(0, N);

    public IEnumerable<int> Participants => Enumerable.Range(0, M);

    public IReadOnlyList<Cap> Caps => source.Rules.Caps ?? [];

    public (int[] Members, int[][] Choices)[] Links =>
        [
            .. (source.Rules.Linked ?? []).Select(link =>
                (link.Participants.Select(Participant).ToArray(), link.Choices.Select(choice => choice.Select(Team).ToArray()).ToArray())
            ),
        ];

    public bool IsLinked(int p) => source.Rules.Linked?.Any(link => link.Participants.Contains(People[p].Id)) == true;

    public int Team(string? id) => id is null ? N : Array.FindIndex(TeamList, team => team.Id == id);

    public int Participant(string id) => Array.FindIndex(People, person => person.Id == id);

    public int[] TeamsOf(Cap cap) => [.. cap.Teams.Select(Team).Order()];

    public int Minimum(int t) => t == N ? 0 : TeamList[t].Minimum ?? 0;

    public bool IsUpheld(int t) => Minimum(t) > 0 && Held.Count(t) >= Minimum(t);

    public bool IsSupervised(int t) => CapOf[t]?.Sharing == CapSharing.ByRanking;

    public bool Mutual(int p, int t) => Own[p][t] < Refused && Theirs[t][p] < Refused;

    public bool MayTake(int p, int t) => Mutual(p, t) && (!Pinned[p] || Held[p] == t);

    public bool HasRoom(int[] places, int t) =>
        places.Count(t) < Quotas[t] && (CapOf[t] is not { } cap || TeamsOf(cap).Sum(u => places.Count(u)) < cap.Quota);

    public bool IsEligible(int p, int t, Pass pass) =>
        Held[p] != t == pass.ForNewcomers && (pass.Tag is null || People[p].Tags?.Contains(pass.Tag) == true);

    public Pass[] Passes(int t)
    {
        var reserves = TeamList[t].Reserves ?? [];
        List<Pass> stages =
        [
            .. reserves.Select((reserve, k) => new Pass(false, k, reserve.Seats, reserve.Tag)),
            new(false, LastStage, Quotas[t], null),
        ];
        if (source.Rules.Reserves == ReservePolicy.Additional && reserves.Count > 0)
        {
            stages.Insert(0, new Pass(false, -1, Math.Max(0, Quotas[t] - reserves.Sum(reserve => reserve.Seats)), null));
        }

        return [.. stages, .. stages.Select(stage => stage with { ForNewcomers = true })];
    }

    public string?[] ToPlaces(int[] teamOf) =>
        [.. source.Participants.Select(person => TeamList.ElementAtOrDefault(teamOf[Participant(person.Id)])?.Id)];

    public int[] FromPlaces(string?[] places) => [.. People.Select(person => Team(places[Array.IndexOf(source.Participants, person)]))];

    private static int Rank(IReadOnlyList<IReadOnlyList<string?>>? tiers, bool acceptsUnlisted, string? id) =>
        (tiers ?? []).ToList().FindIndex(tier => tier.Contains(id)) is var found and >= 0 ? found + 1
        : tiers is null || acceptsUnlisted ? (tiers?.Count ?? 0) + 1
        : Refused;

    /// <summary>As she wrote it, whatever she has declined since.</summary>
    public int WrittenRank(int p, int t)
    {
        var (person, tiers) = (People[p], People[p].Preferences);
        return Rank(
            person.DeclinedUnlisted ? tiers ?? [] : tiers,
            (person.AcceptsUnlisted && !person.DeclinedUnlisted) || Held[p] == t,
            TeamList[t].Id
        );
    }

    public bool HasDeclined(int p, int t) => People[p].Declined?.Contains(TeamList[t].Id) == true;

    /// <summary>Whether she would take an empty seat there.</summary>
    public bool Welcomes(int p, int t) =>
        People[p].TakesEmptySeat && Held[p] == N && !HasDeclined(p, t) && (Own[p][t] < Refused || !People[p].DeclinedUnlisted);

    public int[] BeforeOffers(int[] places) => [.. places.Select((t, p) => t < N && Welcomes(p, t) && !Mutual(p, t) ? N : t)];

    private int OwnRank(int p, int t)
    {
        var (tiers, afterAll) = (People[p].Preferences, (People[p].Preferences?.Count ?? 0) + 2);
        return t < N ? (HasDeclined(p, t) ? Refused : WrittenRank(p, t))
            : Held[p] < N || People[p].TakesEmptySeat ? afterAll
            : Math.Min(afterAll, Rank(tiers ?? [], false, null));
    }

    private int TheirRank(int t, int p)
    {
        var rank = Rank(TeamList[t].Preferences, TeamList[t].AcceptsUnlisted || Held[p] == t, People[p].Id);
        rank = rank < Refused && IsSupervised(t) ? Rank(CapOf[t].Preferences, CapOf[t].AcceptsUnlisted || Held[p] == t, People[p].Id) : rank;
        return rank < Refused && People[p].Late ? rank + LatePenalty : rank;
    }
}

/// <summary>One step of a team's choice. The two passes of a stage share its seats.</summary>
internal sealed record Pass(bool ForNewcomers, int Stage, int Seats, string? Tag)
{
    public bool IsLast => ForNewcomers && Stage == RuleTable.LastStage;
}
