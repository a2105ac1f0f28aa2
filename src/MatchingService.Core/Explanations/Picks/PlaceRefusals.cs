using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>A team that she would have taken, in the first pick in which she got something that she likes less, or nothing.</summary>
internal readonly record struct LostChoice(int Participant, Choice Choice, int Pick)
{
    public int Team => Choice.Team;
}

/// <summary>Finds which teams a participant would rather have had. Why she has not depends on how the places were given.</summary>
internal abstract class PlaceRefusals(Timetables timetables)
{
    protected Timetables Timetables => timetables;

    protected Instance Instance => timetables.Instance;

    protected RuleBook Rules => timetables.Rules;

    protected PlaceBook Book => timetables.Book;

    public abstract PassedOverReason ReasonFor(LostChoice lost);

    public abstract (PassedOverReason Reason, RefusalFacts Facts) Describe(LostChoice lost);

    /// <summary>Null where the team's ranking does not decide who gets its seats.</summary>
    public virtual Place? LastTakenBy(int team) => null;

    public virtual bool LostToAnEarlierEqual(LostChoice lost) => false;

    /// <summary>The rank that a choice must beat for her to have wanted it in some pick; 0 when all her places were pinned.</summary>
    public int RankToBeat(int participant) =>
        timetables
            .Of(participant)
            .Take(Book.Wanted[participant])
            .Where(place => !place.IsPinned)
            .Select(place => place.Rank)
            .Append(Timetables.IsShort(participant) ? Instance.ParticipantLists.NullRank(participant) : 0)
            .Max();

    /// <summary>Null when she has it, or never got less.</summary>
    public LostChoice? Lost(int participant, Choice choice)
    {
        if (Timetables.TeamsOf(participant).Contains(choice.Team))
        {
            return null;
        }

        foreach (var place in Timetables.Of(participant).AsSpan())
        {
            if (!place.IsPinned && place.Rank > choice.Rank && place.Pick <= Book.Wanted[participant])
            {
                return new(participant, choice, place.Pick);
            }
        }

        return Timetables.IsShort(participant) && choice.Rank < Instance.ParticipantLists.NullRank(participant)
            ? new(participant, choice, Timetables.Of(participant).Count + 1)
            : null;
    }

    /// <summary>A place of hers that rules the team out. Another section comes first, since it explains more.</summary>
    public int? ObstacleTo(int participant, int team, int beforePick = int.MaxValue)
    {
        int? found = null;
        foreach (var own in timetables.TeamsOf(participant)[..Math.Min(beforePick - 1, timetables.TeamsOf(participant).Length)])
        {
            found = Book.Subject[own] == Book.Subject[team] || (found is null && Book.Clash(own, team)) ? own : found;
        }

        return found;
    }

    protected ClashFacts ClashOf(int team, int own) =>
        new()
        {
            Team = Instance.Teams.Id(own),
            TeamName = Instance.Teams.Name(own),
            Subject = Book.Subject[own] == Book.Subject[team] ? Book.SubjectNameOf(team) : null,
            Times = [.. Book.TimeNamesOf(team).Intersect(Book.TimeNamesOf(own))],
        };
}
