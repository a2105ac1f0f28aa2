using MatchingService.Core.Instances;

namespace MatchingService.Core.Tests;

public class IndexSorterTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(1_000)]
    [InlineData(100_000)]
    public void It_sorts_few_or_many_again_and_again(int parties)
    {
        var (random, sorter) = (new Random(parties), new IndexSorter(parties));
        for (var count = 0; count < 200; count++)
        {
            int[] indexes = [.. Enumerable.Range(0, count).Select(_ => random.Next(parties)).Append(parties - 1).Append(0).Distinct()];
            int[] expected = [.. indexes.Order()];

            sorter.Sort(indexes);

            Assert.Equal(expected, indexes);
        }
    }
}
