using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>The lists between participants and <see cref="Desks"/>. She ties all the desks of a team, and meets them pass by pass.</summary>
internal sealed class DeskLists
{
    private readonly Instance instance;
    private readonly Desks desks;

    // Fillers come first in the order, so that none is ever turned away. They are numbered desk by desk.
    private readonly int[] firstFiller;

    public DeskLists(Instance instance, Desks desks)
    {
        (this.instance, this.desks) = (instance, desks);
        firstFiller = new int[desks.All.Length + 1];
        foreach (var (index, desk) in desks.All.Index())
        {
            firstFiller[index + 1] = firstFiller[index] + (desk.Serves == Serves.NewcomersAndFillers ? desk.Seats : 0);
        }
    }

    private int Fillers => firstFiller[^1];

    /// <summary>Beside each desk stands its team's rank of her, which is all that deferred acceptance needs.</summary>
    public PreferenceLists OfParticipants()
    {
        var (source, all) = (instance.ParticipantLists, desks.All);
        var lists = new ListWriter(Fillers + source.PartyCount, MostEntries() + (2 * Fillers), desks.AreForTies);
        for (var desk = 0; desk < all.Length; desk++)
        {
            for (var filler = firstFiller[desk]; filler < firstFiller[desk + 1]; filler++)
            {
                lists.Add(desks.OfCap(instance.Rules!.CapOf(all[desk].Team)), 1, 1);
                lists.Add(desk, 1, 1);
                lists.EndList(new ListShape { TierCount = 1 });
            }
        }

        for (var participant = 0; participant < source.PartyCount; participant++)
        {
            var visitor = desks.VisitorOf(participant);
            for (var entry = source.Start[participant]; entry < source.Start[participant + 1]; entry++)
            {
                var (team, rankThere) = (source.Other[entry], source.RankByOther[entry]);
                for (var desk = desks.FirstOf(team); desk < desks.FirstOf(team + 1) && rankThere != PreferenceLists.Unacceptable; desk++)
                {
                    if (visitor.IsServedAt(all[desk], source.Rank[entry]))
                    {
                        lists.Add(desk, source.Rank[entry], rankThere);
                    }
                }
            }

            lists.EndList(source.Shapes[participant]);
        }

        return lists.ToLists();
    }

    public Market ToMarket()
    {
        var participants = OfParticipants();
        var lists = new ListWriter(desks.All.Length, participants.EntryCount);
        for (var desk = 0; desk < desks.All.Length; desk++)
        {
            lists.EndList(new ListShape { TierCount = WriteDesk(desk, lists) });
        }

        var ofDesks = lists.ToLists();
        ReverseRanks.Fill(participants, ofDesks);
        return new Market(participants, ofDesks, desks.Seats) { Turns = desks.Turns, Fillers = Fillers };
    }

    private int MostEntries()
    {
        var (lists, rules) = (instance.ParticipantLists, instance.Rules!);
        var mostReserves = rules.Reserves.Max(reserves => reserves.Length);
        return Enumerable
            .Range(0, lists.PartyCount)
            .Sum(person =>
                (lists.Start[person + 1] - lists.Start[person])
                * RuleCost.PassesAtATeam(instance.Tags.Of(person).Length, mostReserves, rules.ReservesAreAdditional)
            );
    }

    /// <summary>Returns its last rank.</summary>
    private int WriteDesk(int index, ListWriter lists)
    {
        var (desk, source, rules) = (desks.All[index], instance.TeamLists, instance.Rules!);
        var withFillers =
            desk.Serves == Serves.FillersOnly ? rules.Caps[rules.CapOf(desk.Team)].Teams.Select(team => desks.FirstOf(team + 1) - 1) : [index];
        foreach (var owner in withFillers)
        {
            for (var filler = firstFiller[owner]; filler < firstFiller[owner + 1]; filler++)
            {
                lists.Add(filler, 1, 1);
            }
        }

        var (rank, isIndifferent) = (0, desk.Serves is Serves.NewcomersAndFillers or Serves.FillersOnly);
        for (var entry = source.Start[desk.Team]; entry < source.Start[desk.Team + 1]; entry++)
        {
            if (
                source.RankByOther[entry] != PreferenceLists.Unacceptable
                && desks.VisitorOf(source.Other[entry]).IsServedAt(desk, source.RankByOther[entry])
            )
            {
                rank =
                    isIndifferent ? 1
                    : Desks.KeepsTies(desk) ? source.Rank[entry]
                    : rank + 1;
                lists.Add(Fillers + source.Other[entry], rank, source.RankByOther[entry]);
            }
        }

        return Math.Max(1, rank);
    }
}
