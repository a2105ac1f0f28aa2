using MatchingService.Core.Instances;
using MatchingService.Core.Rounds;

namespace MatchingService.Core;

/// <summary>A round's people and teams, for its letters, rosters and replies. All are in submitted order.</summary>
internal sealed class Handouts(Round round)
{
    private readonly Roster teams = round.Instance.Teams;
    private readonly Roster people = round.Instance.Participants;

    public IDeclaredIds Participants => people;

    public IDeclaredIds Teams => teams;

    public bool HasSeveralPlaces => round.Instance.HasSeveralPlaces;

    /// <summary>Those that any team's criteria name.</summary>
    public string[] FactNames => round.Instance.Policy?.FactsNamed ?? [];

    public IEnumerable<(string Team, string[] Members)> Rosters =>
        teams.InSubmittedOrder.Select(team => (teams.Id(team), people.Ids(round.Allocation.Members(team))));

    /// <summary>Each person's explanation, without her preferences and for only so many teams.</summary>
    public IEnumerable<Explanation> Letters(int mostTeams) => people.InSubmittedOrder.Select(person => round.Explainer.Outline(person, mostTeams));

    /// <summary>An upper estimate of the memory that the round holds, once all of this has been read.</summary>
    public long Bytes
    {
        get
        {
            static long OfParties(Roster roster) =>
                Enumerable
                    .Range(0, roster.Count)
                    .Sum(party =>
                        (roster.Fields(party) is null ? 200 : 500) + (4L * roster.Id(party).Length) + (2L * roster.Name(party)?.Length ?? 0)
                    );
            var rules = round.Instance.Rules;
            return (round.Instance.EntryCount * (rules is null ? 16 : 28 + (4 * rules.Reserves.Max(own => own.Length))))
                + (round.Instance.Policy is { } policy ? (160L * policy.Facts.EntryCount) + (500L * people.Count) : 0)
                + (HasSeveralPlaces ? (64L * round.Allocation.Ranks.Count()) + (80L * teams.Count * round.Instance.Places!.Wanted.Max()) : 0)
                + OfParties(people)
                + OfParties(teams);
        }
    }

    public void CheckTakesReplies(string path)
    {
        if (HasSeveralPlaces)
        {
            throw BadInput.At(path, Replies.OnlyForOnePlace);
        }
    }

    public string? NameOfTeam(string? team) => team is null ? null : teams.Name(teams.IndexOf(team));

    /// <summary>Only with several places.</summary>
    public (string? Subject, string[] Times) SectionOf(string team) =>
        HasSeveralPlaces && round.Instance.Places is { } places
            ? (places.SubjectNameOf(teams.IndexOf(team)), places.TimeNamesOf(teams.IndexOf(team)))
            : (null, []);

    public (string? Name, string[] Teams) PlacesOf(string participant) =>
        (people.Name(people.IndexOf(participant)), teams.Ids(round.Allocation.TeamsOf(people.IndexOf(participant))));
}
