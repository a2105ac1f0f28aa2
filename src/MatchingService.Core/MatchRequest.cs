using System.Text;
using System.Text.Json;

namespace MatchingService.Core;

/// <summary>Both sides' preferences. In JSON, field names match in any letter case, and an unknown field is refused.</summary>
/// <param name="Teams">At least one. Either every team has a quota, or none has.</param>
/// <param name="Participants">At least one.</param>
public sealed record MatchRequest(
    [property: Field("schools", "hospitals", "projects", "programs", "programmes", "groups")] IReadOnlyList<Team> Teams,
    [property: Field("students", "residents", "applicants", "candidates", "doctors", "people")] IReadOnlyList<Participant> Participants
)
{
    /// <summary>How to solve it.</summary>
    public MatchOptions? Options { get; init; }

    /// <summary>For a verification: participant ids with their team ids. Null, or no entry, means unplaced, which needs quotas. In JSON, several places are an array, in the order of her picks.</summary>
    [Field("assignments", "matching", "placements", Example = """{"ana": "north", "cy": null}""")]
    public IReadOnlyDictionary<string, string?>? Allocation { get; init; }

    /// <summary>Limits that several teams share.</summary>
    [Field("supervisors", "lecturers", "regions")]
    public IReadOnlyList<Cap>? Caps { get; init; }

    /// <summary>People who rank outcomes together. They have no preferences of their own.</summary>
    [Field("couples", "pairs", "siblings", "links")]
    public IReadOnlyList<Link>? Linked { get; init; }

    /// <summary>Links whose people were pinned to keep their places. They have no effect on a match: a revision goes back to one when a place of theirs is given up or removed.</summary>
    public IReadOnlyList<Link>? KeptLinks { get; init; }

    /// <summary>For best-fit: groups of participant ids, no two of whom share a team.</summary>
    [Field(Kind = FieldKind.Groups)]
    public IReadOnlyList<IReadOnlyList<string>>? Apart { get; init; }

    /// <summary>For best-fit: groups of participant ids, who get the same teams.</summary>
    [Field(Kind = FieldKind.Groups)]
    public IReadOnlyList<IReadOnlyList<string>>? Together { get; init; }

    /// <summary>In place of the allocation, where people have several places: each one's teams, in the order of her picks. In JSON it is the allocation.</summary>
    [Field(PluralOf = Field.Allocation)]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Timetables { get; init; }

    /// <summary>Reads and checks a request as the service takes it.</summary>
    /// <exception cref="InvalidInputException">It is not valid.</exception>
    public static MatchRequest FromJson(string json) => RequestDraft.Read(Encoding.UTF8.GetBytes(json), Purpose.Library).Checked().ToRequest();

    /// <summary>The request as the service takes it.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, RequestWriter.Options);

    /// <summary>Checks the data and prepares it for <see cref="Matcher"/>.</summary>
    /// <exception cref="InvalidInputException">It is not valid.</exception>
    public Instance ToInstance() => Instance.FromChecked(RequestDraft.From(this).Checked().Instance);

    /// <summary>Solves it as its options say or, if it has an allocation, judges that.</summary>
    /// <exception cref="InvalidInputException">It is not valid.</exception>
    /// <exception cref="UnsolvableException">It is for best-fit, which cannot answer it.</exception>
    /// <exception cref="BrokenGuaranteeException">The allocation failed its own certificate.</exception>
    public MatchingResult Solve(CancellationToken cancellationToken = default)
    {
        var match = new StagedMatch(RequestDraft.From(this).Checked());
        match.Solve(reserve: _ => { }, cancellationToken);
        return match.Certify(cancellationToken);
    }

    /// <summary>Makes the request of the next round.</summary>
    /// <param name="result">What this request gave.</param>
    /// <param name="revisionJson">The changes as the service takes them, such as <c>{"keepPlaces": true, "withdraw": ["ana"]}</c>.</param>
    /// <exception cref="InvalidInputException">The result is another request's, or the revision is not valid. A fault's path points into the revision.</exception>
    public RevisedRequest Revise(MatchingResult result, string revisionJson)
    {
        var revision = new Revision(Encoding.UTF8.GetBytes(revisionJson));
        using var merged = new MemoryStream();
        revision.Merge(new Round(this, result), JsonSerializer.SerializeToUtf8Bytes(this, RequestWriter.Options), merged);
        var next = revision.Check(() => RequestDraft.Read(merged.ToArray(), Purpose.Library).Checked());
        return new RevisedRequest(next.ToRequest(), revision.Note, revision.WarningsAbout(next));
    }
}

/// <summary>How to solve a request.</summary>
[Field(Example = """{"lotterySeed": "public draw"}""")]
public sealed record MatchOptions
{
    /// <summary>The default is two-sided-fair or, where a cap has preferences or people are linked, deferred-acceptance. Where a field is used that only best-fit takes, it is that.</summary>
    [Field("algorithm", "method")]
    public string? Mechanism { get; init; }

    /// <summary>Draws the orders that settle ties, so that row order does not matter. Without it they are as submitted.</summary>
    [Field("seed")]
    public string? LotterySeed { get; init; }

    /// <summary>Ids of the participants whose outcome to explain.</summary>
    [Field(Names = Field.Participants, Entry = "The participant to explain", Entries = "participant ids")]
    public IReadOnlyList<string>? Explain { get; init; }

    /// <summary>Whether reserved seats or open ones are handed out first. Minimum unless given.</summary>
    public ReservePolicy Reserves { get; init; }

    /// <summary>For a comparison: the mechanisms to set beside the default. Without it, those of the first five that apply.</summary>
    [Field(Entry = "The mechanism to compare", Entries = "mechanisms' names", IsShownAsText = true)]
    public IReadOnlyList<string>? Compare { get; init; }

    /// <summary>Up to 20 steps by which teams rank their applicants, for every team that has no criteria of its own.</summary>
    [Field(Entry = "This step")]
    public IReadOnlyList<Criterion>? Criteria { get; init; }

    /// <summary>Whether one draw settles all teams' ties, or each has its own. Single unless given. The draw's text is the lotterySeed.</summary>
    public Lottery Lottery { get; init; }

    /// <summary>The most teams that each participant gets, from 1 to 50, unless she has places of her own. 1 unless given.</summary>
    [Field(Unit = "places from 1 to 50")]
    public int? Places { get; init; }

    /// <summary>For best-fit: how many holders of a tag each team has, unless it has a mix of its own.</summary>
    [Field(Entry = "This mix", Most = Core.Mix.MostForATeam)]
    public IReadOnlyList<Mix>? Mix { get; init; }

    /// <summary>For best-fit: what it makes of the ranks. Their least sum unless given.</summary>
    public Goal Goal { get; init; }

    /// <summary>For best-fit: how much work it may do, from 1 to 10,000. A unit takes about a second, but counts steps, so that equal requests get equal answers. 30 unless given.</summary>
    [Field(Unit = "units from 1 to 10,000")]
    public int? Effort { get; init; }
}

/// <summary>What a revision makes of a request.</summary>
/// <param name="Request">A whole request, which needs the earlier one no more.</param>
/// <param name="Note">The revision's note.</param>
/// <param name="Warnings">What to check in the revision.</param>
public sealed record RevisedRequest(MatchRequest Request, string? Note, IReadOnlyList<DataWarning> Warnings);
