using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Certificates.Picks;

/// <summary>
/// One pick as an ordinary allocation, worked out from feasible timetables alone. It shares no code with the draft, on
/// purpose. No check goes by the order, so everyone stays in that of the whole instance.
/// </summary>
internal sealed class RebuiltPick
{
    private readonly Timetables timetables;
    private readonly Instance whole;
    private readonly int pick;
    private readonly InstanceDraft market;
    private readonly Occupancy occupancy;
    private readonly int[] taken;

    public RebuiltPick(Timetables timetables, int pick)
    {
        (this.timetables, whole, this.pick) = (timetables, timetables.Instance, pick);
        (market, occupancy) = (new(whole), new(timetables.Book));
        taken = [.. Enumerable.Range(0, whole.Teams.Count).Select(team => timetables.In(team).Count(IsEarlier))];
        People = [.. Enumerable.Range(0, whole.Participants.Count).Where(TakesPart)];
    }

    /// <summary>For each of its participants, her index in the whole instance.</summary>
    public int[] People { get; }

    /// <summary>Who would have had a closed team in this pick, rather than what she got.</summary>
    public List<(int Team, int Participant)> WishesAtClosed { get; } = [];

    /// <summary>Call it once, and only if anyone takes part.</summary>
    public Allocation ToAllocation()
    {
        var late = market.Participants.PlainFields.Single(field => field.Key == Field.Late);
        foreach (var person in People)
        {
            var party = WithWhatFits(person);
            market.Participants.Set(ref party, late, whole.Rules!.IsLate(person) ? true : null);
            market.Participants.Parties.Add(party);
        }

        AddRankers(market.Teams, whole.Teams, whole.RankedTeamLists, team => whole.Seats[team] - taken[team]);
        AddRankers(market.Caps, whole.Caps, whole.Rules!.CapLists, cap =>
            whole.Rules.Caps[cap].Quota - whole.Rules.Caps[cap].Teams.Sum(team => taken[team])
        );
        return new(Instance.FromChecked(market), Array.ConvertAll(People, person => PlaceOf(person)?.Team ?? Allocation.Unplaced));
    }

    private bool IsEarlier(Place place) => place.IsPinned || place.Pick < pick;

    private bool TakesPart(int person) =>
        whole.Rules!.HeldBy(person).Length < pick && Math.Min(timetables.Of(person).Count, pick - 1) < whole.Places!.Wanted[person];

    private Place? PlaceOf(int person) => timetables.Of(person) is var own && own.Count >= pick ? own[pick - 1] : null;

    private PartyDraft WithWhatFits(int person)
    {
        var (lists, kept) = (whole.ParticipantLists, market.Participants.Entries);
        var got = PlaceOf(person)?.Rank ?? lists.NullRank(person);
        occupancy.Clear();
        foreach (var place in timetables.Of(person).AsSpan()[..Math.Min(pick - 1, timetables.Of(person).Count)])
        {
            occupancy.Take(place.Team);
        }

        // No check looks at a team that she likes less than what she got, nor at one that has no seat in this pick.
        for (var entry = lists.Start[person]; entry < lists.Start[person + 1] && lists.Rank[entry] <= got; entry++)
        {
            var team = lists.Other[entry];
            if (occupancy.ObstacleTo(team) is not null)
            {
                continue;
            }

            if (!timetables.IsClosed(team) && taken[team] < whole.Seats[team])
            {
                kept.Add(new ListEntry(whole.Teams.SymbolOf[team], lists.Rank[entry], isNested: false));
            }
            else if (timetables.IsClosed(team) && lists.Rank[entry] < got && lists.RankByOther[entry] != PreferenceLists.Unacceptable)
            {
                WishesAtClosed.Add((team, person));
            }
        }

        if (lists.Shapes[person].EndsWithNull)
        {
            kept.Add(new ListEntry(Symbols.Null, lists.NullRank(person), isNested: false));
        }

        return new()
        {
            Symbol = whole.Participants.SymbolOf[person],
            Name = whole.Participants.Name(person),
            HasPreferences = true,
            TierCount = lists.Shapes[person].EndsWithNull ? lists.NullRank(person) : lists.NullRank(person) - 1,
            List = kept.EndList(),
        };
    }

    private void AddRankers(SideDraft side, Roster rankers, PreferenceLists lists, Func<int, int> seatsLeft)
    {
        foreach (var (ranker, shape) in lists.Shapes.Index())
        {
            for (var entry = lists.Start[ranker]; entry < lists.Start[ranker + 1]; entry++)
            {
                if (lists.Rank[entry] < lists.UnlistedRank(ranker) && TakesPart(lists.Other[entry]))
                {
                    side.Entries.Add(new ListEntry(whole.Participants.SymbolOf[lists.Other[entry]], lists.Rank[entry], isNested: false));
                }
            }

            side.Parties.Add(
                new()
                {
                    Symbol = rankers.SymbolOf[ranker],
                    Name = rankers.Name(ranker),
                    Quota = seatsLeft(ranker),
                    HasPreferences = !shape.IsOmitted,
                    AcceptsUnlisted = shape.IsOpen,
                    TierCount = shape.TierCount,
                    List = side.Entries.EndList(),
                    Fields = side == market.Caps ? rankers.Fields(ranker) : null,
                }
            );
        }
    }
}
