namespace MatchingService.Core.Instances.Places;

/// <summary>Turns the subjects in participants' lists into ties of their sections. As declared ids, it is all that such a list may name.</summary>
internal sealed class Subjects : IDeclaredIds
{
    private readonly InstanceDraft draft;
    private readonly ILookup<string, int> sections;

    // By the symbols of the teams' ids. Null unless some list names a subject.
    private readonly int[]?[]? sectionsOf;

    public Subjects(InstanceDraft draft)
    {
        var teams = (this.draft = draft).Teams;
        sections = teams
            .With<Team>()
            .Where(team => team.Fields.Subject is not null && teams.Parties[team.Row].Symbol >= 0)
            .ToLookup(team => team.Fields.Subject!, team => teams.Parties[team.Row].Symbol);
        foreach (var subject in sections)
        {
            if (teams.Ids.TryFind(subject.Key, out var symbol) && !teams.Declares(subject.Key))
            {
                (sectionsOf ??= new int[teams.Ids.Count][])[symbol] = [.. subject];
            }
        }
    }

    public SideKind Kind => SideKind.Teams;

    public int Count => draft.Teams.Count + sections.Count;

    public IEnumerable<string> DeclaredIds => draft.Teams.DeclaredIds.Concat(sections.Select(subject => subject.Key));

    /// <summary>The participants of a valid draft, with only teams in their lists.</summary>
    public List<PartyDraft> SpeltOut => field ??= sectionsOf is null ? draft.Participants.Parties : SpellOut();

    public bool Declares(string id) => draft.Teams.Declares(id) || sections.Contains(id);

    public bool Has(int symbol) => symbol >= 0 && sectionsOf?[symbol] is not null;

    /// <summary>Beyond the one entry that each mention of a subject is.</summary>
    public long CountSectionsNamed() => sectionsOf is null ? 0 : draft.Participants.Parties.Sum(CountSectionsNamed);

    public long CountSectionsNamed(PartyDraft person) => person.List.Sum(entry => Has(entry.Symbol) ? sectionsOf![entry.Symbol]!.Length - 1L : 0);

    private List<PartyDraft> SpellOut()
    {
        var (entries, lastNamedBy, row) = (new EntryStore(), new int[sectionsOf!.Length], 0);
        return draft.Participants.Parties.ConvertAll(person =>
        {
            row++;
            foreach (var entry in person.List.AsSpan())
            {
                // To name one section before its subject is no repeat. To add nothing is one, and stays in the list as such.
                var before = entries.Count;
                foreach (var team in Has(entry.Symbol) ? sectionsOf[entry.Symbol] : (ReadOnlySpan<int>)[entry.Symbol])
                {
                    if (team >= 0 && lastNamedBy[team] != row)
                    {
                        lastNamedBy[team] = row;
                        entries.Add(entry with { Symbol = team });
                    }
                }

                if (entries.Count == before)
                {
                    entries.Add(Has(entry.Symbol) ? entry with { Symbol = sectionsOf[entry.Symbol]![0] } : entry);
                }
            }

            return person with
            {
                List = entries.EndList(),
            };
        });
    }
}
