using System.Runtime.InteropServices;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Looks for two placed participants who could trade teams. Everyone willing to move is sorted by the pair of teams
/// involved and by the earlier team's rank of her. One sweep then meets each who would leave the earlier team after
/// all those who could replace her there, and needs to remember only the best of these. One witness a pair of teams.
/// </summary>
internal static class SwapCheck
{
    public static Finding Run(Allocation allocation)
    {
        var offers = CollectionsMarshal.AsSpan(ListOffers(allocation));
        offers.Sort();
        var finding = new Finding();
        Offer? bestJoiner = null;
        long pair = -1,
            witnessedPair = -1;
        foreach (var offer in offers)
        {
            if (offer.Pair != pair)
            {
                (pair, bestJoiner) = (offer.Pair, null);
            }

            if (!offer.LeavesEarlier)
            {
                bestJoiner = bestJoiner is { } best && !offer.IsBetterPartnerThan(best) ? best : offer;
            }
            else if (bestJoiner is { } joiner && pair != witnessedPair && finding.WantsWitness && IsBeneficial(offer, joiner))
            {
                witnessedPair = pair;
                finding.Add(
                    Improvement.Describe(
                        allocation,
                        [(offer.Participant, allocation.TeamOf[joiner.Participant]), (joiner.Participant, allocation.TeamOf[offer.Participant])]
                    )
                );
            }
        }

        return finding;
    }

    // The sort order already ensures that the earlier team does not lose.
    private static bool IsBeneficial(Offer leaver, Offer joiner) =>
        leaver.RankAtLater <= joiner.RankAtLater
        && (leaver.RankAtLater < joiner.RankAtLater || joiner.RankAtEarlier < leaver.RankAtEarlier || leaver.Gains || joiner.Gains);

    private static List<Offer> ListOffers(Allocation allocation)
    {
        var lists = allocation.Instance.ParticipantLists;
        var offers = new List<Offer>();
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            var (own, ownRank, rankHere) = (allocation.TeamOf[participant], allocation.OwnRank[participant], allocation.RankAtTeam[participant]);
            var end = own == Allocation.Unplaced ? 0 : lists.Start[participant + 1];
            for (var entry = lists.Start[participant]; entry < end && lists.Rank[entry] <= ownRank; entry++)
            {
                var (team, rankThere, gains) = (lists.Other[entry], lists.RankByOther[entry], lists.Rank[entry] < ownRank);
                if (team != own && rankThere <= allocation.WorstRank(team))
                {
                    offers.Add(
                        own < team
                            ? new Offer(((long)own << 32) + team, rankHere, rankThere, participant, LeavesEarlier: true, gains)
                            : new Offer(((long)team << 32) + own, rankThere, rankHere, participant, LeavesEarlier: false, gains)
                    );
                }
            }
        }

        return offers;
    }

    /// <summary>A participant who would go from one team of a pair to the other, and the two teams' ranks of her.</summary>
    private readonly record struct Offer(long Pair, int RankAtEarlier, int RankAtLater, int Participant, bool LeavesEarlier, bool Gains)
        : IComparable<Offer>
    {
        public int CompareTo(Offer other) =>
            (Pair, RankAtEarlier, LeavesEarlier, Participant).CompareTo((other.Pair, other.RankAtEarlier, other.LeavesEarlier, other.Participant));

        /// <summary>Easier for the later team to give up; failing that, more of a gain.</summary>
        public bool IsBetterPartnerThan(Offer other) =>
            (RankAtLater, -RankAtEarlier, Gains).CompareTo((other.RankAtLater, -other.RankAtEarlier, other.Gains)) > 0;
    }
}
