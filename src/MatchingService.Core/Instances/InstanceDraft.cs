using MatchingService.Core.Criteria;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>An instance as submitted. <see cref="InstanceRules"/> says what is wrong with it; <see cref="Instance"/> is built from it.</summary>
/// <param name="whole">For a draft of some of an instance's parties: its ids are used, and none is added.</param>
internal sealed class InstanceDraft(Instance? whole = null)
{
    private RuleKinds? singleRules;
    private RuleKinds? rulesUsed;

    public SideDraft Teams { get; } = new(SideKind.Teams, typeof(Team), whole?.Teams.Symbols);

    public SideDraft Participants { get; } = new(SideKind.Participants, typeof(Participant), whole?.Participants.Symbols);

    public SideDraft Caps { get; } = new(SideKind.Caps, typeof(Cap), whole?.Caps.Symbols);

    public List<LinkDraft> Links { get; } = [];

    public List<LinkDraft> KeptLinks { get; } = [];

    /// <summary>Null stands for a group, or an id, that has been reported.</summary>
    public List<string[]> Apart { get; } = [];

    public List<string[]> Together { get; } = [];

    /// <summary>The command line changes them after the request has been read.</summary>
    public MatchOptions Options
    {
        get;
        set => (field, singleRules, rulesUsed) = (value, null, null);
    } = new();

    public Setting Setting => Teams.Parties.Exists(team => team.Quota is not null) ? Setting.Quota : Setting.Balanced;

    public SideDraft[] Sides => [Teams, Participants];

    /// <summary>Everything that has an id and a list.</summary>
    public SideDraft[] SidesAndCaps => [Teams, Participants, Caps];

    /// <summary>Use only once the draft is complete.</summary>
    public RuleKinds RulesUsed => rulesUsed ??= SingleRules | (IsForBestFit && CombinationChecks.FindAny(this) ? RuleKinds.Combined : 0);

    /// <summary>By its mechanism or, with none, by a field that no other takes.</summary>
    public bool IsForBestFit => Options.Mechanism is { } name ? name == Mechanism.BestFitName : (SingleRules & RuleKinds.OnlyBestFit) != 0;

    public RuleKinds SingleRules =>
        singleRules ??=
            Teams.RulesUsed
            | Caps.RulesUsed
            | (Options.Mix is [_, ..] ? RuleKinds.Mix : 0)
            | (Apart.Count > 0 ? RuleKinds.Apart : 0)
            | (Together.Count > 0 ? RuleKinds.Together : 0)
            | Participants.RulesUsed
            | (Links.Count > 0 ? RuleKinds.Linked : 0)
            | (Caps.Count > 0 ? RuleKinds.Caps : 0)
            | (Caps.Parties.Exists(cap => cap.HasPreferences) ? RuleKinds.CapPreferences : 0)
            | (Participants.Parties.Exists(person => PlacesOf(person) > 1) ? RuleKinds.Places : 0);

    /// <summary>Use only once the draft is complete.</summary>
    public Subjects Subjects => field ??= new(this);

    public static InstanceDraft From(MatchRequest request)
    {
        var criteria = request.Options?.Criteria?.Select(step => step ?? new()).ToArray();
        var mix = request.Options?.Mix?.Select(limit => limit ?? new("")).ToArray();
        var draft = new InstanceDraft { Options = (request.Options ?? new()) with { Criteria = criteria, Mix = mix } };
        foreach (var (groups, given) in new[] { (draft.Apart, request.Apart), (draft.Together, request.Together) })
        {
            groups.AddRange((given ?? []).Select(group => (group ?? []).Select(id => id ?? "").ToArray()));
        }

        foreach (var (side, records) in draft.SidesAndCaps.Zip<SideDraft, IEnumerable<object>?>([request.Teams, request.Participants, request.Caps]))
        {
            side.Parties.AddRange((records ?? []).Select(record => draft.DraftOf(record, side)));
        }

        draft.Links.AddRange((request.Linked ?? []).Select(link => LinkDraft.Of(link, draft)));
        draft.KeptLinks.AddRange((request.KeptLinks ?? []).Select(link => LinkDraft.Of(link, draft)));
        draft.SpellOutLinks();
        return draft;
    }

    /// <summary>Call once the draft is complete.</summary>
    public void SpellOutLinks() => Links.ForEach(link => link.SpellOut(this));

    public int PlacesOf(in PartyDraft person) => (person.Fields as Participant)?.Places ?? Options.Places ?? 1;

    /// <summary>Whom this side's lists name.</summary>
    public SideDraft Opposite(SideDraft side) => side == Participants ? Teams : Participants;

    /// <summary>List entries, with those that open lists imply: the measure of an instance's cost in time and memory.</summary>
    public long CountEntries()
    {
        var setting = Setting;
        var total = Caps.Parties.Sum(cap => (long)Math.Max(cap.List.Count, cap.TierCount));
        foreach (var side in Sides)
        {
            var suitors = side.Parties.Exists(party => party.IsOpen(setting)) ? CountSuitors(side, setting) : null;
            foreach (var party in side.Parties)
            {
                // Empty tiers name nobody, but still take room.
                var written = Math.Max(party.List.Count, party.TierCount);
                total += party.IsOpen(setting) && party.Symbol >= 0 ? Math.Max(written, suitors![party.Symbol]) : written;
            }
        }

        // A section that a subject brings is an entry in her list, and may be one in its own.
        return total + CountFurtherTickets(setting) + (2 * Subjects.CountSectionsNamed());
    }

    /// <summary>Each costs as much time as an entry, in every draw that she is in.</summary>
    private long CountFurtherTickets(Setting setting)
    {
        if (!Participants.Parties.Exists(person => person.Fields is Participant { Tickets: > 1 }))
        {
            return 0;
        }

        var tickets = new Tickets(Participants);
        long DrawsOf(PartyDraft person) =>
            1
            + (
                Options.Lottery == Lottery.Single ? 0
                : person.IsOpen(setting) ? Teams.Count
                : person.List.Count
            );
        return Participants.Parties.Select((person, row) => (Math.Min(Tickets.Most, tickets.CountOf(row)) - 1) * DrawsOf(person)).Sum();
    }

    /// <summary>For each of the side's symbols, how many of the other side accept it.</summary>
    private int[] CountSuitors(SideDraft side, Setting setting)
    {
        var others = Opposite(side);
        var suitors = new int[side.Ids.Count];
        Array.Fill(suitors, others.Parties.Count(other => other.IsOpen(setting)));
        foreach (var other in others.Parties.Where(other => !other.IsOpen(setting)))
        {
            foreach (var entry in other.List.AsSpan())
            {
                if (entry.Symbol >= 0 && suitors[entry.Symbol] < others.Count)
                {
                    suitors[entry.Symbol]++;
                }
            }
        }

        return suitors;
    }

    // A list is copied, since an instance must not change. A library user's null in it has not been reported, so it becomes an empty entry, which is a fault.
    private static object? CopyOf(object? value, Field field)
    {
        if (value is not IReadOnlyList<object?> list)
        {
            return value is IReadOnlyDictionary<string, FactValue> facts ? new FactList([.. facts]) : value;
        }

        var copy = (object?[])Array.CreateInstance(field.ValueType, list.Count);
        for (var k = 0; k < copy.Length; k++)
        {
            copy[k] = list[k] ?? (field.Kind == FieldKind.Ids ? "" : Shape.Of(field.ValueType).NewRecord());
        }

        return copy;
    }

    private PartyDraft DraftOf(object record, SideDraft side)
    {
        var party = new PartyDraft();
        foreach (var field in side.Shape.WithPlurals)
        {
            switch (field.Key, field.In(record))
            {
                case (Field.Id, string id):
                    party.Symbol = side.Ids.Intern(id);
                    break;
                case (Field.Name, string name):
                    party.Name = name;
                    break;
                case (Field.Quota, int quota):
                    party.Quota = quota;
                    break;
                case (Field.AcceptsUnlisted, true):
                    party.AcceptsUnlisted = true;
                    break;
                case (Field.Preferences, IReadOnlyList<IReadOnlyList<string?>> tiers):
                    (party.HasPreferences, party.TierCount, party.List) = (true, tiers.Count, ListOf(tiers, side));
                    break;
                case (_, var value):
                    side.Set(ref party, field, CopyOf(value, field));
                    break;
            }
        }

        return party;
    }

    private ArraySegment<ListEntry> ListOf(IReadOnlyList<IReadOnlyList<string?>> tiers, SideDraft side)
    {
        foreach (var (index, tier) in tiers.Index())
        {
            foreach (var other in tier ?? [null])
            {
                side.Entries.Add(new ListEntry(other is null ? Symbols.Null : Opposite(side).Ids.Intern(other), index + 1, isNested: true));
            }
        }

        return side.Entries.EndList();
    }
}
