using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>On what grounds a participant could demand a seat in a team that she prefers, and that accepts her.</summary>
/// <param name="OpenRival">A member in an open seat who ranks below her, or <see cref="Intake.Nobody"/>.</param>
/// <param name="ReserveRival">One who has a seat that her tag should have won her, or <see cref="Intake.Nobody"/>.</param>
/// <param name="Tag">That tag.</param>
/// <param name="Waste">Why a free seat is hers to take, or null.</param>
internal readonly record struct Claim(int OpenRival, int ReserveRival, int Tag, ClaimGround? Waste)
{
    public bool Stands => OpenRival != Intake.Nobody || ReserveRival != Intake.Nobody || Waste is not null;

    public static Claim Of(Intake intake, int participant, int team, int rankThere)
    {
        var rival = intake.RivalAt(team);
        var (reserveRival, tag) = OnReserves(intake, participant, team, rankThere);
        return new Claim(Outranks(intake, rankThere, rival) ? rival : Intake.Nobody, reserveRival, tag, WasteAt(intake, participant, team));
    }

    private static bool Outranks(Intake intake, int rank, int rival) => rival != Intake.Nobody && rank < intake.Allocation.RankAtTeam[rival];

    private static (int Rival, int Tag) OnReserves(Intake intake, int participant, int team, int rankThere)
    {
        var (found, seatedLater) = ((Intake.Nobody, RuleBook.None), Intake.Nobody);
        var stages = intake.StagesOf(team);
        for (var k = stages.Length - 1; k >= 0; k--)
        {
            var stage = stages[k];
            if (stage.Tag != RuleBook.None && intake.IsOpenTo(stage, participant))
            {
                // A reserved seat that no holder filled went to whoever was seated after it.
                found =
                    stage.Filled < stage.Seats && seatedLater != Intake.Nobody ? (seatedLater, stage.Tag)
                    : Outranks(intake, rankThere, stage.LastNewcomer) ? (stage.LastNewcomer, stage.Tag)
                    : found;
            }

            seatedLater = seatedLater == Intake.Nobody ? stage.LastNewcomer : seatedLater;
        }

        return found;
    }

    private static ClaimGround? WasteAt(Intake intake, int participant, int team)
    {
        var (allocation, rules) = (intake.Allocation, intake.Allocation.Instance.Rules!);
        var (cap, own) = (rules.CapOf(team), allocation.TeamOf[participant]);
        if (!allocation.HasFreeSeat(team))
        {
            return null;
        }

        if (intake.CapHasRoom(cap))
        {
            return ClaimGround.FreeSeat;
        }

        if (rules.IsSupervised(team))
        {
            var staysInCap = own != Instances.Allocation.Unplaced && rules.CapOf(own) == cap && !intake.IsInHeldPlace(participant);
            return staysInCap ? ClaimGround.MoveWithinCap : null;
        }

        return intake.MostPicksIn(cap) >= intake.PicksOf(team) + 2 ? ClaimGround.MissedTurn : null;
    }
}
