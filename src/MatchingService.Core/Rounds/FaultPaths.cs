using System.Text.RegularExpressions;

namespace MatchingService.Core.Rounds;

/// <summary>Turns the paths of faults in a merged request, which its sender never saw, into paths in the revision.</summary>
internal sealed partial class FaultPaths(RevisionDraft revision)
{
    private readonly Dictionary<string, (Patch Patch, bool HasShifted)> patchAt = [];
    private readonly Dictionary<string, string> teamAt = [];

    public void Note(SideKind side, int row, string id, Patch? patch, bool listHasShifted)
    {
        if (patch is not null)
        {
            patchAt[$"{side.Field}[{row}]"] = (patch, listHasShifted);
        }

        if (side == SideKind.Teams)
        {
            teamAt[$"{side.Field}[{row}]"] = id;
        }
    }

    public InvalidInputException Translate(InvalidInputException invalid) =>
        new([.. invalid.Faults.Select(fault => new InputFault(Translate(fault.Path), fault.Message))], invalid.TotalFaults);

    private string Translate(string path)
    {
        if (path.Split('[')[0] is Field.Linked or Field.Apart or Field.Together || InParty().Match(path) is not { Success: true } parts)
        {
            return Array.Find(revision.Sides, side => side.Kind.Field == path)?.RemovalField ?? path;
        }

        var (party, field, rest) = (parts.Groups["party"].Value, parts.Groups["field"].Value, parts.Groups["rest"].Value);
        var (patch, hasShifted) = patchAt.GetValueOrDefault(party);
        return patch is not null && (field == Field.Id || patch.Fields.ContainsKey(field))
            ? $"{patch.Path}.{field}{(hasShifted && field == Field.Preferences ? "" : rest)}"
            : (field == Field.Quota ? HolderAt(teamAt.GetValueOrDefault(party)) : null)
                ?? patch?.Path
                ?? (revision.Fields.KeepPlaces ? "keepPlaces" : BadInput.Root);
    }

    /// <summary>The last whom the revision gives a place in that team, and who may be one too many.</summary>
    private string? HolderAt(string? team) =>
        (
            from patch in revision.Participants.Patches.Values
            from field in (string[])[Field.Pinned, Field.Current]
            where team is not null && patch.Fields.GetValueOrDefault(field) is var given && given.Items().Append(given).Any(place => place.Id == team)
            select $"{patch.Path}.{field}"
        ).LastOrDefault();

    [GeneratedRegex(@"^(?<party>\w+\[[0-9]+\])(?:\.(?<field>\w+))?(?<rest>.*)$")]
    private static partial Regex InParty();
}
