using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms.Picks;

/// <summary>The ordinary instance of one pick: those who are due a place, the seats that are left, and lists cut to what fits. Ranks keep their numbers.</summary>
/// <param name="whole">The instance with several places.</param>
/// <param name="due">Who takes part, in the order of this pick.</param>
/// <param name="teamsOf">Everyone's places so far.</param>
/// <param name="sizes">Every team's members so far.</param>
internal sealed class PickMarket(Instance whole, int[] due, List<int>[] teamsOf, int[] sizes)
{
    private static readonly Field Late = Shape.Of(typeof(Participant)).Fields.Single(field => field.Key == Field.Late);

    private readonly InstanceDraft draft = new(whole);
    private readonly bool[] isDue = new bool[teamsOf.Length];
    private readonly bool[] isClosed = new bool[sizes.Length];

    public Instance Without(IEnumerable<int> closed)
    {
        foreach (var team in closed)
        {
            isClosed[team] = true;
        }

        draft.Participants.Parties.EnsureCapacity(due.Length);
        Array.ForEach(due, AddParticipant);
        for (var team = 0; team < sizes.Length; team++)
        {
            draft.Teams.Parties.Add(Narrowed(draft.Teams, whole.Teams, whole.RankedTeamLists, team, whole.Seats[team] - sizes[team]));
        }

        foreach (var (index, cap) in whole.Rules!.Caps.Index())
        {
            var party = Narrowed(draft.Caps, whole.Caps, whole.Rules.CapLists, index, cap.Quota - cap.Teams.Sum(team => sizes[team]));
            draft.Caps.Parties.Add(party with { Fields = whole.Caps.Fields(index) });
        }

        return Instance.FromChecked(draft);
    }

    private void AddParticipant(int person)
    {
        var (lists, side) = (whole.ParticipantLists, draft.Participants);
        var shape = lists.Shapes[person];
        isDue[person] = true;
        for (var entry = lists.Start[person]; entry < lists.Start[person + 1]; entry++)
        {
            if (Fits(lists.Other[entry], teamsOf[person]))
            {
                side.Entries.Add(new ListEntry(whole.Teams.SymbolOf[lists.Other[entry]], lists.Rank[entry], isNested: true));
            }
        }

        if (shape.EndsWithNull)
        {
            side.Entries.Add(new ListEntry(Symbols.Null, shape.TierCount, isNested: true));
        }

        var party = new PartyDraft
        {
            Symbol = whole.Participants.SymbolOf[person],
            HasPreferences = true,
            TierCount = shape.TierCount + (shape.IsOpen ? 1 : 0),
            List = side.Entries.EndList(),
        };
        side.Set(ref party, Late, whole.Rules!.IsLate(person) ? true : null);
        side.Parties.Add(party);
    }

    /// <summary>A team that is full could only turn her away, so it is cut too.</summary>
    private bool Fits(int team, List<int> timetable)
    {
        if (isClosed[team] || sizes[team] == whole.Seats[team])
        {
            return false;
        }

        foreach (var own in timetable)
        {
            if (whole.Places!.Clash(team, own))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A team or cap that lists only those who are due.</summary>
    private PartyDraft Narrowed(SideDraft side, Roster roster, PreferenceLists lists, int party, int seatsLeft)
    {
        var shape = lists.Shapes[party];
        for (var entry = lists.Start[party]; entry < lists.Start[party + 1] && lists.Rank[entry] <= shape.TierCount; entry++)
        {
            if (isDue[lists.Other[entry]])
            {
                side.Entries.Add(new ListEntry(whole.Participants.SymbolOf[lists.Other[entry]], lists.Rank[entry], isNested: true));
            }
        }

        return new PartyDraft
        {
            Symbol = roster.SymbolOf[party],
            Quota = seatsLeft,
            HasPreferences = !shape.IsOmitted,
            AcceptsUnlisted = shape.IsOpen,
            TierCount = shape.TierCount,
            List = side.Entries.EndList(),
        };
    }
}
