using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Those who got seats in the same way.</summary>
/// <param name="Kind">Which way.</param>
/// <param name="Tag">For reserved seats, whom they are for; otherwise <see cref="RuleBook.None"/>.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Last">The worst of them by rank and then order, or <see cref="Intake.Nobody"/>.</param>
/// <param name="LastOnTime">Likewise, among those who are not late.</param>
internal readonly record struct Takers(SeatKind Kind, int Tag, int Count = 0, int Last = Intake.Nobody, int LastOnTime = Intake.Nobody);

/// <summary>Sorts the members of a team or cap by how they got their seats. Each is done when it is first asked for, from any thread.</summary>
/// <param name="review">Only the match itself counts, without the seats that were offered after it.</param>
/// <param name="goesByRounds">Whether immediate acceptance made it.</param>
internal sealed class SeatTakers(Review review, bool goesByRounds)
{
    private readonly Allocation allocation = review.Allocation.BeforeOffers;
    private readonly RuleBook? rules = review.Allocation.Instance.Rules;
    private readonly Takers[]?[] ofTeam = new Takers[review.Allocation.Instance.Teams.Count][];
    private readonly Takers[]?[] ofCap = new Takers[review.Allocation.Instance.Caps.Count][];
    private readonly (int Round, Takers Takers)[]?[] ofRounds = new (int, Takers)[goesByRounds ? review.Allocation.Instance.Teams.Count : 0][];

    /// <summary>As she met them. Some may be of nobody.</summary>
    public Takers[] At(int team, int participant) =>
        RoundOf(participant, team) is { } round ? AroundRound(team, round) : ofTeam[team] ??= Sort([team]);

    public Takers[] InCap(int cap) => ofCap[cap] ??= Sort(rules!.Caps[cap].Teams);

    /// <summary>Under immediate acceptance, round k is for her k-th team that accepts her. Null when she never applies there.</summary>
    public int? RoundOf(int participant, int team)
    {
        var lists = allocation.Instance.ParticipantLists;
        if (
            !goesByRounds
            || lists.EntryFor(participant, team) is not (>= 0 and var entry)
            || lists.RankByOther[entry] == PreferenceLists.Unacceptable
        )
        {
            return null;
        }

        var soFar = lists.RankByOther.AsSpan(lists.Start[participant]..(entry + 1));
        return soFar.Length - soFar.Count(PreferenceLists.Unacceptable);
    }

    private Takers[] Sort(int[] teams)
    {
        var reserved = teams.SelectMany(team => rules?.Reserves[team] ?? []).Where(reserve => reserve.Seats > 0).DistinctBy(reserve => reserve.Tag);
        Takers[] all =
        [
            new(SeatKind.Held, RuleBook.None),
            .. reserved.Select(reserve => new Takers(SeatKind.Reserved, reserve.Tag)),
            new(SeatKind.Open, RuleBook.None),
        ];
        foreach (var member in teams.SelectMany(team => allocation.Members(team).ToArray()))
        {
            var tag = rules is null ? RuleBook.None : review.Intake.TagOfSeat(member);
            var index = rules is not null && review.Intake.IsInHeldPlace(member) ? 0 : Array.FindLastIndex(all, takers => takers.Tag == tag);
            all[index] = With(all[index], member);
        }

        return all;
    }

    private Takers[] AroundRound(int team, int herRound)
    {
        ofRounds[team] ??=
        [
            .. allocation
                .Members(team)
                .ToArray()
                .AggregateBy(member => RoundOf(member, team) ?? 0, new Takers(SeatKind.Open, RuleBook.None), With)
                .Select(round => (round.Key, round.Value)),
        ];
        Takers[] both = [new(SeatKind.EarlierRound, RuleBook.None), new(SeatKind.Open, RuleBook.None)];
        foreach (var (round, takers) in ofRounds[team]!)
        {
            ref var own = ref both[round < herRound ? 0 : 1];
            own = With(own, takers.Last) with { Count = own.Count + takers.Count };
        }

        return both;
    }

    private Takers With(Takers takers, int member) =>
        takers with
        {
            Count = takers.Count + 1,
            Last = allocation.Worse(takers.Last, member),
            LastOnTime = rules?.IsLate(member) == true ? takers.LastOnTime : allocation.Worse(takers.LastOnTime, member),
        };
}
