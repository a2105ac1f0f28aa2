using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>Checks each fact of an explanation by brute force, from the request and the places alone.</summary>
internal sealed class FactDefinitions
{
    private readonly RuleTable x;
    private readonly Mechanism? mechanism;
    private readonly int[] whole;
    private readonly int[] places;
    private readonly RuleDefinitions rules;

    /// <param name="instance">With quotas.</param>
    /// <param name="result">Only its places and its mechanism are read.</param>
    public FactDefinitions(Case instance, MatchingResult result)
    {
        (x, mechanism) = (new RuleTable(instance), Mechanism.Find(result.Mechanism ?? ""));
        places = x.BeforeOffers(whole = x.FromPlaces(Case.Places(result)));
        rules = new RuleDefinitions(x, places);
    }

    /// <summary>Whom the literal mechanism drafts or keeps back.</summary>
    private bool[] Needed => field ??= FindNeeded();

    public void Check(Explanation her)
    {
        var (p, facts) = (x.Participant(her.Participant), her.Facts);
        Assert.Equal((p + 1, x.People[p].Late, mechanism?.Name), (her.Order, facts.IsLate, facts.Mechanism));
        Assert.Equal(Preferred(p).Order(), her.PassedOver.Select(passed => (passed.Rank, x.Team(passed.Team))).Order());
        Assert.Equal(her.PassedOver.Count, facts.TeamsPassedOver);
        Assert.Equal(whole[p] != places[p], facts.Basis == Basis.EmptySeat);
        Assert.Equal(her.PassedOver.Any(passed => passed.Facts.DecidedBy == DecidedBy.OwnMinimum), facts.Basis == Basis.Minimum);
        Assert.All(facts.UnavailableChoices, rank =>
            Assert.Empty(x.IsLinked(p) ? rules.LinkOf(p).Choices[rank - 1].Select(t => $"{t}") : x.People[p].Preferences[rank - 1])
        );
        CheckOwnPlace(p, her);
        foreach (var passed in her.PassedOver)
        {
            CheckGroups(p, x.Team(passed.Team), passed.Facts);
            Assert.True(IsTheCause(p, x.Team(passed.Team), passed), $"{passed.Facts.DecidedBy} did not decide {passed.Team}.");
            Assert.True(IsTrue(p, x.Team(passed.Team), passed), $"{passed.Reason} is not true of {passed.Team}.");
            Assert.All(passed.Reserves ?? [], reserve => Assert.True(reserve.Cutoff is null || x.People[p].Tags.Contains(reserve.Tag)));
        }

        Assert.Equal(
            x.Teams.Where(t => Waits(p, t))
                .Select(t => (t, x.Participants.Count(q => Waits(q, t) && (x.Theirs[t][q], q).CompareTo((x.Theirs[t][p], p)) <= 0))),
            her.WaitingLists.Select(place => (x.Team(place.Team), place.Position)).Order()
        );
    }

    private void CheckOwnPlace(int p, Explanation her)
    {
        if (x.IsLinked(p))
        {
            var (link, place) = (rules.LinkOf(p), Array.IndexOf(rules.LinkOf(p).Members, p));
            var withoutHer = Enumerable
                .Range(1, Math.Min(link.Choices.Length, OwnRank(p) - 1))
                .Where(rank => link.Choices[rank - 1][place] == x.N)
                .ToList();
            Assert.Equal(OwnRank(p) <= link.Choices.Length ? OwnRank(p) : null, her.Facts.Link.Choice);
            Assert.Equal(withoutHer.Count, her.Facts.Link.FailedWithoutHer + her.Facts.Link.ClaimedWithoutHer);
            Assert.InRange(her.Facts.Link.ClaimedWithoutHer, 0, withoutHer.Count(rank => rules.Blocks(p, rank)));
        }
        else if (whole[p] < x.N)
        {
            Assert.Equal(OwnRank(p) == RuleTable.Refused ? null : OwnRank(p), her.Rank);
            Assert.Equal(OwnRank(p) > (x.People[p].Preferences?.Count ?? 0), her.Facts.IsUnranked);
        }

        Assert.True(
            her.Facts.Basis is not (Basis.Pinned or Basis.Current) || (x.Held[p] == whole[p] && x.Pinned[p] == (her.Facts.Basis == Basis.Pinned))
        );
        Assert.True(her.Facts.Basis != Basis.Reserve || rules.Seat(whole[p])[p] is { ForNewcomers: true } pass && pass.Tag == her.Facts.Tag);
    }

    private int OwnRank(int p)
    {
        if (!x.IsLinked(p))
        {
            return whole[p] == places[p] ? x.Own[p][whole[p]] : Math.Min(x.Own[p][whole[p]], (x.People[p].Preferences?.Count ?? 0) + 1);
        }

        var (members, choices) = rules.LinkOf(p);
        var found = Array.FindIndex(choices, choice => choice.SequenceEqual(members.Select(q => places[q])));
        return found >= 0 ? found + 1
            : members.All(q => places[q] == x.N) ? choices.Length + 1
            : RuleTable.Refused;
    }

    private IEnumerable<(int Rank, int Team)> Preferred(int p)
    {
        var all = x.IsLinked(p)
            ? rules.LinkOf(p).Choices.Select((choice, k) => (k + 1, choice[Array.IndexOf(rules.LinkOf(p).Members, p)])).Where(own => own.Item2 < x.N)
            : x.Teams.Select(t =>
                (Math.Min(x.WrittenRank(p, t), x.HasDeclined(p, t) ? (x.People[p].Preferences?.Count ?? 0) + 1 : RuleTable.Refused), t)
            );
        return all.Where(own => own.Item1 < OwnRank(p));
    }

    private bool Waits(int p, int t)
    {
        if (!x.IsLinked(p))
        {
            return !x.Pinned[p] && x.Mutual(p, t) && (x.Own[p][t] < OwnRank(p) || (whole[p] == x.N && x.Own[p][t] == OwnRank(p)));
        }

        var (members, choices) = rules.LinkOf(p);
        return whole[p] == x.N
            && x.Mutual(p, t)
            && choices
                .Take(OwnRank(p) - 1)
                .Any(choice =>
                    members.Zip(choice).All(seat => seat.First == p ? seat.Second == t : whole[seat.First] == x.N || whole[seat.First] == seat.Second)
                );
    }

    private int Listed(int t, int p) => x.Theirs[t][p] - (x.People[p].Late && x.Theirs[t][p] < RuleTable.Refused ? RuleTable.LatePenalty : 0);

    private int? Round(int p, int t) =>
        mechanism == Mechanism.ImmediateAcceptance && x.Mutual(p, t)
            ? x.Teams.Where(u => x.Mutual(p, u)).OrderBy(u => x.Own[p][u]).ToList().IndexOf(t) + 1
            : null;

    private (SeatKind Kind, string? Tag) KindOf(int member, int p) =>
        member switch
        {
            _ when places[member] == x.N => (SeatKind.Offered, null),
            _ when Round(member, places[member]) < Round(p, places[member]) => (SeatKind.EarlierRound, null),
            _ when x.Held[member] == places[member] => (SeatKind.Held, null),
            _ => rules.Seat(places[member])[member].Tag is { } tag ? (SeatKind.Reserved, tag) : (SeatKind.Open, null),
        };

    private void CheckGroups(int p, int t, RefusalFacts facts)
    {
        int[] teams = facts.GroupsAreOfCap ? x.TeamsOf(x.CapOf[t]) : [t];
        var members = x.Participants.Where(q => teams.Contains(whole[q])).ToLookup(q => KindOf(q, p));
        var empty = facts.GroupsAreOfCap ? 0 : Math.Max(0, x.Quotas[t] - whole.Count(t));
        Assert.Equal((x.Quotas[t], x.CapOf[t]?.Id, x.CapOf[t]?.Quota, Round(p, t)), (facts.Seats, facts.Cap?.Id, facts.Cap?.Quota, facts.Round));
        Assert.Equal(members.Sum(kind => kind.Count()) + empty, facts.Groups.Sum(group => group.Count));
        Assert.Equal(rules.IsClosed(t), facts.Closure is not null);
        var ranks = (x.IsSupervised(t) ? x.CapOf[t].Preferences : x.TeamList[t].Preferences) is not null;
        Assert.Equal(ranks && x.Mutual(p, t) ? Listed(t, p) : null, facts.ListedRank);
        foreach (var group in facts.Groups)
        {
            int[] takers = [.. members[(group.Kind, group.Tag)].OrderBy(q => x.Theirs[whole[q]][q])];
            var isOpenToHer = group.Kind == SeatKind.Open || (group.Kind == SeatKind.Reserved && x.People[p].Tags.Contains(group.Tag));
            Assert.Equal(group.Kind == SeatKind.Empty ? empty : takers.Length, group.Count);
            Assert.True(
                group.Considered ? isOpenToHer && x.MayTake(p, t) : !isOpenToHer || facts.DecidedBy is not (DecidedBy.Seats or DecidedBy.Cap)
            );
            if (group.Considered && takers.LastOrDefault(p) != p && mechanism != Mechanism.MostPlaced)
            {
                CheckStanding(p, t, group, takers, ranks);
            }
            else
            {
                Assert.Equal((null, null, null, null), (group.Standing, group.LastRank, group.TieBreak, group.LastOrder));
            }
        }
    }

    private void CheckStanding(int p, int t, SeatGroup group, int[] takers, bool ranks)
    {
        var (last, own) = (takers[^1], x.Theirs[t][p]);
        var expected = x.Theirs[whole[last]][last] switch
        {
            var rank when rank > own => Standing.LastBelow,
            var rank when rank == own => Standing.LastLevel,
            _ when takers.All(q => Listed(whole[q], q) < Listed(t, p)) => Standing.AllRankedAbove,
            _ => takers.Any(q => x.People[q].Late) ? Standing.OnTimeOrRankedAbove : Standing.AllOnTime,
        };
        Assert.Equal(expected, group.Standing);
        Assert.True(expected is not (Standing.AllOnTime or Standing.OnTimeOrRankedAbove) || x.People[p].Late);
        Assert.Equal(
            (expected, ranks) switch
            {
                (Standing.AllRankedAbove, true) => takers.Max(q => Listed(whole[q], q)),
                (Standing.LastLevel, true) => Listed(t, p),
                _ => (int?)null,
            },
            group.LastRank
        );
        Assert.Equal(expected == Standing.LastLevel, group.TieBreak is not null);
        Assert.Equal(group.TieBreak is TieBreak.ByOrder or TieBreak.AgreesWithOrder ? last + 1 : null, group.LastOrder);
        Assert.True(group.LastOrder is null || last < p);
        Assert.True(group.TieBreak != TieBreak.NotByOrder || last > p || mechanism == Mechanism.LargestStable);
        Assert.True(group.TieBreak != TieBreak.ByOrder || (mechanism is not null && x.Links is [] && !Needed[p]));
    }

    private bool IsTheCause(int p, int t, PassedOver passed)
    {
        var (facts, isCapFull) = (passed.Facts, places.Count(t) < x.Quotas[t] && !x.HasRoom(places, t));
        var lostEach = facts.Groups.All(group =>
            group.Standing != Standing.LastBelow && (group.TieBreak != TieBreak.NotByOrder || mechanism is null)
        );
        return facts.DecidedBy switch
        {
            DecidedBy.Reply => x.HasDeclined(p, t),
            DecidedBy.Pin => x.Pinned[p],
            DecidedBy.TeamList => !Accepts(x.TeamList[t].Preferences, x.TeamList[t].AcceptsUnlisted, p),
            DecidedBy.CapList => x.IsSupervised(t) && !Accepts(x.CapOf[t].Preferences, x.CapOf[t].AcceptsUnlisted, p),
            DecidedBy.NoSeats => x.Quotas[t] == 0,
            DecidedBy.Closure => rules.IsClosed(t) && facts.Closure.Needed == x.Minimum(t),
            DecidedBy.OwnMinimum => rules.IsAtMinimum(places[p]) && IsKeptByMinimum(p, t),
            DecidedBy.Seats => places.Count(t) >= x.Quotas[t] && lostEach && !rules.Claims(p, t).Any(),
            DecidedBy.Cap => isCapFull && lostEach && !rules.Claims(p, t).Any(),
            DecidedBy.Mechanism => mechanism?.Guarantees(Setting.Quota).Contains("stable") == false
                || mechanism == Mechanism.LargestStable
                || (mechanism is not null && x.Links is not []),
            DecidedBy.Nothing when facts.Claim is { } ground => (mechanism is null || x.IsLinked(p)) && IsGround(p, t, ground, facts),
            _ => ObstacleTo(p, passed.Rank) == facts.DecidedBy,
        };
    }

    private bool IsTrue(int p, int t, PassedOver passed)
    {
        var (groups, members) = (passed.Facts.Groups, x.Participants.Where(q => places[q] == t).ToList());
        return passed.Reason switch
        {
            PassedOverReason.FilledByHigherRanked => members.TrueForAll(q => x.Theirs[t][q] < x.Theirs[t][p]),
            PassedOverReason.LostTieBreak => members.Exists(q => x.Theirs[t][q] == x.Theirs[t][p] && Round(q, t) == Round(p, t) && x.Held[q] != t),
            PassedOverReason.FilledInEarlierRound => members.Exists(q => x.Theirs[t][q] == x.Theirs[t][p] && Round(q, t) < Round(p, t)),
            PassedOverReason.Late => x.People[p].Late && !members.Exists(q => x.People[q].Late) && members.Exists(q => Listed(t, q) >= Listed(t, p)),
            PassedOverReason.SeatsHeld => groups.Any(group => group.Kind == SeatKind.Held),
            PassedOverReason.SeatsReserved => groups.Any(group => group is { Kind: SeatKind.Reserved, Considered: false }),
            PassedOverReason.CapFull => members.Count < x.Quotas[t] && !x.HasRoom(places, t),
            PassedOverReason.JustifiedClaim => passed.Facts.Claim is { } ground ? IsGround(p, t, ground, passed.Facts) : rules.Blocks(p, passed.Rank),
            _ => passed.Facts.DecidedBy is not (DecidedBy.Seats or DecidedBy.Cap or DecidedBy.Mechanism or DecidedBy.Nothing),
        };
    }

    private bool Accepts(IReadOnlyList<IReadOnlyList<string?>>? tiers, bool acceptsUnlisted, int p) =>
        tiers is null || acceptsUnlisted || tiers.Any(tier => tier.Contains(x.People[p].Id));

    private bool IsGround(int p, int t, ClaimGround ground, RefusalFacts facts)
    {
        int[] teams = facts.GroupsAreOfCap ? x.TeamsOf(x.CapOf[t]) : [t];
        var newcomers = x.Participants.Where(q => teams.Contains(places[q]) && x.Held[q] != places[q]);
        return ground switch
        {
            ClaimGround.HeldPlace => x.Held[p] == t,
            ClaimGround.FreeSeat or ClaimGround.EvenShare => x.Mutual(p, t) && x.HasRoom(places, t),
            ClaimGround.MoveWithinCap => places.Count(t) < x.Quotas[t] && x.TeamsOf(x.CapOf[t]).Contains(places[p]),
            ClaimGround.MissedTurn => places.Count(t) < x.Quotas[t] && rules.Claims(p, t).Contains("nonWasteful"),
            ClaimGround.Reserve => x.People[p].Tags.Contains(facts.ClaimedTag) && rules.Claims(p, t).Contains("reservesRespected"),
            _ => newcomers.Any(q => x.Theirs[places[q]][q] > x.Theirs[t][p]),
        };
    }

    private bool IsKeptByMinimum(int p, int t) =>
        mechanism switch
        {
            null => rules.Claims(p, t).Any(),
            _ when mechanism == Mechanism.MostPlaced => x.HasRoom([.. places.Select((own, q) => q == p ? x.N : own)], t),
            _ => Needed[p],
        };

    private bool[] FindNeeded()
    {
        var last = x;
        if (x.Teams.Any(t => x.Minimum(t) > 0) && mechanism != Mechanism.MostPlaced)
        {
            LiteralRules.Solve(x, table =>
                mechanism == Mechanism.TwoSidedFair ? LiteralRules.TwoSidedFair(last = table) : LiteralRules.DeferredAcceptance(last = table)
            );
        }

        return [.. x.Participants.Select(p => last.Pinned[p] && !x.Pinned[p])];
    }

    /// <summary>Null where her own seat failed.</summary>
    private DecidedBy? ObstacleTo(int p, int rank)
    {
        var (members, choice) = (rules.LinkOf(p).Members, rules.LinkOf(p).Choices[rank - 1]);
        int TeamOf(int q) => choice[Array.IndexOf(members, q)];
        int[] Asking(int t) => Array.FindAll(members, q => TeamOf(q) == t);
        bool IsKeptAlone(int q) => TeamOf(q) == x.N || rules.WouldKeep(TeamOf(q), members, [q]);
        bool JumpsTheQueue(int q)
        {
            var t = TeamOf(q);
            var waiting = x.Participants.Where(other =>
                t < x.N
                && !x.IsLinked(other)
                && !x.Pinned[other]
                && x.Held[other] != t
                && x.Mutual(other, t)
                && x.Own[other][t] < x.Own[other][places[other]]
            );
            return t < x.N
                && places[q] != t
                && members.Any(other => places[other] == t && TeamOf(other) != t)
                && !rules.Claims(q, t).Any()
                && rules.Keeps(t, members, Asking(t)).Contains(q)
                && !rules.Keeps(t, members, [.. Asking(t), .. waiting]).Contains(q);
        }

        return p switch
        {
            _ when !IsKeptAlone(p) && places[p] != TeamOf(p) => null,
            _ when JumpsTheQueue(p) => DecidedBy.WaitingList,
            _ when !members.Except([p]).All(IsKeptAlone) => DecidedBy.Partner,
            _ when !rules.WouldKeep(TeamOf(p), members, Asking(TeamOf(p))) => DecidedBy.RoomForAll,
            _ => rules.Blocks(p, rank) && !members.Any(JumpsTheQueue) ? DecidedBy.Nothing : DecidedBy.Partner,
        };
    }
}
