using MatchingService.Core.Instances;

namespace MatchingService.Core;

/// <summary>Both sides' preferences, checked and immutable. One instance can be solved many times, from many threads.</summary>
public sealed class Instance
{
    private const long MostEntries = 1_000_000_000;

    private Instance(InstanceDraft draft)
    {
        Setting = draft.Setting;
        LotterySeed = draft.LotterySeed;
        Teams = new Roster(draft.Teams, LotterySeed);
        Participants = new Roster(draft.Participants, LotterySeed);
        (TeamLists, ParticipantLists) = SideBySide.Run(
            draft.Teams.Entries.Count + draft.Participants.Entries.Count,
            () => PreferenceListBuilder.Build(draft.Teams, Teams, draft.Participants, Participants, Setting),
            () => PreferenceListBuilder.Build(draft.Participants, Participants, draft.Teams, Teams, Setting)
        );
        PreferenceLists.Link(ParticipantLists, TeamLists);

        var (share, extra) = Math.DivRem(Participants.Count, Teams.Count);
        Seats = [.. Teams.RowOf.Select((row, team) => draft.Teams.Parties[row].Quota ?? share + (team < extra ? 1 : 0))];
    }

    /// <summary>Whether the teams have quotas.</summary>
    public Setting Setting { get; }

    /// <summary>The seed that drew the two orders, or null when they are as submitted.</summary>
    public string? LotterySeed { get; }

    internal Roster Teams { get; }

    internal Roster Participants { get; }

    internal PreferenceLists TeamLists { get; }

    internal PreferenceLists ParticipantLists { get; }

    /// <summary>Each team's quota or, in the balanced setting, its share.</summary>
    internal int[] Seats { get; }

    internal long EntryCount => (long)TeamLists.EntryCount + ParticipantLists.EntryCount;

    /// <summary>Checks the data and prepares it for solving.</summary>
    /// <param name="teams">At least one.</param>
    /// <param name="participants">At least one.</param>
    /// <param name="lotterySeed">Draws the orders that settle ties. Without it they are as given here.</param>
    /// <exception cref="InvalidInputException">The data breaks a rule, such as a list naming an unknown id.</exception>
    public static Instance Create(IEnumerable<Team> teams, IEnumerable<Participant> participants, string? lotterySeed = null)
    {
        ArgumentNullException.ThrowIfNull(teams);
        ArgumentNullException.ThrowIfNull(participants);
        var draft = InstanceDraft.From(teams, participants, lotterySeed);
        var faults = new FaultList();
        foreach (var rule in InstanceRules.All)
        {
            rule(draft, faults);
        }

        if (draft.CountEntries() > MostEntries)
        {
            faults.Add(
                "participants",
                $"The lists have over {Wording.Number(MostEntries)} entries, counting those that open lists imply. Shorten them."
            );
        }

        InvalidInputException.ThrowIfAny(faults);
        return FromChecked(draft);
    }

    /// <summary>For a draft that has passed <see cref="InstanceRules.All"/>.</summary>
    internal static Instance FromChecked(InstanceDraft draft) => new(draft);
}
