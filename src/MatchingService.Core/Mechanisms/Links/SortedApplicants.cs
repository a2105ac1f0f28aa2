namespace MatchingService.Core.Mechanisms.Links;

/// <summary>Someone's standing with a team. A lower key is better.</summary>
internal readonly record struct Applicant(long Key, int Participant) : IComparable<Applicant>
{
    public int CompareTo(Applicant other) => Key != other.Key ? Key.CompareTo(other.Key) : Participant.CompareTo(other.Participant);
}

/// <summary>Applicants, best first. They are kept in blocks, so that one more in a large team does not shift all the others.</summary>
internal sealed class SortedApplicants
{
    private const int HalfBlock = 256;

    // Only a sole block is ever empty.
    private readonly List<List<Applicant>> blocks = [new()];

    public int Count { get; private set; }

    public Applicant this[int position]
    {
        get
        {
            var (block, first) = (blocks.Count, Count);
            while (first > position)
            {
                first -= blocks[--block].Count;
            }

            return blocks[block][position - first];
        }
    }

    /// <summary>Returns her position.</summary>
    public int Add(Applicant applicant)
    {
        var (index, first) = BlockFor(applicant);
        var (block, offset) = (blocks[index], ~blocks[index].BinarySearch(applicant));
        block.Insert(offset, applicant);
        Count++;
        if (block.Count == 2 * HalfBlock)
        {
            blocks.Insert(index + 1, block[HalfBlock..]);
            block.RemoveRange(HalfBlock, HalfBlock);
        }

        return first + offset;
    }

    /// <summary>Returns the position that she had, or a negative number if she was not there.</summary>
    public int Remove(Applicant applicant)
    {
        var (index, first) = BlockFor(applicant);
        var offset = blocks[index].BinarySearch(applicant);
        if (offset < 0)
        {
            return offset;
        }

        blocks[index].RemoveAt(offset);
        Count--;
        if (blocks[index].Count == 0 && blocks.Count > 1)
        {
            blocks.RemoveAt(index);
        }

        return first + offset;
    }

    // From the end, where most who come and go belong.
    private (int Index, int First) BlockFor(Applicant applicant)
    {
        var (index, first) = (blocks.Count - 1, Count - blocks[^1].Count);
        while (index > 0 && applicant.CompareTo(blocks[index][0]) < 0)
        {
            first -= blocks[--index].Count;
        }

        return (index, first);
    }
}
