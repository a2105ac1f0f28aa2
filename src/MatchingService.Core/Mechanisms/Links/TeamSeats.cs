using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Links;

/// <summary>Whom each team holds, and how it chooses. A change can be tried, and taken back.</summary>
/// <param name="instance">It has no caps and no minimums.</param>
/// <param name="tieBreak">0 for the participant order; any other number stands for another order at each team.</param>
internal sealed class TeamSeats(Instance instance, int tieBreak)
{
    private const long Newcomer = 1L << 62;
    private const int OrderBits = 30;
    private const long LastInOrder = (1 << OrderBits) - 1;

    private static readonly Applicant BeforeAll = new(long.MinValue, 0);
    private static readonly Applicant AfterAll = new(long.MaxValue, 0);

    private readonly RuleBook rules = instance.Rules!;
    private readonly Stages[] members = [.. Enumerable.Range(0, instance.Teams.Count).Select(team => new Stages(instance, team))];
    private readonly Stack<(int Team, Applicant Applicant, bool Came)> tried = [];

    // For a full team without reserves, its last member; this is asked far more often than it changes.
    private readonly Applicant[] toBeat = Array.ConvertAll(instance.Seats, seats => seats == 0 ? BeforeAll : AfterAll);
    private bool isTrying;

    /// <summary>
    /// The measure by which the search is bounded: the applicants whom the teams have considered, which under reserves is all
    /// of a team's at each refusal. Counting otherwise would end the search elsewhere, and change allocations.
    /// </summary>
    public long Steps { get; set; }

    public bool HasOtherOrder => tieBreak != 0;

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

    public int SizeOf(int team) => members[team].Count;

    public void Insert(int team, Applicant applicant)
    {
        Steps++;
        members[team].Add(applicant);
        Note(team, applicant, came: true);
    }

    /// <summary>False if she was not there.</summary>
    public bool Remove(int team, Applicant applicant)
    {
        var wasThere = members[team].Remove(applicant);
        if (wasThere)
        {
            Note(team, applicant, came: false);
        }

        return wasThere;
    }

    /// <summary>A quick and sure no, where there are no reserves.</summary>
    public bool IsHopeless(int team, Applicant applicant) => applicant.CompareTo(toBeat[team]) > 0;

    /// <summary>Takes out the newcomer whom the team's passes would reach last, and returns her.</summary>
    public int RemoveLast(int team)
    {
        Steps += rules.Reserves[team].Length == 0 ? 0 : SizeOf(team);
        var last = members[team].Last(Newcomer);
        Remove(team, last);
        return last.Participant;
    }

    public void BeginTrial() => isTrying = true;

    public void EndTrial()
    {
        isTrying = false;
        while (tried.TryPop(out var change))
        {
            if (change.Came)
            {
                members[change.Team].Remove(change.Applicant);
            }
            else
            {
                members[change.Team].Add(change.Applicant);
            }
        }
    }

    private void Note(int team, Applicant applicant, bool came)
    {
        if (isTrying)
        {
            tried.Push((team, applicant, came));
        }
        else if (rules.Reserves[team].Length == 0)
        {
            toBeat[team] =
                SizeOf(team) < instance.Seats[team] ? AfterAll
                : SizeOf(team) == 0 ? BeforeAll
                : members[team].Last(Newcomer);
        }
    }
}
