namespace MatchingService.Core;

/// <summary>The words for one side of the market, or for the caps, which have ids and lists too.</summary>
/// <param name="Noun">As in messages, and in the text that the lottery hashes.</param>
/// <param name="Field">As in a request and in the paths of faults.</param>
internal sealed record SideKind(string Noun, string Field)
{
    public static readonly SideKind Teams = new("team", "teams");
    public static readonly SideKind Participants = new("participant", "participants");
    public static readonly SideKind Caps = new("cap", "caps");
}
