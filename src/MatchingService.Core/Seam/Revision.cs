using MatchingService.Core.Explanations;
using MatchingService.Core.Rounds;

namespace MatchingService.Core;

/// <summary>Makes the next round's request in two steps, so that a host can let go of the parent between them.</summary>
/// <param name="utf8">The revision. A fault in its shape throws at once.</param>
internal sealed class Revision(ArraySegment<byte> utf8)
{
    private readonly RevisionDraft draft = new(utf8);
    private FaultPaths? paths;
    private string[] newcomers = [];

    public string? Note => draft.Fields.Note;

    /// <summary>Writes the whole request.</summary>
    public void Merge(Round parent, ArraySegment<byte> parentsJson, Stream output)
    {
        newcomers = [.. draft.Participants.Patches.Keys.Where(id => !parent.Instance.Participants.Declares(id))];
        paths = RequestMerger.Merge(draft, parent, new RawJson(parentsJson), output);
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

    /// <summary>A latecomer is easily added to the participants and forgotten on the teams' lists.</summary>
    public DataWarning[] WarningsAbout(RequestDraft merged)
    {
        var (people, teams, setting) = (merged.Instance.Participants, merged.Instance.Teams, merged.Instance.Setting);
        var unlisted = newcomers
            .Where(id => people.Find(id)!.Value.Fields is not Participant { HeldAt: not null })
            .ToDictionary(id => people.Find(id)!.Value.Symbol);
        foreach (var entry in teams.Entries.Blocks.SelectMany(block => block))
        {
            unlisted.Remove(entry.Symbol);
        }

        var warning = DataWarnings.Report(
            "newcomer-unlisted",
            teams.Parties.Exists(team => team.IsOpen(setting)) ? [] : unlisted.Values,
            "New participants whom no team lists, and who so cannot be placed",
            "Add them to the teams' lists, as with \"alsoAccepts\", or pin them."
        );
        return warning is null ? [] : [warning];
    }
}
