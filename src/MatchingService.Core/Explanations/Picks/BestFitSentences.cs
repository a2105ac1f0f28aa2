using static MatchingService.Core.Explanations.Sentences;
using static MatchingService.Core.Wording;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The <see cref="Sentences"/> for places that were chosen as a whole.</summary>
internal static class BestFitSentences
{
    private const string Method =
        "The places were chosen together, for the best total that was found under the rules. That method can pass people over, honest lists are not always safe under it, "
        + "and it does not draw equally good results with equal chances.";

    public static Explanation Word(Explanation her) =>
        Sentences.Word(
            her,
            [
                .. her.Timetable is null ? Outcome(her, her.Facts!) : TimetableSentences.Outcome(her, isByPicks: false),
                her.Facts!.Mechanism is null ? null : Method,
            ],
            passed => Refused(her, passed, passed.Facts!)
        );

    public static string Closure(Closure closure) =>
        Sentences.Closure(closure, isMadeHere: false)
        + (closure.Had >= closure.Needed ? " But the best total that was found under all the rules leaves it empty." : "");

    private static IEnumerable<string?> Refused(Explanation her, PassedOver passed, RefusalFacts facts)
    {
        var subject = Name("Team", passed.Team, facts.TeamName);
        return passed.Reason switch
        {
            PassedOverReason.Clash or PassedOverReason.OtherSection => [TimetableSentences.Clash(subject, facts.Clash!)],
            PassedOverReason.MixFull =>
            [
                $"{subject} may have at most {Count(facts.Mix!.AtMost!.Value, "member")} with the tag {Quote(facts.Mix.Tag)}, which you hold, and has no room for another.",
            ],
            PassedOverReason.KeptApart => [$"{subject} has a member from whom you are to be kept apart."],
            PassedOverReason.KeptTogether => [$"{subject} is not open to someone with whom you are to be kept together."],
            PassedOverReason.MostTeams => [$"{subject} does not run: {Cap(facts)} already has as many teams running as it may."],
            PassedOverReason.CapFull =>
            [
                $"{subject} comes under {Cap(facts)}, which may give {Count(facts.Cap!.Quota, "place")} in all and is full.",
            ],
            PassedOverReason.NotChosen =>
            [
                facts.Groups.Any(group => group.Kind == SeatKind.Empty) ? $"{subject} has a free seat." : $"{subject} is full.",
                facts.DecidedBy == DecidedBy.Mechanism
                    ? "No ranking kept you out: the best total that was found under all the rules does not have you there."
                    : "The allocation was made elsewhere, so nothing more is known of why you are not there.",
            ],
            _ => Refusal(her, passed, facts),
        };
    }
}
