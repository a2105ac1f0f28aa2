using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>
/// The people and seats that no rule has fixed, as an allocation without rules on which the plain checks can run.
/// Of the unlinked it keeps the unplaced and those seated in a last pass, in teams that are neither closed nor down to their minimum.
/// </summary>
internal sealed class OpenMarket
{
    private readonly Intake intake;
    private readonly Allocation whole;
    private readonly bool[] isOpen;
    private readonly bool[] isFree;

    /// <param name="intake">Of a feasible allocation.</param>
    /// <param name="withSupervised">Whether to keep supervised teams, which rank nobody and so can neither envy nor be envied.</param>
    public OpenMarket(Intake intake, bool withSupervised)
    {
        (this.intake, whole) = (intake, intake.Allocation);
        var (instance, rules) = (whole.Instance, whole.Instance.Rules!);
        isOpen =
        [
            .. Enumerable
                .Range(0, instance.Teams.Count)
                .Select(team => !intake.IsClosed(team) && !intake.IsAtMinimum(team) && (withSupervised || !rules.IsSupervised(team))),
        ];
        isFree =
        [
            .. whole.TeamOf.Select(
                (team, participant) =>
                    rules.LinkOf(participant) is null && (team == Allocation.Unplaced || (isOpen[team] && intake.IsInLastPass(participant)))
            ),
        ];
        var mostPairs = Enumerable.Range(0, isFree.Length).Where(participant => isFree[participant]).Sum(CountNoWorse);
        var narrowed = instance.Narrow(
            KeepPairs(instance.TeamLists, mostPairs, ofTeams: true),
            KeepPairs(instance.ParticipantLists, mostPairs, ofTeams: false),
            [.. isOpen.Select((open, team) => open ? SeatsOf(team) : 0)]
        );
        Allocation = new Allocation(narrowed, [.. whole.TeamOf.Select((team, participant) => isFree[participant] ? team : Allocation.Unplaced)]);
        Pools =
        [
            .. rules
                .Caps.Index()
                .Where(cap => cap.Item.Sharing == CapSharing.ByRanking)
                .Select(cap => new SeatPool(cap.Item.Teams, intake.CapHasRoom(cap.Index))),
        ];
    }

    public Allocation Allocation { get; }

    /// <summary>The caps that are shared by ranking.</summary>
    public SeatPool[] Pools { get; }

    // Under a full cap shared by turns no team can grow, since none may shrink. A pool sees to its own cap.
    private int SeatsOf(int team) =>
        whole.Members(team).ToArray().Count(member => isFree[member])
        + (intake.HasRoom(team) || whole.Instance.Rules!.IsSupervised(team) ? whole.Instance.Seats[team] - whole.Size(team) : 0);

    private int CountNoWorse(int participant) =>
        whole.EndOfPreferred(participant, orLikesAsWell: true) - whole.Instance.ParticipantLists.Start[participant];

    /// <summary>Only pairs in which she would be no worse off: no check looks at any other.</summary>
    private PreferenceLists KeepPairs(PreferenceLists source, int mostPairs, bool ofTeams)
    {
        var rules = whole.Instance.Rules!;
        var kept = new ListWriter(source.PartyCount, mostPairs);
        for (var owner = 0; owner < source.PartyCount; owner++)
        {
            var takesPart = ofTeams ? isOpen[owner] : isFree[owner];
            for (var entry = source.Start[owner]; takesPart && entry < source.Start[owner + 1]; entry++)
            {
                var (other, rank, rankByOther) = (source.Other[entry], source.Rank[entry], source.RankByOther[entry]);
                var (team, participant, herRank, itsRank) = ofTeams ? (owner, other, rankByOther, rank) : (other, owner, rank, rankByOther);
                if (herRank <= whole.OwnRank[participant] && isFree[participant] && isOpen[team] && itsRank != PreferenceLists.Unacceptable)
                {
                    itsRank = rules.IsSupervised(team) ? 1 : itsRank;
                    kept.Add(other, ofTeams ? itsRank : herRank, ofTeams ? herRank : itsRank);
                }
            }

            kept.EndList(source.Shapes[owner] with { IsOpen = false });
        }

        return kept.ToLists();
    }
}
