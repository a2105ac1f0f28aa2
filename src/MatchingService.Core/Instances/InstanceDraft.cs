using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>An instance as submitted. <see cref="InstanceRules"/> says what is wrong with it; <see cref="Instance"/> is built from it.</summary>
internal sealed class InstanceDraft
{
    private RuleKinds? rulesUsed;

    public SideDraft Teams { get; } = new(SideKind.Teams);

    public SideDraft Participants { get; } = new(SideKind.Participants);

    public SideDraft Caps { get; } = new(SideKind.Caps);

    public List<LinkDraft> Links { get; } = [];

    public ReservePolicy ReservePolicy { get; set; }

    public string? LotterySeed { get; set; }

    public Setting Setting => Teams.Parties.Exists(team => team.Quota is not null) ? Setting.Quota : Setting.Balanced;

    public SideDraft[] Sides => [Teams, Participants];

    /// <summary>Everything that has an id and a list.</summary>
    public SideDraft[] SidesAndCaps => [Teams, Participants, Caps];

    /// <summary>Use only once the draft is complete.</summary>
    public RuleKinds RulesUsed =>
        rulesUsed ??=
            Sides.SelectMany(side => side.WithRules()).Aggregate(RuleKinds.None, (kinds, party) => kinds | party.Rules.Kinds)
            | (Links.Count > 0 ? RuleKinds.Linked : 0)
            | (Caps.Count > 0 ? RuleKinds.Caps : 0)
            | (Caps.Parties.Exists(cap => cap.HasPreferences) ? RuleKinds.CapPreferences : 0);

    public static InstanceDraft From(IEnumerable<Team> teams, IEnumerable<Participant> participants, MatchRules rules, string? lotterySeed)
    {
        var draft = new InstanceDraft { LotterySeed = lotterySeed, ReservePolicy = rules.Reserves };
        foreach (var team in teams)
        {
            var party = new PartyDraft
            {
                Name = team.Name,
                Quota = team.Quota,
                AcceptsUnlisted = team.AcceptsUnlisted,
                Rules = PartyRules.Of(team),
            };
            draft.Add(draft.Teams, party, team.Id, team.Preferences);
        }

        foreach (var participant in participants)
        {
            var party = new PartyDraft
            {
                Name = participant.Name,
                AcceptsUnlisted = participant.AcceptsUnlisted,
                Rules = PartyRules.Of(participant),
            };
            draft.Add(draft.Participants, party, participant.Id, participant.Preferences);
        }

        foreach (var cap in rules.Caps ?? [])
        {
            var party = new PartyDraft
            {
                Name = cap.Name,
                Quota = cap.Quota,
                AcceptsUnlisted = cap.AcceptsUnlisted,
                Rules = PartyRules.Of(cap),
            };
            draft.Add(draft.Caps, party, cap.Id, cap.Preferences);
        }

        draft.Links.AddRange((rules.Linked ?? []).Select(link => LinkDraft.Of(link, draft)));
        draft.SpellOutLinks();
        return draft;
    }

    /// <summary>Call once the draft is complete.</summary>
    public void SpellOutLinks() => Links.ForEach(link => link.SpellOut(this));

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

        return total;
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

    private void Add(SideDraft side, PartyDraft party, string? id, IReadOnlyList<IReadOnlyList<string?>>? preferences)
    {
        var others = Opposite(side).Ids;
        party.Symbol = id is null ? Symbols.Null : side.Ids.Intern(id);
        party.HasPreferences = preferences is not null;
        foreach (var tier in preferences ?? [])
        {
            party.TierCount++;
            foreach (var other in tier ?? [null])
            {
                side.Entries.Add(new ListEntry(other is null ? Symbols.Null : others.Intern(other), party.TierCount, isNested: true));
            }
        }

        party.List = side.Entries.EndList();
        side.Parties.Add(party);
    }
}
