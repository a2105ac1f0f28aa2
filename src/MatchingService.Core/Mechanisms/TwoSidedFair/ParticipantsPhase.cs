using System.Numerics;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// The teams' slots are settled, and some proposers are left over. This decides who is really turned away: going from
/// the last in the order to the first, anyone who is free, or whom someone still free can replace.
/// Only the cells that the free can reach take part.
/// </summary>
internal sealed class ParticipantsPhase(Cells cells, Seating seating, Recruiter recruiter, SolveWatch watch)
{
    private const int WordBits = 64;

    // One bit a participant: reading them from the top down sorts those at risk for free.
    private readonly ulong[] atRisk = new ulong[(seating.ParticipantCount / WordBits) + 1];
    private readonly List<int> reached = [];

    /// <summary>Withdraws as many as are in <paramref name="surplus"/> and puts them in <paramref name="rejected"/>.</summary>
    public void Run(List<int> surplus, List<int> rejected)
    {
        rejected.Clear();
        MarkThoseAtRisk(surplus);
        var word = atRisk.Length;
        while (rejected.Count < surplus.Count)
        {
            watch.ThrowIfCancelled();
            word = atRisk.AsSpan(0, word).LastIndexOfAnyExcept(0UL);
            for (var bits = atRisk[word]; bits != 0 && rejected.Count < surplus.Count; bits ^= 1UL << BitOperations.Log2(bits))
            {
                var participant = (word * WordBits) + BitOperations.Log2(bits);
                var cell = seating.CellOf(participant);
                if (cell == Seating.None || recruiter.TryRecruit(cell))
                {
                    seating.Withdraw(participant);
                    rejected.Add(participant);
                }
            }
        }

        Array.Clear(atRisk);
        reached.ForEach(recruiter.Close);
    }

    private void MarkThoseAtRisk(List<int> surplus)
    {
        reached.Clear();
        foreach (var participant in surplus)
        {
            Mark(participant);
            Reach(seating.Options(participant));
        }

        for (var next = 0; next < reached.Count; next++)
        {
            var cell = reached[next];
            foreach (var mover in seating.Movers(cell))
            {
                Reach(seating.Options(mover));
            }

            foreach (var member in seating.Members(cell))
            {
                Mark(member);
            }
        }
    }

    private void Mark(int participant) => atRisk[participant / WordBits] |= 1UL << (participant % WordBits);

    private void Reach(ReadOnlySpan<int> options)
    {
        foreach (var cell in options)
        {
            if (!recruiter.IsOpen(cell))
            {
                recruiter.Open(cell);
                cells.Saturate(cell);
                reached.Add(cell);
            }
        }
    }
}
