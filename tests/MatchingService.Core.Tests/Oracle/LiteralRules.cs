using System.Numerics;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>The mechanisms under rules, as they are defined: real slots, a fresh optimum in every round, and a fresh solve after every change.</summary>
internal static class LiteralRules
{
    public static int[] Solve(RuleTable x, Func<RuleTable, int[]> mechanism)
    {
        var places = WithClosures(x, mechanism);
        int[] keptBack =
        [
            .. from t in x.Teams
            where x.IsUpheld(t) && (places.Contains(t) || !x.TeamList[t].Optional)
            from p in x.Participants.Where(p => x.Held[p] == t && places[p] != t).TakeLast(x.Minimum(t) - places.Count(t))
            select p,
        ];
        return keptBack.Length == 0 ? places : Solve(x with { Pinned = [.. x.Pinned.Select((was, p) => was || keptBack.Contains(p))] }, mechanism);
    }

    public static int[] WithEmptySeatsOffered(RuleTable x, int[] matched)
    {
        int[] places = [.. matched];
        bool Runs(int t) => !x.TeamList[t].Optional || x.Minimum(t) <= 1 || places.Contains(t);
        bool IsShort(int t) => places.Count(t) < x.Minimum(t) && (places.Contains(t) || !x.TeamList[t].Optional);
        foreach (var p in x.Participants.Where(p => matched[p] == x.N))
        {
            var lastTier = x.People[p].Preferences?.Count ?? 0;
            places[p] = x
                .Teams.Where(t => x.Welcomes(p, t) && x.HasRoom(places, t) && Runs(t))
                .OrderBy(t => x.Own[p][t] <= lastTier ? (x.Own[p][t], false) : (lastTier + 1, !IsShort(t)))
                .FirstOrDefault(x.N);
        }

        return places;
    }

    private static int[] WithClosures(RuleTable table, Func<RuleTable, int[]> mechanism)
    {
        while (true)
        {
            var places = mechanism(table);
            places = Short(table, places).Any() ? places : WithDrafts(table, mechanism, places);
            if (!Short(table, places).Any())
            {
                return places;
            }

            var closed = Short(table, places).MinBy(t => ((decimal)places.Count(t) / table.Minimum(t), -t));
            table = table with
            {
                Theirs = [.. table.Theirs.Select((ranks, t) => t == closed ? Array.ConvertAll(ranks, _ => RuleTable.Refused) : ranks)],
            };
        }
    }

    public static int[] TwoSidedFair(RuleTable x)
    {
        var slots = Slots(x);
        var network = new Network();

        // The criteria are the digits of one weight: held places under a supervisor, each slot, each participant's tier, her team.
        var (worst, bits) = (300 * (x.M + 1), 15);
        BigInteger Digit(int value, int place) => (BigInteger)value << (bits * place);
        BigInteger ForSlot(int k, int value) => Digit(value, (2 * x.M) + slots.Length - k);
        var offers = x.Participants.Select(p => (Participant: p, Team: x.N, Node: (object)"sink", Gain: BigInteger.Zero)).ToList();
        foreach (var t in x.Teams)
        {
            network.Add(("team", t), (object)x.CapOf[t] ?? "sink", x.Quotas[t], 0);
            Array.ForEach(x.Passes(t)[..(x.Passes(t).Length / 2)], pass => network.Add((t, pass.Stage), ("team", t), pass.Seats, 0));
            offers.AddRange(
                x.Participants.Where(p => x.IsSupervised(t) && x.MayTake(p, t))
                    .Select(p => (p, t, (object)("team", t), ForSlot(-1, x.Held[p] == t ? 1 : 0)))
            );
        }

        foreach (var cap in x.Caps.Where(cap => cap.Sharing == CapSharing.ByTurns))
        {
            network.Add(cap, "sink", cap.Quota, 0);
        }

        foreach (var (k, (pass, _, t)) in slots.Index())
        {
            network.Add(
                x.IsSupervised(t) ? x.CapOf[t] : ("slot", k),
                x.IsSupervised(t) ? "sink" : (t, pass.Stage),
                1,
                x.IsSupervised(t) ? ForSlot(k, 1) : 0
            );
            offers.AddRange(
                x.Participants.Where(p => !x.IsSupervised(t) && x.MayTake(p, t) && x.IsEligible(p, t, pass))
                    .Select(p => (p, t, (object)("slot", k), ForSlot(k, worst - (x.Theirs[t][p] * (x.M + 1)) - (pass.IsLast ? 0 : p))))
            );
        }

        var (reach, places) = (new int[x.M], new int?[x.M]);
        while (places.Contains(null))
        {
            var round = network.Copy();
            foreach (var p in x.Participants)
            {
                reach[p] = places[p] is null ? x.Own[p].Where(rank => rank > reach[p]).Min() : reach[p];
                round.Add("source", p, 1, 0);
            }

            var opened = offers
                .Where(offer => x.Own[offer.Participant][offer.Team] <= reach[offer.Participant])
                .Select(offer =>
                    (
                        offer.Participant,
                        offer.Team,
                        Arc: round.Add(
                            offer.Participant,
                            offer.Node,
                            1,
                            offer.Gain
                                + Digit(300 - x.Own[offer.Participant][offer.Team], (2 * x.M) - offer.Participant)
                                + Digit(300 - offer.Team, x.M - offer.Participant)
                        )
                    )
                )
                .ToList();
            round.SendHeaviestFlow();
            Array.Clear(places);
            opened.FindAll(offer => round.Carries(offer.Arc)).ForEach(offer => places[offer.Participant] = offer.Team);
        }

        return Array.ConvertAll(places, team => team.Value);
    }

    public static int[] DeferredAcceptance(RuleTable x)
    {
        var lists = x
            .Participants.Select(p => new Queue<int>(x.Teams.Where(t => x.MayTake(p, t)).OrderBy(t => (x.Own[p][t], t != x.Held[p])).Append(x.N)))
            .ToArray();
        var slots = Slots(x);
        while (true)
        {
            var (wishes, places) = (Array.ConvertAll(lists, list => list.Peek()), Array.ConvertAll(lists, _ => x.N));
            var taken = new List<(int, int)>();
            foreach (var (pass, _, t) in slots.Where(slot => taken.Count(stage => stage == (slot.Team, slot.Pass.Stage)) < slot.Pass.Seats))
            {
                bool IsCandidate(int p) => x.IsSupervised(t) ? x.TeamsOf(x.CapOf[t]).Contains(wishes[p]) : wishes[p] == t && x.IsEligible(p, t, pass);
                var free = x.Participants.Where(p => places[p] == x.N && IsCandidate(p) && x.HasRoom(places, wishes[p]));
                foreach (var p in free.OrderBy(p => (x.Held[p] != wishes[p], x.Theirs[wishes[p]][p])).Take(1))
                {
                    places[p] = wishes[p];
                    taken.Add((t, pass.Stage));
                }
            }

            if (places.SequenceEqual(wishes))
            {
                return places;
            }

            x.Participants.Where(p => places[p] != wishes[p]).ToList().ForEach(p => lists[p].Dequeue());
        }
    }

    private static IEnumerable<int> Short(RuleTable x, int[] places) =>
        x.Teams.Where(t => x.TeamList[t].Optional && places.Contains(t) && places.Count(t) < x.Minimum(t) && !x.Held.Contains(t));

    private static int[] WithDrafts(RuleTable x, Func<RuleTable, int[]> mechanism, int[] places)
    {
        var next = x with { Quotas = [.. x.Quotas], Held = [.. x.Held], Pinned = [.. x.Pinned] };
        int[] moved = [.. places];
        foreach (
            var p in x.Participants.Reverse().Where(p => x.Held[p] == x.N && (places[p] == x.N || moved.Count(places[p]) > x.Minimum(places[p])))
        )
        {
            foreach (
                var t in x
                    .Teams.Where(t => !x.TeamList[t].Optional && moved.Count(t) < x.Minimum(t) && x.Mutual(p, t))
                    .OrderBy(t => x.Own[p][t])
                    .Take(1)
            )
            {
                (moved[p], next.Held[p], next.Pinned[p], next.Quotas[t]) = (t, t, true, x.Minimum(t));
            }
        }

        return moved.SequenceEqual(places) ? places : WithDrafts(next, mechanism, mechanism(next));
    }

    /// <summary>In the order of picking. A cap shared by ranking picks in the name of its earliest team.</summary>
    private static (Pass Pass, int Turn, int Team)[] Slots(RuleTable x) =>
        [
            .. from t in x.Teams
            where !x.IsSupervised(t) || x.TeamsOf(x.CapOf[t])[0] == t
            from pass in x.IsSupervised(t) ? [new Pass(true, RuleTable.LastStage, x.CapOf[t].Quota, null)] : x.Passes(t)
            from turn in Enumerable.Range(0, Math.Min(pass.Seats, x.Participants.Count(p => x.IsSupervised(t) || x.IsEligible(p, t, pass))))
            orderby pass.ForNewcomers, pass.Stage, turn, t
            select (pass, turn, t),
        ];
}
