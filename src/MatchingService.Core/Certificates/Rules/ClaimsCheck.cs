using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>Goes through the teams that each participant prefers to her place. She gives at most one witness to each property.</summary>
internal sealed class ClaimsCheck
{
    private readonly Intake intake;
    private readonly Allocation allocation;
    private readonly Roster teams;
    private readonly Roster participants;

    public ClaimsCheck(Intake intake)
    {
        (this.intake, allocation) = (intake, intake.Allocation);
        (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        WishesAtClosed = new int[teams.Count];
        for (var participant = 0; participant < participants.Count; participant++)
        {
            if (!allocation.Instance.Rules!.IsPinned[participant] && allocation.Instance.Rules.LinkOf(participant) is null)
            {
                Check(participant);
            }
        }
    }

    public Finding JustifiedEnvy { get; } = new();

    public Finding Reserves { get; } = new();

    public Finding Waste { get; } = new();

    public List<int> Wronged { get; } = [];

    /// <summary>For each closed team, how many would rather be in it and are free to go.</summary>
    public int[] WishesAtClosed { get; }

    private void Check(int participant)
    {
        var lists = allocation.Instance.ParticipantLists;
        var isNeeded = intake.IsAtMinimum(allocation.TeamOf[participant]);
        var (envies, lostReserve, isWasted) = (false, false, false);
        for (int entry = lists.Start[participant], end = allocation.EndOfPreferred(participant); entry < end; entry++)
        {
            var (team, rankThere) = (lists.Other[entry], lists.RankByOther[entry]);
            if (rankThere == PreferenceLists.Unacceptable)
            {
                continue;
            }

            if (intake.IsClosed(team))
            {
                WishesAtClosed[team] += isNeeded ? 0 : 1;
            }
            else if (!isNeeded && Claim.Of(intake, participant, team, rankThere) is { Stands: true } claim)
            {
                var wish = new Wish(participant, team, rankThere, claim);
                envies = envies || (claim.OpenRival != Intake.Nobody && Record(JustifiedEnvy, wish, DescribeEnvy));
                lostReserve = lostReserve || (claim.ReserveRival != Intake.Nobody && Record(Reserves, wish, DescribeReserve));
                isWasted = isWasted || (claim.Waste is not null && Record(Waste, wish, DescribeWaste));
            }
        }

        if (envies || lostReserve || isWasted)
        {
            Wronged.Add(participant);
        }
    }

    private static bool Record(Finding finding, Wish wish, Func<Wish, Witness> describe)
    {
        finding.Add(finding.WantsWitness ? describe(wish) : null);
        return true;
    }

    private Witness DescribeEnvy(Wish wish)
    {
        var rival = wish.Claim.OpenRival;
        var seat =
            allocation.TeamOf[rival] == wish.Team ? "an open seat there" : $"a seat in {teams.Label(allocation.TeamOf[rival])} under the same cap";
        var ending = $", and ranks there (rank {wish.Rank}) above {participants.Label(rival)} (rank {allocation.RankAtTeam[rival]}), who has {seat}.";
        return Describe(wish, ending) with { OtherParticipant = participants.Id(rival) };
    }

    private Witness DescribeReserve(Wish wish)
    {
        var (rival, tag) = (wish.Claim.ReserveRival, allocation.Instance.Tags.Name(wish.Claim.Tag));
        var fault = allocation.Instance.Tags.IsHeldBy(wish.Claim.Tag, rival)
            ? $"ranks below them (rank {allocation.RankAtTeam[rival]} against {wish.Rank})"
            : "does not hold it";
        var ending = $", and holds the tag {Wording.Quote(tag)}. A seat reserved for it went to {participants.Label(rival)}, who {fault}.";
        return Describe(wish, ending) with { OtherParticipant = participants.Id(rival), Tag = tag };
    }

    private Witness DescribeWaste(Wish wish) =>
        Describe(
            wish,
            wish.Claim.Waste switch
            {
                ClaimGround.MoveWithinCap => ", and it accepts them and has a free seat, and the move would stay within one cap.",
                ClaimGround.MissedTurn => ", and it accepts them and has a free seat, while another team of its cap has had at least two more turns.",
                _ => ", and it accepts them and has a free seat.",
            }
        );

    private Witness Describe(Wish wish, string ending) => ParticipantEnvy.DescribeWish(allocation, wish.Participant, wish.Team, ending);

    private readonly record struct Wish(int Participant, int Team, int Rank, Claim Claim);
}
