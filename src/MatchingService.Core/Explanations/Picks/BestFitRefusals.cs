using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using static MatchingService.Core.PassedOverReason;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>
/// Where places were chosen as a whole, nobody lost a seat to anyone. This names a rule only if it keeps her out of the team
/// as things stand, even were she to give up what she likes less.
/// </summary>
internal sealed class BestFitRefusals(Timetables timetables, Mechanism? mechanism) : PlaceRefusals(timetables)
{
    private readonly ILookup<int, int[]> apartFrom = GroupsOfEach(timetables.Rules.Apart);
    private readonly ILookup<int, int[]> togetherWith = GroupsOfEach(timetables.Rules.Together);
    private readonly (int Load, int Running)[] caps = Array.ConvertAll(timetables.Rules.Caps, cap =>
        (cap.LoadIn(timetables), cap.TeamsRunningIn(timetables))
    );
    private readonly Mix[]?[] fullMixes = new Mix[timetables.Instance.Teams.Count][];

    public override PassedOverReason ReasonFor(LostChoice lost) => Judge(lost).Reason;

    public override (PassedOverReason Reason, RefusalFacts Facts) Describe(LostChoice lost)
    {
        var (team, (reason, cap)) = (lost.Team, Judge(lost));
        (SeatKind Kind, int Count)[] seats = [(SeatKind.Open, Timetables.Size(team)), (SeatKind.Empty, Instance.Seats[team] - Timetables.Size(team))];
        return (
            reason,
            new RefusalFacts
            {
                TeamName = Instance.Teams.Name(team),
                DecidedBy = reason switch
                {
                    Clash or OtherSection => DecidedBy.Timetable,
                    NotAcceptedByTeam => cap is null ? DecidedBy.TeamList : DecidedBy.CapList,
                    NoSeats => DecidedBy.NoSeats,
                    TeamClosed => DecidedBy.Closure,
                    CapFull => DecidedBy.Cap,
                    NotChosen => mechanism is null ? DecidedBy.Nothing : DecidedBy.Mechanism,
                    _ => DecidedBy.Rule,
                },
                Unmet = reason == NotAcceptedByTeam ? CriteriaReport.Of(Instance)?.RequirementUnmet(lost.Participant, team) : null,
                Clash = reason is Clash or OtherSection ? ClashOf(team, ObstacleTo(lost)!.Value) : null,
                Mix = reason == MixFull ? MixAgainst(lost) : null,
                Seats = Instance.Seats[team],
                Groups =
                [
                    .. seats
                        .Where(own => own.Count > 0)
                        .Select(own => new SeatGroup
                        {
                            Kind = own.Kind,
                            Count = own.Count,
                            Considered = false,
                        }),
                ],
                GroupsAreOfCap = false,
                Cap = cap is null ? null : Refusals.FactsOfCap(Instance, cap.Value),
            }
        );
    }

    private static ILookup<int, int[]> GroupsOfEach(int[][] groups) =>
        groups.SelectMany(group => group, (group, member) => (member, group)).ToLookup(own => own.member, own => own.group);

    /// <summary>With the cap that decided, if any did.</summary>
    private (PassedOverReason Reason, int? Cap) Judge(LostChoice lost)
    {
        var (her, team) = (lost.Participant, lost.Team);
        var (size, givenUp) = (
            Timetables.Size(team),
            Timetables.Of(her).Where(place => !place.IsPinned && place.Rank > lost.Choice.Rank).Select(place => place.Team)
        );
        int? CapWhere(Func<int, bool> test) => Rules.CapsOf[team].Where(test).Select(cap => (int?)cap).FirstOrDefault();
        bool HasNoPlaceUnder(int cap) => !givenUp.Any(Rules.Caps[cap].Teams.Contains);
        return lost switch
        {
            _ when lost.Choice.RankAtTeam == PreferenceLists.Unacceptable => (
                NotAcceptedByTeam,
                Instance.RankedTeamLists.RankOf(team, her) == PreferenceLists.Unacceptable
                    ? null
                    : CapWhere(cap => Rules.CapLists.RankOf(cap, her) == PreferenceLists.Unacceptable)
            ),
            _ when Instance.Seats[team] == 0 => (NoSeats, null),
            _ when ObstacleTo(lost) is { } own => (Book.Subject[own] == Book.Subject[team] ? OtherSection : Clash, null),
            _ when togetherWith[her].Any(group => group.Any(other => !CouldBeIn(other, team))) => (KeptTogether, null),
            _ when size == 0 && CapWhere(cap => caps[cap].Running >= Rules.Caps[cap].MostTeams && HasNoPlaceUnder(cap)) is { } cap => (
                MostTeams,
                cap
            ),
            _ when Timetables.IsClosed(team) => (TeamClosed, null),
            _ when size >= Instance.Seats[team] => (NotChosen, null),
            _ when apartFrom[her].Any(group => group.Any(other => Timetables.TeamsOf(other).Contains(team))) => (KeptApart, null),
            _ when MixAgainst(lost) is not null => (MixFull, null),
            _ when CapWhere(cap => caps[cap].Load >= Rules.Caps[cap].Quota && HasNoPlaceUnder(cap)) is { } cap => (CapFull, cap),
            _ => (NotChosen, null),
        };
    }

    /// <summary>Among the places that are pinned, or that she likes as well.</summary>
    private int? ObstacleTo(LostChoice lost) =>
        Timetables
            .Of(lost.Participant)
            .Where(place => (place.IsPinned || place.Rank <= lost.Choice.Rank) && Book.Clash(place.Team, lost.Team))
            .OrderBy(place => Book.Subject[place.Team] != Book.Subject[lost.Team])
            .Select(place => (int?)place.Team)
            .FirstOrDefault();

    private bool CouldBeIn(int participant, int team) =>
        Instance.ParticipantLists.EntryFor(participant, team) is var entry and >= 0
        && Instance.ParticipantLists.RankByOther[entry] != PreferenceLists.Unacceptable;

    private Mix? MixAgainst(LostChoice lost) =>
        Array.Find(
            fullMixes[lost.Team] ??= [
                .. Rules
                    .Mixes[lost.Team]
                    .Where(limit => Timetables.In(lost.Team).Count(place => Instance.Tags.IsHeldBy(limit.Tag, place.Participant)) >= limit.AtMost),
            ],
            limit => Instance.Tags.IsHeldBy(limit.Tag, lost.Participant)
        );
}
