using MatchingService.Core.Mechanisms;

namespace MatchingService.BestFit;

/// <summary>Chooses whom to free, a part at a time. A part is in order, and has all or none of those who are kept together.</summary>
internal sealed class Parts(Problem problem)
{
    private const int PairsInAPart = 4000;

    private readonly ILookup<int, int[]> groupsOf = problem
        .Rules.Together.SelectMany(group => group, (group, member) => (member, group))
        .ToLookup(own => own.member, own => own.group);
    private readonly Dice dice = new();
    private readonly HashSet<int> isChosen = [];
    private readonly List<int> chosen = [];
    private int pairs;

    /// <summary>Those on time come first.</summary>
    public IEnumerable<int[]> OfAllWhoLack(Pair[][] places)
    {
        foreach (var person in Lacking(places).OrderBy(problem.Rules.IsLate))
        {
            Choose(person);
            if (pairs >= PairsInAPart)
            {
                yield return TakeChosen();
            }
        }

        if (pairs > 0)
        {
            yield return TakeChosen();
        }
    }

    /// <summary>Some who lack a place, and then others who have what those already chosen could take.</summary>
    public int[] Next(Pair[][] places)
    {
        var lacking = Lacking(places);
        var members = places.SelectMany(own => own).ToLookup(pair => pair.Team, pair => pair.Person);
        for (var tries = 0; tries < lacking.Length && 4 * pairs < PairsInAPart; tries++)
        {
            Choose(AnyOf(lacking));
        }

        // One in eight is anyone, so that a part does not stay in one corner.
        for (var tries = 0; tries < 20 * PairsInAPart && pairs < PairsInAPart && chosen.Count < problem.People.Length; tries++)
        {
            var inTheWay = tries % 8 > 0 && problem.PairsOf[AnyOf(chosen)] is [_, ..] own ? members[AnyOf(own).Team] : [];
            Choose(inTheWay.Any() ? inTheWay.ElementAt(dice.Roll(inTheWay.Count())) : AnyOf(problem.People));
        }

        return TakeChosen();
    }

    private int[] Lacking(Pair[][] places) =>
        Array.FindAll(problem.People, person => places[person].Length < Math.Min(problem.Book.Wanted[person], problem.PairsOf[person].Length));

    private void Choose(int first)
    {
        var waiting = new Queue<int>([first]);
        while (waiting.TryDequeue(out var person))
        {
            if (isChosen.Add(person))
            {
                chosen.Add(person);
                pairs += Math.Max(1, problem.PairsOf[person].Length);
                groupsOf[person].SelectMany(group => group).Where(other => !isChosen.Contains(other)).ToList().ForEach(waiting.Enqueue);
            }
        }
    }

    private int[] TakeChosen()
    {
        int[] part = [.. chosen.Order()];
        isChosen.Clear();
        chosen.Clear();
        pairs = 0;
        return part;
    }

    private T AnyOf<T>(IReadOnlyList<T> items) => items[dice.Roll(items.Count)];
}
