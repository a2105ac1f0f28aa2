namespace MatchingService.Core.Tests.Oracle;

/// <summary>Each property under rules, by brute force.</summary>
internal sealed class RuleDefinitions(RuleTable x, int[] whole)
{
    private readonly int[] places = x.BeforeOffers(whole);

    public bool IsFeasible => WithinQuotas(whole) && WithinCaps(whole) && IsRational(places) && PlacesKept;

    public bool IsStable => IsFeasible && !Wishes.Any(wish => Claims(wish.P, wish.T).Any()) && !ALinkBlocks;

    private bool ALinkBlocks => x.Links.Any(link => Enumerable.Range(1, link.Choices.Length).Any(rank => Blocks(link.Members[0], rank)));

    private bool PlacesKept =>
        x.Participants.All(p => x.Held[p] == x.N || places[p] == x.Held[p] || (!x.Pinned[p] && x.Own[p][places[p]] <= x.Own[p][x.Held[p]]));

    private IEnumerable<(int P, int T)> Wishes =>
        from p in x.Participants
        from t in x.Teams
        where !x.Pinned[p] && !x.IsLinked(p) && x.Own[p][t] < x.Own[p][places[p]] && x.Mutual(p, t) && !IsAtMinimum(places[p])
        select (p, t);

    private int[] OpenTeams => [.. x.Teams.Where(t => !IsClosed(t) && !IsAtMinimum(t))];

    private int[] Free =>
        [.. x.Participants.Where(p => !x.IsLinked(p) && (places[p] == x.N || (OpenTeams.Contains(places[p]) && Seat(places[p])[p].IsLast)))];

    public Dictionary<string, bool?> Verdicts()
    {
        bool? Judged(Func<bool> test) => IsFeasible ? test() : null;
        var failed = IsFeasible ? Wishes.SelectMany(wish => Claims(wish.P, wish.T)).ToHashSet() : [];
        var isRanked = x.Caps.Any(cap => cap.Preferences is not null);
        (string Name, bool IsReported, bool? Holds)[] all =
        [
            ("withinQuotas", true, WithinQuotas(whole)),
            ("withinCaps", x.Caps.Count > 0, WithinCaps(whole)),
            ("individuallyRational", true, IsRational(places)),
            ("placesKept", x.Held.Any(t => t < x.N), PlacesKept),
            (
                "minimumsMet",
                x.Teams.Any(t => x.Minimum(t) > 0),
                x.Teams.All(t => whole.Count(t) >= x.Minimum(t) || (x.TeamList[t].Optional && !whole.Contains(t)))
            ),
            (
                "closuresJustified",
                x.TeamList.Any(team => team.Optional),
                Judged(() => x.Teams.Where(IsClosed).All(t => Wishes.Count(wish => wish.T == t) < x.Minimum(t)))
            ),
            ("participantJustifiedEnvyFree", true, Judged(() => !failed.Contains("participantJustifiedEnvyFree"))),
            ("reservesRespected", x.TeamList.Any(team => team.Reserves?.Count > 0), Judged(() => !failed.Contains("reservesRespected"))),
            ("nonWasteful", true, Judged(() => !failed.Contains("nonWasteful"))),
            ("linkedStable", x.Links.Length > 0, Judged(() => !ALinkBlocks)),
            ("emptySeatsOffered", x.People.Any(person => person.TakesEmptySeat), !x.Participants.Any(p => x.Teams.Any(t => IsLeftBeside(p, t)))),
            ("stable", true, IsStable),
            ("teamJustifiedSdEf1", true, Judged(() => !EnviousPairs().Any())),
            ("swapStable", true, isRanked ? null : Judged(() => !Swaps().Any(Improves))),
            ("paretoOptimal", true, isRanked ? null : Judged(() => !Rearrangements(Free, places).Any(Improves))),
        ];
        return all.Where(property => property.IsReported).ToDictionary(property => property.Name, property => property.Holds);
    }

    /// <summary>The properties that fail because she prefers this team, which accepts her.</summary>
    public IEnumerable<string> Claims(int p, int t) =>
        IsClosed(t) ? []
        : x.IsSupervised(t) ? ClaimsOnSupervisor(p, t)
        : ClaimsOnTeam(p, t);

    public (int[] Members, int[][] Choices) LinkOf(int p) => x.Links.Single(link => link.Members.Contains(p));

    public bool HasAChoiceOfHerLink(int p) => LinkOf(p).Choices.Any(LinkOf(p).Members.Select(q => places[q]).SequenceEqual);

    /// <summary>Whether her link prefers its choice of that rank, and would be kept in it.</summary>
    public bool Blocks(int p, int rank)
    {
        var (members, choices) = LinkOf(p);
        var choice = choices[rank - 1];
        return !choices[..rank].Any(members.Select(q => places[q]).SequenceEqual)
            && choice.Where(t => t < x.N).All(t => WouldKeep(t, members, [.. members.Where((_, k) => choice[k] == t)]));
    }

    public bool WouldKeep(int t, int[] linked, int[] asking) => asking.All(p => x.Mutual(p, t)) && asking.All(Keeps(t, linked, asking).Contains);

    /// <summary>Whom the team would keep, if the linked left it and these asked.</summary>
    public HashSet<int> Keeps(int t, int[] linked, int[] asking) => [.. Seat(t, Members(places, t).Except(linked).Concat(asking), x.Quotas[t]).Keys];

    public bool IsLeftBeside(int p, int t) => whole[p] == x.N && x.Welcomes(p, t) && x.HasRoom(whole, t) && (!IsClosed(t) || whole.Contains(t));

    public bool IsClosed(int t) => x.TeamList[t].Optional && x.Minimum(t) > 1 && !places.Contains(t);

    public bool IsAtMinimum(int t) => t < x.N && (!x.TeamList[t].Optional || x.IsUpheld(t)) && places.Contains(t) && places.Count(t) <= x.Minimum(t);

    /// <summary>Which pass takes each of the team's members.</summary>
    public Dictionary<int, Pass> Seat(int t) => Seat(t, Members(places, t), int.MaxValue);

    public IEnumerable<(int, int)> EnviousPairs()
    {
        var (teams, free) = (Array.FindAll(OpenTeams, t => !x.IsSupervised(t)), Free);
        var pairs =
            from i in teams
            from j in teams
            let own = Array.FindAll(free, p => places[p] == i)
            let rivals = free.Where(p => places[p] == j && x.Mutual(p, i) && x.Own[p][i] <= x.Own[p][j]).OrderBy(p => x.Theirs[i][p])
            let seats = own.Length + (x.HasRoom(places, i) ? x.Quotas[i] - places.Count(i) : 0)
            where i != j && !Dominates(i, own, rivals.Take(seats).Skip(1))
            select (i, j);
        return pairs;
    }

    public bool Improves(int[] moved)
    {
        int[] changes =
        [
            .. x.Participants.Select(p => x.Own[p][places[p]] - x.Own[p][moved[p]]),
            .. x.Caps.Where(cap => cap.Sharing == CapSharing.ByRanking).Select(cap => x.TeamsOf(cap).Sum(t => moved.Count(t) - places.Count(t))),
            .. x
                .Teams.Where(t => !x.IsSupervised(t))
                .Select(t =>
                    !Dominates(t, Members(moved, t), Members(places, t)) ? -1
                    : Dominates(t, Members(places, t), Members(moved, t)) ? 0
                    : 1
                ),
        ];
        return changes.Min() >= 0 && changes.Max() > 0 && WithinQuotas(moved) && WithinCaps(moved) && IsRational(moved);
    }

    private Dictionary<int, Pass> Seat(int t, IEnumerable<int> applicants, int most)
    {
        var kept = new Dictionary<int, Pass>();
        foreach (var pass in x.Passes(t))
        {
            bool HasSeat(int p) =>
                x.IsEligible(p, t, pass)
                && kept.Count < most
                && (pass.Stage == RuleTable.LastStage || kept.Values.Count(other => other.Stage == pass.Stage) < pass.Seats);
            foreach (var p in applicants.OrderBy(p => (x.Theirs[t][p], places[p] != t, p)).Where(HasSeat))
            {
                kept.TryAdd(p, pass);
            }
        }

        return kept;
    }

    private IEnumerable<string> ClaimsOnSupervisor(int p, int t)
    {
        int[] among = places.Count(t) < x.Quotas[t] ? x.TeamsOf(x.CapOf[t]) : [t];
        var rivals = x.Participants.Where(q => among.Contains(places[q]) && x.Held[q] != places[q]).ToList();
        if (x.HasRoom(places, t) || rivals.Contains(p))
        {
            yield return "nonWasteful";
        }

        if (rivals.Exists(q => q != p && x.Theirs[t][p] < x.Theirs[places[q]][q]))
        {
            yield return "participantJustifiedEnvyFree";
        }
    }

    private IEnumerable<string> ClaimsOnTeam(int p, int t)
    {
        var (kept, passes) = (Seat(t), x.Passes(t));
        foreach (var (k, pass) in passes.Index().Where(pass => x.IsEligible(p, t, pass.Item)))
        {
            var wentOn = kept.Values.Count(other => other.Stage == pass.Stage) < pass.Seats && kept.Values.Any(passes[(k + 1)..].Contains);
            if (wentOn || kept.Any(member => member.Value == pass && x.Theirs[t][p] < x.Theirs[t][member.Key]))
            {
                yield return pass.Tag is null ? "participantJustifiedEnvyFree" : "reservesRespected";
            }
        }

        int Picks(int u) => Seat(u).Values.Count(pass => pass.IsLast);
        if (x.HasRoom(places, t) || (x.CapOf[t] is { } cap && places.Count(t) < x.Quotas[t] && x.TeamsOf(cap).Any(u => Picks(u) >= Picks(t) + 2)))
        {
            yield return "nonWasteful";
        }
    }

    private IEnumerable<int[]> Swaps()
    {
        var placed = Array.FindAll(Free, p => places[p] < x.N);
        int[] Swapped(int p, int q) =>
            [
                .. places.Select(
                    (t, r) =>
                        r == p ? places[q]
                        : r == q ? places[p]
                        : t
                ),
            ];
        return placed.SelectMany(_ => placed, Swapped);
    }

    private IEnumerable<int[]> Rearrangements(int[] movers, int[] soFar) =>
        movers is not [var p, .. var others]
            ? [soFar]
            : OpenTeams
                .Append(x.N)
                .Where(t => x.Own[p][t] <= x.Own[p][places[p]])
                .SelectMany(t => Rearrangements(others, [.. soFar[..p], t, .. soFar[(p + 1)..]]));

    private IEnumerable<int> Members(int[] allocation, int t) => x.Participants.Where(p => allocation[p] == t);

    private bool Dominates(int t, IEnumerable<int> own, IEnumerable<int> other) =>
        own.Count() >= other.Count()
        && own.Select(p => x.Theirs[t][p]).Order().Zip(other.Select(p => x.Theirs[t][p]).Order()).All(pair => pair.First <= pair.Second);

    private bool WithinQuotas(int[] allocation) => x.Teams.All(t => allocation.Count(t) <= x.Quotas[t]);

    private bool WithinCaps(int[] allocation) => x.Caps.All(cap => x.TeamsOf(cap).Sum(t => allocation.Count(t)) <= cap.Quota);

    private bool IsRational(int[] allocation) =>
        x.Participants.All(p => allocation[p] == x.N || x.Mutual(p, allocation[p]))
        && x.Links.All(link =>
            link.Members.All(p => allocation[p] == x.N) || link.Choices.Any(link.Members.Select(p => allocation[p]).SequenceEqual)
        );
}
