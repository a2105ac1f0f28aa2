using MatchingService.Core.Rounds;

namespace MatchingService.Core;

/// <summary>Makes the next round's request in two steps, so that a host can let go of the parent between them.</summary>
/// <param name="utf8">The revision. A fault in its shape throws at once.</param>
/// <param name="moreReplies">A second one, read after it, with only replies, unanswered and offerEmptySeats.</param>
internal sealed class Revision(ArraySegment<byte> utf8, byte[]? moreReplies = null)
{
    private readonly RevisionDraft draft = new(utf8, moreReplies);
    private FaultPaths? paths;
    private RevisionWarnings? warnings;

    public string? Note => draft.Fields.Note;

    /// <summary>Writes the whole request.</summary>
    public void Merge(Round parent, ArraySegment<byte> parentsJson, Stream output)
    {
        var replies = new Replies(draft, parent);
        paths = RequestMerger.Merge(draft, parent, replies, new RawJson(parentsJson), output);
        warnings = new RevisionWarnings(draft, parent, replies);
    }

    /// <summary>Has the caller read and validate what was merged, and points its faults into the revision.</summary>
    public RequestDraft Check(Func<RequestDraft> validate)
    {
        try
        {
            return validate();
        }
        catch (InvalidInputException invalid)
        {
            throw paths!.Translate(invalid);
        }
    }

    public DataWarning[] WarningsAbout(RequestDraft merged) => warnings!.About(merged.Instance);
}
