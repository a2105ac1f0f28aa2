using System.Text.Json;

namespace MatchingService.Core.Tests.Support;

/// <summary>A request with its result, and the revision that made it.</summary>
internal sealed class SolvedRound
{
    private readonly string story;

    public SolvedRound(MatchRequest request)
        : this(request, request.ToJson(), []) { }

    private SolvedRound(MatchRequest request, string story, IReadOnlyList<DataWarning> warnings)
    {
        (Request, this.story, Warnings, Result) = (request, story, warnings, request.Solve());
        Round = new Round(Request, Result);
    }

    public MatchRequest Request { get; }

    public MatchingResult Result { get; }

    public Round Round { get; }

    /// <summary>Of its revision.</summary>
    public IReadOnlyList<DataWarning> Warnings { get; }

    public IEnumerable<string> People => Request.Participants.Select(person => person.Id);

    public string Places => string.Join(' ', Result.Assignments.Select(row => $"{row.Participant}:{row.Team ?? "-"}"));

    public static SolvedRound Of(string json) => new(MatchRequest.FromJson(json));

    public string? TeamOf(string id) => Result.Assignments.Single(row => row.Participant == id).Team;

    public Basis? BasisOf(string id) => Result.Assignments.Single(row => row.Participant == id).Basis;

    public bool HasPartnerAmong(string id, IEnumerable<string> people) =>
        Request.Linked?.Any(link => link.Participants.Contains(id) && link.Participants.Intersect(people).Any()) == true;

    /// <summary>Strictly, by her list in this round. Unlisted teams come last, and then no place. Linked people prefer any move.</summary>
    public bool Prefers(string id, string? one, string? other)
    {
        var tiers = Request.Participants.Single(person => person.Id == id).Preferences?.ToList() ?? [];
        int RankOf(string? team) =>
            team is null ? tiers.Count + 1
            : tiers.FindIndex(tier => tier.Contains(team)) is var found and >= 0 ? found
            : tiers.Count;
        return RankOf(one) < RankOf(other) || (one is not null && HasPartnerAmong(id, People));
    }

    /// <param name="revision">JSON, or what is written as that.</param>
    public SolvedRound Revise(object revision)
    {
        var json = revision as string ?? JsonSerializer.Serialize(revision);
        var next = Request.Revise(Result, json);
        return new SolvedRound(next.Request, $"{this}\nthen {json}", next.Warnings);
    }

    public override string ToString() => $"{story}\ngave {Places}";
}
