using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Links;

/// <summary>Someone's standing with a team. A lower key is better.</summary>
internal readonly record struct Applicant(long Key, int Participant) : IComparable<Applicant>
{
    public int CompareTo(Applicant other) => Key != other.Key ? Key.CompareTo(other.Key) : Participant.CompareTo(other.Participant);
}

/// <summary>How each team chooses among its applicants, who are kept best first.</summary>
/// <param name="instance">It has no caps and no minimums.</param>
/// <param name="tieBreak">0 for the participant order; any other number stands for another order at each team.</param>
internal sealed class TeamSeats(Instance instance, int tieBreak)
{
    private const long Newcomer = 1L << 62;
    private const int OrderBits = 30;
    private const long LastInOrder = (1 << OrderBits) - 1;

    private readonly RuleBook rules = instance.Rules!;

    /// <summary>Applicants looked at so far: the measure by which the search is bounded.</summary>
    public long Steps { get; set; }

    public bool PassesSomeBy => tieBreak % 2 == 1;

    public Applicant ApplicantAt(int team, int participant, int rank, bool losesTies = false)
    {
        var order =
            losesTies ? LastInOrder
            : tieBreak == 0 ? participant
            : (long)(Dice.Scramble(((long)tieBreak << 32) + team, participant) % LastInOrder);
        return new((rules.HeldAt[participant] == team ? 0 : Newcomer) + ((long)rank << OrderBits) + order, participant);
    }

    /// <summary>Under every other tie-break a few singles pass some teams by, which reaches allocations that are not the best for singles.</summary>
    public bool IsPassedBy(int team, int single) =>
        PassesSomeBy && rules.HeldAt[single] != team && Dice.Scramble(((long)tieBreak << 32) + single, ~team) % 1_000 < 250;

    public void Insert(List<Applicant> applicants, Applicant applicant)
    {
        Steps++;
        applicants.Insert(~applicants.BinarySearch(applicant), applicant);
    }

    /// <summary>A quick and sure no, where there are no reserves.</summary>
    public bool IsHopeless(int team, List<Applicant> members, Applicant applicant) =>
        members.Count >= instance.Seats[team] && (members.Count == 0 || (rules.Reserves[team].Length == 0 && applicant.CompareTo(members[^1]) > 0));

    /// <summary>Takes out whom the team's passes would reach last, and returns her.</summary>
    public int RemoveLast(int team, List<Applicant> applicants)
    {
        var index = rules.Reserves[team].Length == 0 ? applicants.Count - 1 : LastToBeSeated(team, applicants);
        var participant = applicants[index].Participant;
        applicants.RemoveAt(index);
        return participant;
    }

    private int LastToBeSeated(int team, List<Applicant> applicants)
    {
        // Stage 0 is the open seats that come first, then each reserve, and then the rest.
        var reserves = rules.Reserves[team];
        Span<int> free = stackalloc int[reserves.Length + 1];
        free[0] = rules.ReservesAreAdditional ? instance.Seats[team] : 0;
        for (var k = 0; k < reserves.Length; k++)
        {
            (free[0], free[k + 1]) = (free[0] - reserves[k].Seats, reserves[k].Seats);
        }

        var last = (Stage: -1, Index: -1);
        for (var index = 0; index < applicants.Count; index++)
        {
            var stage = 0;
            while (
                stage < free.Length
                && (free[stage] <= 0 || (stage > 0 && !instance.Tags.IsHeldBy(reserves[stage - 1].Tag, applicants[index].Participant)))
            )
            {
                stage++;
            }

            if (stage < free.Length)
            {
                free[stage]--;
            }

            last = applicants[index].Key >= Newcomer && stage >= last.Stage ? (stage, index) : last;
        }

        Steps += applicants.Count;
        return last.Index;
    }
}
