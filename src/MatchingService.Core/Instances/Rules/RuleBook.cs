namespace MatchingService.Core.Instances.Rules;

/// <summary>An instance's rules, by the indexes of its parties. What they do to the lists is already in those: see <see cref="RuledLists"/>.</summary>
internal sealed class RuleBook
{
    /// <summary>No team, cap or tag.</summary>
    public const int None = -1;

    private readonly Roster participants;
    private readonly int[]?[] declined;
    private readonly int[]?[] severalPins;
    private readonly int[] capOf;
    private readonly int[] heldPlaces;
    private readonly LinkedPeople?[] linkOf;

    public RuleBook(InstanceDraft draft, Roster teams, Roster participants, Roster caps, TagTable tags)
    {
        (Used, this.participants) = (draft.RulesUsed, participants);
        Participant?[] people = [.. Enumerable.Range(0, participants.Count).Select(participants.Fields).Cast<Participant?>()];
        HeldAt = Array.ConvertAll(people, rules => rules?.HeldAt is { } team ? teams.IndexOf(team) : None);
        IsPinned = Array.ConvertAll(people, rules => rules is { IsPinned: true });
        severalPins = Uses(RuleKinds.Places) ? Array.ConvertAll(people, rules => rules?.PinnedPlaces?.Select(teams.IndexOf).ToArray()) : [];
        declined = Uses(RuleKinds.Declined)
            ? Array.ConvertAll(people, rules => rules?.Declined?.Select(teams.IndexOf).Distinct().Order().ToArray())
            : [];
        heldPlaces = new int[teams.Count];
        for (var participant = 0; participant < people.Length; participant++)
        {
            foreach (var team in HeldBy(participant))
            {
                heldPlaces[team]++;
            }
        }

        FirstLate = people.Count(rules => rules is not { Late: true });

        Team?[] ofTeams = [.. Enumerable.Range(0, teams.Count).Select(teams.Fields).Cast<Team?>()];
        Reserves = Array.ConvertAll(ofTeams, rules =>
            (rules?.Reserves ?? []).Select(reserve => new ReservedSeats(tags.IndexOf(reserve.Tag), reserve.Seats)).ToArray()
        );
        ReservesAreAdditional = draft.Options.Reserves == ReservePolicy.Additional && Uses(RuleKinds.Reserves);
        Minimums = Array.ConvertAll(ofTeams, rules => rules?.Minimum ?? 0);
        IsOptional = Array.ConvertAll(ofTeams, rules => rules is { Optional: true });

        CapNames = caps;
        CapLists = PreferenceListBuilder.Build(draft.Caps.Parties, CapNames, participants, Suitors.None(CapNames), Setting.Quota);
        Caps =
        [
            .. draft.Caps.Parties.Select(cap => new SharedCap(
                [.. ((Cap)cap.Fields!).Teams.Select(teams.IndexOf).Order()],
                cap.Quota!.Value,
                ((Cap)cap.Fields).Sharing,
                ((Cap)cap.Fields).Minimum ?? 0,
                ((Cap)cap.Fields).MostTeams
            )),
        ];
        Links = LinkedPeople.Of(draft.Links, teams, participants);
        LinksInOrder = [.. Links.Select(link => link.InParticipantOrder()).OrderBy(link => link.Members[0])];
        linkOf = new LinkedPeople?[Links.Length == 0 ? 0 : participants.Count];
        Array.ForEach(Links, link => Array.ForEach(link.Members, member => linkOf[member] = link));
        capOf = new int[teams.Count];
        Array.Fill(capOf, None);
        CapsOf = Caps.Index()
            .OrderBy(cap => caps.Id(cap.Index), StringComparer.Ordinal)
            .SelectMany(cap => cap.Item.Teams, (cap, team) => (team, cap.Index))
            .ToLookup(pair => pair.team, pair => pair.Index);
        foreach (var own in CapsOf)
        {
            capOf[own.Key] = own.First();
        }

        Mixes = Array.ConvertAll(ofTeams, rules => rules?.Mix ?? draft.Options.Mix ?? []);
        (Apart, Together) = (InOrder(draft.Apart), InOrder(draft.Together));

        // So that it does not matter how they were written.
        int[][] InOrder(List<string[]> groups) =>
            [
                .. groups
                    .Select(group => group.Select(participants.IndexOf).Order().ToArray())
                    .Order(Comparer<int[]>.Create((one, other) => one.AsSpan().SequenceCompareTo(other))),
            ];
    }

    public RuleKinds Used { get; }

    /// <summary>For each participant, the team where she is pinned or current, or <see cref="None"/>. With several places, see <see cref="HeldBy"/>.</summary>
    public int[] HeldAt { get; }

    public bool[] IsPinned { get; }

    /// <summary>The late come last in the order, from this index on.</summary>
    public int FirstLate { get; }

    /// <summary>For each team, in the order in which they are handed out.</summary>
    public ReservedSeats[][] Reserves { get; }

    public bool ReservesAreAdditional { get; }

    /// <summary>For each team; 0 when it has none.</summary>
    public int[] Minimums { get; }

    public bool[] IsOptional { get; }

    /// <summary>In submitted order, as are <see cref="CapNames"/> and <see cref="CapLists"/>.</summary>
    public SharedCap[] Caps { get; }

    public Roster CapNames { get; }

    /// <summary>Only what each cap names, and not linked with the participants' lists.</summary>
    public PreferenceLists CapLists { get; }

    /// <summary>For each team, by their ids. Only best-fit takes a team that has several.</summary>
    public ILookup<int, int> CapsOf { get; }

    /// <summary>For each team.</summary>
    public IReadOnlyList<Mix>[] Mixes { get; }

    /// <summary>The groups and their members, in the participant order.</summary>
    public int[][] Apart { get; }

    public int[][] Together { get; }

    /// <summary>In submitted order.</summary>
    public LinkedPeople[] Links { get; }

    /// <summary>The links and their members in the participant order, so that it does not matter how they were written.</summary>
    public LinkedPeople[] LinksInOrder { get; }

    /// <summary>For code that would otherwise ask at every step whether there are any.</summary>
    public static RuleBook OrEmpty(Instance instance) =>
        instance.Rules ?? new(new InstanceDraft(instance), instance.Teams, instance.Participants, instance.Caps, instance.Tags);

    /// <summary>Whether any of these is used.</summary>
    public bool Uses(RuleKinds kinds) => (Used & kinds) != 0;

    /// <summary>Every team where she is pinned or current.</summary>
    public ReadOnlySpan<int> HeldBy(int participant) =>
        severalPins.Length > 0 && severalPins[participant] is { } pins ? pins : HeldAt.AsSpan(participant, HeldAt[participant] == None ? 0 : 1);

    public bool IsLate(int participant) => participant >= FirstLate;

    /// <summary>In the team order.</summary>
    public int[] DeclinedBy(int participant) => declined.Length == 0 ? [] : declined[participant] ?? [];

    public bool HasDeclined(int participant, int team) => Array.BinarySearch(DeclinedBy(participant), team) >= 0;

    public bool HasDeclinedUnlisted(int participant) => participants.Fields(participant) is Participant { DeclinedUnlisted: true };

    /// <summary>Someone who holds a place is never left unplaced, and needs none.</summary>
    public bool TakesEmptySeat(int participant) => participants.Fields(participant) is Participant { TakesEmptySeat: true, HeldAt: null };

    public LinkedPeople? LinkOf(int participant) => linkOf.Length == 0 ? null : linkOf[participant];

    /// <summary>In the team order. A team where someone holds a place is never closed on her.</summary>
    public IEnumerable<int> TeamsThatMayClose() =>
        Uses(RuleKinds.Optional) ? Enumerable.Range(0, IsOptional.Length).Where(team => IsOptional[team] && heldPlaces[team] == 0) : [];

    /// <summary>Whether held places alone meet the team's minimum, which must then stay met.</summary>
    public bool IsUpheld(int team) => Minimums[team] > 0 && heldPlaces[team] >= Minimums[team];

    /// <summary>With a minimum of one, an empty team would open for anyone, and so is not closed.</summary>
    public bool IsClosedAt(int team, int size) => IsOptional[team] && Minimums[team] > 1 && size == 0;

    public int CapOf(int team) => capOf[team];

    /// <summary>Whether the team is in a cap that is shared by ranking.</summary>
    public bool IsSupervised(int team) => capOf[team] != None && Caps[capOf[team]].Sharing == CapSharing.ByRanking;
}

internal readonly record struct ReservedSeats(int Tag, int Seats);

/// <summary>A cap, with its teams in the team order.</summary>
internal sealed record SharedCap(int[] Teams, int Quota, CapSharing Sharing, int Minimum, int? MostTeams)
{
    public int TeamsRunningIn(IAllocation allocation) => Teams.Count(team => allocation.Size(team) > 0);

    public int LoadIn(IAllocation allocation) => Teams.Sum(allocation.Size);
}
