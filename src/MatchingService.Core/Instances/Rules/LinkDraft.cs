namespace MatchingService.Core.Instances.Rules;

/// <summary>A link as submitted, in the <see cref="Symbols"/> of the participants and of the teams.</summary>
internal sealed record LinkDraft(int[] Members, List<int[]> Choices)
{
    public const int MostMembers = 6;
    public const int MostChoices = 2_000;

    /// <summary>The reader has already reported that it has the wrong shape.</summary>
    public bool IsUnreadable { get; init; }

    public static LinkDraft Of(Link link, InstanceDraft draft) =>
        new(
            [.. (link.Participants ?? []).Select(id => draft.Participants.Ids.Intern(id ?? ""))],
            [.. (link.Choices ?? []).Select(choice => (choice ?? []).Select(id => id is null ? Symbols.Null : draft.Teams.Ids.Intern(id)).ToArray())]
        );

    /// <summary>
    /// Gives each member who has no list of her own one with a tier for each choice, in which each of her teams stands where
    /// it first comes. So she is a suitor of those teams, and costs what a list does.
    /// </summary>
    public void SpellOut(InstanceDraft draft)
    {
        var (people, seen) = (draft.Participants, new HashSet<int>());
        foreach (var (place, symbol) in Members.Index().Where(member => member.Item >= 0))
        {
            var row = people.RowOfSymbol[symbol];
            if (row == SideDraft.Undeclared || people.Parties[row] is not { HasPreferences: false, AcceptsUnlisted: false } person)
            {
                continue;
            }

            seen.Clear();
            for (var choice = 0; choice < Choices.Count; choice++)
            {
                if (
                    place < Choices[choice].Length
                    && Choices[choice][place] is var team and >= 0
                    && draft.Teams.RowOfSymbol[team] != SideDraft.Undeclared
                    && seen.Add(team)
                )
                {
                    people.Entries.Add(new ListEntry(team, choice + 1, isNested: false));
                }
            }

            people.Parties[row] = person with { HasPreferences = true, IsLinked = true, TierCount = Choices.Count, List = people.Entries.EndList() };
        }
    }
}
