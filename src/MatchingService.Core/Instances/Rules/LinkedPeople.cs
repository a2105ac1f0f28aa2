namespace MatchingService.Core.Instances.Rules;

/// <summary>People who rank outcomes together.</summary>
/// <param name="Members">As they were submitted.</param>
/// <param name="Choices">Best first. Each has a team, or <see cref="Allocation.Unplaced"/>, for each member. An empty one only keeps its number.</param>
internal sealed record LinkedPeople(int[] Members, int[][] Choices)
{
    public static LinkedPeople[] Of(List<LinkDraft> links, Roster teams, Roster participants)
    {
        Converter<int, int> teamOfSymbol = symbol => symbol == Symbols.Null ? Allocation.Unplaced : teams.IndexOfSymbol[symbol];
        return
        [
            .. links.Select(link => new LinkedPeople(
                Array.ConvertAll(link.Members, symbol => participants.IndexOfSymbol[symbol]),
                [.. link.Choices.Select(choice => Array.ConvertAll(choice, teamOfSymbol))]
            )),
        ];
    }

    /// <summary>Which choice they have, from 0. It is one past the last when all are unplaced, and -1 for places that they did not choose.</summary>
    public int ChoiceIn(int[] teamOf)
    {
        Span<int> places = stackalloc int[Members.Length];
        for (var place = 0; place < places.Length; place++)
        {
            places[place] = teamOf[Members[place]];
        }

        for (var index = 0; index < Choices.Length; index++)
        {
            if (places.SequenceEqual(Choices[index]))
            {
                return index;
            }
        }

        return places.ContainsAnyExcept(Allocation.Unplaced) ? -1 : Choices.Length;
    }

    /// <summary>With null for no place.</summary>
    public string?[][] ChoicesAsIds(Roster teams) =>
        Array.ConvertAll(Choices, choice => Array.ConvertAll(choice, team => team == Allocation.Unplaced ? null : teams.Id(team)));

    /// <summary>Her team in each choice. An empty one has none.</summary>
    public IEnumerable<int> TeamsOf(int member) =>
        Choices.Select(choice => choice is [] ? Allocation.Unplaced : choice[Array.IndexOf(Members, member)]);

    public LinkedPeople InParticipantOrder()
    {
        int[] members = [.. Members.Order()];
        var places = Array.ConvertAll(members, member => Array.IndexOf(Members, member));
        return members.SequenceEqual(Members) ? this : new(members, Array.ConvertAll(Choices, Reorder));

        int[] Reorder(int[] choice)
        {
            var reordered = new int[choice.Length];
            for (var place = 0; place < choice.Length; place++)
            {
                reordered[place] = choice[places[place]];
            }

            return reordered;
        }
    }
}
