using MatchingService.Core.Mechanisms;

namespace MatchingService.BestFit;

/// <summary>Chooses whom to free next: some who lack a place, and then others who have what those already chosen could take.</summary>
internal sealed class Parts(Problem problem)
{
    private static readonly int PairsInAPart = int.Parse(Environment.GetEnvironmentVariable("PART") ?? "4000", null);

    private readonly ILookup<int, int[]> groupsOf = problem.Rules.Together.SelectMany(group => group, (group, member) => (member, group)).ToLookup(own => own.member, own => own.group);
    private readonly Dice dice = new();

    /// <summary>In order.</summary>
    public int[] Next(Pair[][] places)
    {
        var (chosen, inOrder, pairs) = (new HashSet<int>(), new List<int>(), 0);
        void Choose(int first)
        {
            for (var waiting = new Queue<int>([first]); waiting.TryDequeue(out var person); )
            {
                if (chosen.Add(person))
                {
                    inOrder.Add(person);
                    pairs += Math.Max(1, problem.PairsOf[person].Length);
                    groupsOf[person].SelectMany(group => group).Where(other => !chosen.Contains(other)).ToList().ForEach(waiting.Enqueue);
                }
            }
        }

        var lacking = Array.FindAll(problem.People, person => places[person].Length < problem.Book.Wanted[person]);
        var members = places.SelectMany(own => own).ToLookup(pair => pair.Team, pair => pair.Person);
        for (var tries = 0; tries < lacking.Length && 4 * pairs < PairsInAPart; tries++)
        {
            Choose(AnyOf(lacking));
        }

        for (var tries = 0; tries < 20 * PairsInAPart && pairs < PairsInAPart && chosen.Count < problem.People.Length; tries++)
        {
            var wanted = tries % 8 > 0 && problem.PairsOf[AnyOf(inOrder)] is [_, ..] own ? members[AnyOf(own).Team].ToList() : [];
            Choose(wanted is [] ? AnyOf(problem.People) : AnyOf(wanted));
        }

        return [.. chosen.Order()];
    }

    private T AnyOf<T>(IReadOnlyList<T> items) => items[dice.Roll(items.Count)];
}
