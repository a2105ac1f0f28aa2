using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Links;

/// <summary>
/// One team's applicants, as its passes would seat them: the open seats if those come first, each reserve, and the rest.
/// A stage lists all who may have its seats and got none before. The best of them have those seats, and the others go on.
/// </summary>
internal sealed class Stages
{
    private readonly TagTable tags;
    private readonly (int Tag, int Seats, SortedApplicants Applicants)[] stages;

    public Stages(Instance instance, int team)
    {
        var reserves = instance.Rules!.Reserves[team];
        var openFirst =
            instance.Rules.ReservesAreAdditional && reserves.Length > 0 ? instance.Seats[team] - reserves.Sum(reserve => reserve.Seats) : 0;
        ReservedSeats[] all = [new(RuleBook.None, openFirst), .. reserves, new(RuleBook.None, int.MaxValue)];
        (tags, stages) = (instance.Tags, [.. all.Where(stage => stage.Seats > 0).Select(stage => (stage.Tag, stage.Seats, new SortedApplicants()))]);
    }

    public int Count { get; private set; }

    public void Add(Applicant applicant)
    {
        Count++;
        foreach (var (tag, seats, applicants) in stages)
        {
            if (IsFor(tag, applicant) && applicants.Add(applicant) < seats)
            {
                if (applicants.Count <= seats)
                {
                    return;
                }

                applicant = applicants[seats];
            }
        }
    }

    /// <summary>False if she was not there.</summary>
    public bool Remove(Applicant applicant)
    {
        foreach (var (tag, seats, applicants) in stages)
        {
            var position = IsFor(tag, applicant) ? applicants.Remove(applicant) : seats;
            if (position < 0)
            {
                return false;
            }

            if (position < seats)
            {
                if (applicants.Count < seats)
                {
                    break;
                }

                applicant = applicants[seats - 1];
            }
        }

        Count--;
        return true;
    }

    /// <summary>Whom the passes reach last, of those whose key is at least this. If there is none, it is someone whose key is less.</summary>
    public Applicant Last(long leastKey)
    {
        Applicant last = default;
        for (var stage = stages.Length - 1; stage >= 0 && last.Key < leastKey; stage--)
        {
            var (_, seats, applicants) = stages[stage];
            last = applicants.Count == 0 ? last : applicants[Math.Min(seats, applicants.Count) - 1];
        }

        return last;
    }

    private bool IsFor(int tag, Applicant applicant) => tag == RuleBook.None || tags.IsHeldBy(tag, applicant.Participant);
}
