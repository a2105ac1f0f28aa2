using MatchingService.Core.Certificates;
using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>Both sides' preferences, checked and immutable. One instance can be solved many times, from many threads.</summary>
public sealed class Instance
{
    private readonly Lock hashing = new();

    private Instance(InstanceDraft draft)
    {
        Setting = draft.Setting;
        Options = draft.Options with { Explain = null, Compare = null };
        Teams = new Roster(draft.Teams, LotterySeed);
        Participants = new Roster(draft.Participants, LotterySeed);
        Caps = new Roster(draft.Caps, lotterySeed: null);
        KeptLinks = LinkedPeople.Of(draft.KeptLinks, Teams, Participants);
        Tags = new TagTable(draft, Participants);
        Rules = draft.RulesUsed == RuleKinds.None ? null : new RuleBook(draft, Teams, Participants, Caps, Tags);
        Places = PlaceBook.IsUsedBy(draft) ? new PlaceBook(Options, Teams, Participants) : null;
        Policy = Policy.IsUsedBy(draft) ? new Policy(draft, Teams, Participants) : null;
        var (teams, people) = (Policy is null ? draft.Teams.Parties : TeamRanker.Rank(draft, Teams, Participants, Policy), draft.Subjects.SpeltOut);
        ((RankedTeamLists, TeamLists), (WrittenParticipantLists, ParticipantLists)) = SideBySide.Run(
            draft.Teams.Entries.Count + draft.Participants.Entries.Count,
            () => ListsOf(teams, Teams, people, Participants, RuledLists.OfTeams),
            () => ListsOf(people, Participants, teams, Teams, RuledLists.OfParticipants)
        );
        WrittenTeamLists = Policy is null
            ? RankedTeamLists
            : PreferenceListBuilder.Build(draft.Teams.Parties, Teams, Participants, Suitors.None(Teams), Setting);
        ReverseRanks.Fill(ParticipantLists, TeamLists);

        var (share, extra) = Math.DivRem(Participants.Count, Teams.Count);
        Seats = [.. Teams.RowOf.Select((row, team) => draft.Teams.Parties[row].Quota ?? share + (team < extra ? 1 : 0))];

        (PreferenceLists Written, PreferenceLists Ruled) ListsOf(
            List<PartyDraft> side,
            Roster owners,
            List<PartyDraft> opposite,
            Roster others,
            Func<PreferenceLists, RuleBook, PreferenceLists> apply
        )
        {
            var written = PreferenceListBuilder.Build(side, owners, others, new Suitors(side, owners, opposite, others, Setting), Setting);
            var ruled = Rules is null ? written : apply(written, Rules);
            return (written, ruled with { RankByOther = GC.AllocateUninitializedArray<int>(ruled.EntryCount) });
        }
    }

    private Instance(Instance whole, PreferenceLists teamLists, PreferenceLists participantLists, int[] seats)
    {
        (Setting, Options, Teams, Participants, Caps, Tags, Seats) = (
            whole.Setting,
            new(),
            whole.Teams,
            whole.Participants,
            whole.Caps,
            whole.Tags,
            seats
        );
        RankedTeamLists = teamLists;
        (WrittenTeamLists, WrittenParticipantLists) = (TeamLists, ParticipantLists) = (teamLists, participantLists);
    }

    /// <summary>Whether the teams have quotas.</summary>
    public Setting Setting { get; }

    /// <summary>The seed that drew the two orders, or null when they are as submitted.</summary>
    public string? LotterySeed => Options.LotterySeed;

    /// <summary>Without those that only ask for more of an answer.</summary>
    internal MatchOptions Options { get; }

    internal Roster Teams { get; }

    internal Roster Participants { get; }

    internal Roster Caps { get; }

    internal PreferenceLists TeamLists { get; }

    internal PreferenceLists ParticipantLists { get; }

    /// <summary>The lists before criteria or any rule changed them. The hash is of these.</summary>
    internal PreferenceLists WrittenTeamLists { get; }

    internal PreferenceLists WrittenParticipantLists { get; }

    /// <summary>After criteria, and before any rule.</summary>
    internal PreferenceLists RankedTeamLists { get; }

    /// <summary>Null without criteria, facts, locations or special lotteries.</summary>
    internal Policy? Policy { get; }

    /// <summary>Null without several places, times or subjects.</summary>
    internal PlaceBook? Places { get; }

    internal bool HasSeveralPlaces => RulesUsed.HasFlag(RuleKinds.Places);

    internal bool NeedsBestFit => (RulesUsed & RuleKinds.OnlyBestFit) != 0;

    internal bool IsForBestFit => NeedsBestFit || Options.Mechanism == Mechanism.BestFitName;

    internal TagTable Tags { get; }

    /// <summary>Only a revision reads these.</summary>
    internal LinkedPeople[] KeptLinks { get; } = [];

    /// <summary>Null when no rule is used.</summary>
    internal RuleBook? Rules { get; }

    internal RuleKinds RulesUsed => Rules?.Used ?? RuleKinds.None;

    /// <summary>Each team's quota or, in the balanced setting, its share.</summary>
    internal int[] Seats { get; }

    internal long EntryCount => (long)TeamLists.EntryCount + ParticipantLists.EntryCount;

    /// <summary>Worked out by whichever thread first asks for it.</summary>
    internal string Sha256
    {
        get
        {
            lock (hashing)
            {
                return field ??= CanonicalForm.HashOf(this);
            }
        }
    }

    /// <summary>Checks the data and prepares it for solving.</summary>
    /// <param name="teams">At least one.</param>
    /// <param name="participants">At least one.</param>
    /// <param name="lotterySeed">Draws the orders that settle ties. Without it they are as given here.</param>
    /// <exception cref="InvalidInputException">The data breaks a rule, such as a list naming an unknown id.</exception>
    public static Instance Create(IEnumerable<Team> teams, IEnumerable<Participant> participants, string? lotterySeed = null) =>
        CreateWithRules(teams, participants, new MatchRules(), lotterySeed);

    /// <summary>As <see cref="Create"/>, with caps, links or a policy for reserves. Rules of single teams and participants work with either.</summary>
    /// <param name="teams">At least one.</param>
    /// <param name="participants">At least one.</param>
    /// <param name="rules">What concerns several of them.</param>
    /// <param name="lotterySeed">Draws the orders that settle ties. Without it they are as given here.</param>
    /// <exception cref="InvalidInputException">The data is not valid, as when a team is in two caps.</exception>
    public static Instance CreateWithRules(
        IEnumerable<Team> teams,
        IEnumerable<Participant> participants,
        MatchRules rules,
        string? lotterySeed = null
    )
    {
        ArgumentNullException.ThrowIfNull(teams);
        ArgumentNullException.ThrowIfNull(participants);
        ArgumentNullException.ThrowIfNull(rules);
        var options = new MatchOptions { LotterySeed = lotterySeed, Reserves = rules.Reserves };
        return new MatchRequest([.. teams], [.. participants])
        {
            Caps = rules.Caps,
            Linked = rules.Linked,
            Options = options,
        }.ToInstance();
    }

    /// <summary>For a draft that has passed <see cref="InstanceRules.All"/>.</summary>
    internal static Instance FromChecked(InstanceDraft draft) => new(draft);

    /// <summary>Her rank of a team, or of staying unplaced. An open list does not accept what she has declined.</summary>
    internal int RankOfPlace(int participant, int team) =>
        team switch
        {
            Allocation.Unplaced => ParticipantLists.NullRank(participant),
            _ when Rules?.HasDeclined(participant, team) == true => PreferenceLists.Unacceptable,
            _ => ParticipantLists.RankOf(participant, team),
        };

    /// <summary>The same parties with other lists and seats, and no rules.</summary>
    internal Instance Narrow(PreferenceLists teamLists, PreferenceLists participantLists, int[] seats) =>
        new(this, teamLists, participantLists, seats);
}
