namespace MatchingService.Core.Mechanisms;

/// <summary>
/// When teams pick, and what stops them besides their own seats. All the turns of one pass come before any of the next,
/// and a turn is skipped when a limit above its team is full. Without rules there is one pass and no limit.
/// </summary>
/// <param name="PassOf">For each team, from 0 to <see cref="MostPasses"/>.</param>
/// <param name="LimitOf">For each team, the smallest limit that it is under, or <see cref="NoLimit"/>.</param>
/// <param name="Limits">They are nested: two that share a team lie one inside the other.</param>
internal sealed record Turns(int[] PassOf, int[] LimitOf, SharedLimit[] Limits)
{
    public const int NoLimit = -1;
    public const int MostPasses = 62;

    /// <summary>With one more team after the others, for the solver that seats the unplaced in one.</summary>
    public static Turns Plain(int teams) => new(new int[teams + 1], [.. Enumerable.Repeat(NoLimit, teams + 1)], []);

    public List<int>[] TeamsUnderEachLimit()
    {
        var teams = Array.ConvertAll(Limits, _ => new List<int>());
        for (var team = 0; team < LimitOf.Length; team++)
        {
            for (var limit = LimitOf[team]; limit != NoLimit; limit = Limits[limit].Parent)
            {
                teams[limit].Add(team);
            }
        }

        return teams;
    }

    /// <summary>A point in the picking, which compares as a number. Within one turn, the lower position is earlier.</summary>
    public long Moment(int team, int turn, int position) => ((long)PassOf[team] << 57) + ((long)turn << 30) + position;

    /// <summary>For limits that go by ranking: a member's standing in place of her turn.</summary>
    public long Standing(int team, int rank, int participant) => ((long)PassOf[team] << 57) + ((long)rank << 27) + participant;
}

/// <summary>Seats that several teams share.</summary>
/// <param name="Seats">How many.</param>
/// <param name="Parent">The next limit outside it, or <see cref="Turns.NoLimit"/>.</param>
/// <param name="GoesByRanking">When it overflows, its worst member leaves, and not the one picked last.</param>
internal readonly record struct SharedLimit(int Seats, int Parent, bool GoesByRanking = false);
