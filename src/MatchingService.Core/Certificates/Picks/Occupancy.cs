using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Certificates.Picks;

/// <summary>The times and subjects that one person's places take up.</summary>
internal sealed class Occupancy(PlaceBook book)
{
    private readonly int[][] times = book.Times;
    private readonly int[] subjects = book.Subject;
    private readonly (int Turn, int Team)[] atTime = new (int, int)[book.TimeNames.Length];
    private readonly (int Turn, int Team)[] inSubject = new (int, int)[book.Subject.Length];
    private int turn = 1;

    public void Clear() => turn++;

    public void Take(int team)
    {
        inSubject[subjects[team]] = (turn, team);
        foreach (var time in times[team])
        {
            atTime[time] = (turn, team);
        }
    }

    /// <summary>A team of hers that rules this one out, with the time that they share unless it is the subject.</summary>
    public (int Team, int? Time)? ObstacleTo(int team)
    {
        foreach (var time in times[team])
        {
            if (atTime[time].Turn == turn)
            {
                return (atTime[time].Team, time);
            }
        }

        return inSubject[subjects[team]].Turn == turn ? (inSubject[subjects[team]].Team, null) : null;
    }
}
