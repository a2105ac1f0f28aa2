using System.Numerics;

namespace MatchingService.Core.Instances;

/// <summary>Sorts distinct indexes of one side. Unless they are very few of it, marking them and reading the marks in order beats comparing.</summary>
internal sealed class IndexSorter(int parties)
{
    private const int WordBits = 64;
    private const int MostWordsPerIndex = 64;

    private readonly ulong[] marks = new ulong[(parties / WordBits) + 1];

    public void Sort(Span<int> indexes)
    {
        if (marks.Length / MostWordsPerIndex > indexes.Length)
        {
            indexes.Sort();
            return;
        }

        foreach (var index in indexes)
        {
            marks[index / WordBits] |= 1UL << (index % WordBits);
        }

        for (int sorted = 0, word = 0; sorted < indexes.Length; marks[word++] = 0)
        {
            word += marks[word] == 0 ? marks.AsSpan(word).IndexOfAnyExcept(0UL) : 0;
            for (var bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                indexes[sorted++] = (word * WordBits) + BitOperations.TrailingZeroCount(bits);
            }
        }
    }
}
