using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>Words a set of moves that helps someone and hurts no one.</summary>
internal static class Improvement
{
    private const int MostMovesSpelledOut = 6;

    public static Witness Describe(Allocation allocation, IReadOnlyList<(int Participant, int Team)> moves)
    {
        var (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        var phrases = moves
            .Take(MostMovesSpelledOut)
            .Select(move => $"{participants.Label(move.Participant)} from {Place(allocation.TeamOf[move.Participant])} to {Place(move.Team)}");
        if (moves.Count > MostMovesSpelledOut)
        {
            phrases = phrases.Append($"{Wording.Number(moves.Count - MostMovesSpelledOut)} more in the same way");
        }

        return new Witness
        {
            Message = $"Moving {Wording.List(phrases)} leaves a participant or team better off and none worse off.",
            Moves =
            [
                .. moves.Select(move => new Move
                {
                    Participant = participants.Id(move.Participant),
                    From = allocation.TeamId(move.Participant),
                    To = move.Team == Allocation.Unplaced ? null : teams.Id(move.Team),
                }),
            ],
        };

        string Place(int team) => team == Allocation.Unplaced ? "no team" : teams.Label(team);
    }
}
