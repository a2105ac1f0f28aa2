using System.Runtime.InteropServices;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Criteria;

/// <summary>One participant at one team, with her rank of it.</summary>
internal readonly record struct Application(int Participant, int Team, int Choice);

/// <summary>Everyone's facts, tags and location, by index.</summary>
internal sealed class FactTable
{
    public const int AnyTeam = -1;

    private readonly Dictionary<string, int> indexOfName;
    private readonly List<Entry> entries;
    private readonly (int First, int End)[] stretches;

    public FactTable(SideDraft submitted, Roster participants, Roster teams)
    {
        // In submitted order, which is how they lie in memory and how they are ranked.
        var people = submitted.Parties.Select(person => person.Fields as Participant).ToArray();
        var (given, tags, count) = (new HashSet<string>(), new HashSet<string>(), 0);
        foreach (var person in people)
        {
            foreach (var (name, fact) in FactList.Of(person))
            {
                given.Add(name);
                count += 1 + fact.AtTeams.Count;
            }

            if (person?.Tags is { } own)
            {
                tags.UnionWith(own);
                count += own.Count;
            }
        }

        (GivenNames, Names, entries) = (given, [.. given.Union(tags).Order(ByteOrder.OfText)], new(count));
        indexOfName = Names.Index().ToDictionary(name => name.Item, name => name.Index);
        Sites = [.. Enumerable.Range(0, teams.Count).Select(team => Point.Of((teams.Fields(team) as Team)?.Location))];
        (Homes, stretches) = (new Point[people.Length], new (int, int)[people.Length]);
        var indexOfTeam = teams.DeclaredIds.Index().ToDictionary(team => team.Item, team => team.Index);
        for (var row = 0; row < people.Length; row++)
        {
            var (person, first) = (participants.InSubmittedOrder[row], entries.Count);
            Add(people[row], indexOfTeam);
            (Homes[person], stretches[person]) = (Point.Of(people[row]?.Location), (first, entries.Count));
        }
    }

    /// <summary>Of facts and tags, sorted by their bytes.</summary>
    public string[] Names { get; }

    /// <summary>Of facts alone.</summary>
    public IReadOnlySet<string> GivenNames { get; }

    public Point[] Homes { get; }

    public Point[] Sites { get; }

    public int EntryCount => entries.Count;

    /// <summary>By name, and then by team.</summary>
    public ReadOnlySpan<Entry> Of(int participant) => CollectionsMarshal.AsSpan(entries)[stretches[participant].First..stretches[participant].End];

    /// <summary>Gives a way to look the fact up. Yes is 1, no is 0, and null is unknown.</summary>
    public Func<Application, decimal?> Lookup(string name)
    {
        var fact = IndexOf(name);
        return name switch
        {
            FactValue.Choice => her => her.Choice,
            FactValue.Distance => her => Find(fact, her) is var found and >= 0 ? entries[found].Value : MetresOf(her),
            _ => her => Find(fact, her) is var found and >= 0 ? entries[found].Value : null,
        };
    }

    /// <summary>Gives a way to tell whether the fact says yes.</summary>
    public Func<Application, bool> Affirmation(string name)
    {
        var (fact, lookup) = (IndexOf(name), Lookup(name));
        return name is FactValue.Choice or FactValue.Distance
            ? her => lookup(her) is not (null or 0)
            : her => Find(fact, her) is var found and >= 0 && decimal.Sign(entries[found].Value) != 0;
    }

    /// <summary>Gives a way to tell whether she has the fact.</summary>
    public Func<Application, bool> Presence(string name)
    {
        var (fact, isChoice, isDistance) = (IndexOf(name), name == FactValue.Choice, name == FactValue.Distance);
        return her => isChoice || (isDistance && AreLocated(her)) || Find(fact, her) >= 0;
    }

    public int? MetresOf(Application her) => AreLocated(her) ? Homes[her.Participant].MetresTo(Sites[her.Team]) : null;

    /// <summary>Whether her distance comes from the two locations.</summary>
    public bool IsMeasured(Application her) => AreLocated(her) && Find(IndexOf(FactValue.Distance), her) < 0;

    private bool AreLocated(Application her) => Homes[her.Participant].Exists && Sites[her.Team].Exists;

    private int IndexOf(string name) => indexOfName.GetValueOrDefault(name, -1);

    /// <summary>Her entry for that team or else for any; negative when she has neither.</summary>
    private int Find(int fact, Application her)
    {
        const int MostScanned = 16;
        var ((first, end), found) = (stretches[her.Participant], -1);
        if (end - first > MostScanned)
        {
            found = entries.BinarySearch(first, end - first, new Entry(fact, her.Team, 0), null);
            return found >= 0 ? found : entries.BinarySearch(first, end - first, new Entry(fact, AnyTeam, 0), null);
        }

        var all = CollectionsMarshal.AsSpan(entries);
        for (var k = first; k < end && all[k].Fact <= fact; k++)
        {
            found = all[k].Fact == fact && (all[k].Team == AnyTeam || all[k].Team == her.Team) ? k : found;
        }

        return found;
    }

    private void Add(Participant? person, Dictionary<string, int> indexOfTeam)
    {
        var first = entries.Count;
        foreach (var (name, fact) in FactList.Of(person))
        {
            var index = indexOfName[name];
            if (fact.Value is { } usual)
            {
                entries.Add(new(index, AnyTeam, usual));
            }

            for (var k = 0; k < fact.AtTeams.Count; k++)
            {
                entries.Add(new(index, indexOfTeam[fact.AtTeams[k].Key], fact.AtTeams[k].Value));
            }
        }

        for (var k = 0; k < person?.Tags?.Count; k++)
        {
            if (person.Facts?.GetValueOrDefault(person.Tags[k])?.Value is null)
            {
                entries.Add(new(indexOfName[person.Tags[k]], AnyTeam, 1));
            }
        }

        // A tag, or a team in an array, may be there twice.
        var own = CollectionsMarshal.AsSpan(entries)[first..];
        own.Sort();
        var kept = 0;
        foreach (var entry in own)
        {
            own[kept == 0 || own[kept - 1].CompareTo(entry) != 0 ? kept++ : kept - 1] = entry;
        }

        CollectionsMarshal.SetCount(entries, first + kept);
    }

    /// <summary>A value at one team, or at <see cref="AnyTeam"/> that has none of its own.</summary>
    public readonly record struct Entry(int Fact, int Team, decimal Value) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Fact != other.Fact ? Fact - other.Fact : Team - other.Team;
    }
}
