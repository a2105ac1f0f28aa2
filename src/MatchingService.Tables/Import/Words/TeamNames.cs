namespace MatchingService.Tables.Import.Words;

/// <summary>What nobody would call a team. It matters where no file lists the teams, so that whatever is read becomes one.</summary>
internal static class TeamNames
{
    private const Meaning OfHeadings =
        Meaning.Id | Meaning.Rank | Meaning.Score | Meaning.Undirected | Meaning.Quota | Meaning.Remark | Meaning.Personal | Meaning.Participant;

    /// <summary>A heading such as "score" or "age", or an answer such as "yes".</summary>
    public static bool IsUnlikely(string name)
    {
        if (name.Length < 2 || Numerals.IsOne(name))
        {
            return false;
        }

        var heading = Heading.Of(name);
        var telling = Array.FindAll(heading.Words, word => !word.Means(Meaning.Filler));
        return CellWords.YesOrNo(name) is not null
            || CellWords.IsTotal(name)
            || heading.Is(Meaning.Time | Meaning.Survey | Meaning.GivenName | Meaning.FamilyName)
            || (telling.Length <= 3 && heading.ChoiceNumber is not null)
            || (Array.TrueForAll(telling, word => word.IsKnown) && Array.Exists(telling, word => word.Means(OfHeadings)));
    }
}
