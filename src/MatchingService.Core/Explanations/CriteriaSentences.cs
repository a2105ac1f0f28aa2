using static MatchingService.Core.Wording;

namespace MatchingService.Core.Explanations;

/// <summary>The <see cref="Sentences"/> about a team's criteria, in the policy's own words.</summary>
internal static class CriteriaSentences
{
    public static IEnumerable<string?> Unmet(string subject, StepValue step) =>
        [
            $"{subject} takes only those who meet {Quote(step.Condition!)}{(step.Name is null ? "" : $", under {Quote(step.Name)}")}.",
            $"You do not{(step.Fact is null ? "" : $": you {Predicate(step, "are", "have")}")}. So you were not considered for it in the match.",
        ];

    /// <summary>Why the last person is ranked above her.</summary>
    /// <param name="criteria">The two of them.</param>
    /// <param name="last">How the sentence refers to that person.</param>
    public static IEnumerable<string?> Outranked(CriteriaComparison criteria, string last) =>
        criteria.DecidingStep is { } step
            ?
            [
                $"{Capitalize(last)} {List(criteria.Last.Select(value => Predicate(value, "is", "has")))}.",
                $"You {List(criteria.Own.Select(value => Predicate(value, "are", "have")))}.",
                $"Step {Number(step)} of its criteria{(criteria.Own[^1].Name is { } name ? $", {Quote(name)}," : "")} decided.",
            ]
            : [Level(criteria, last), "The team's own lottery decided."];

    public static string? Level(CriteriaComparison? criteria, string last) =>
        criteria?.Own is [_, ..] steps
            ? $"You and {last} are level by its criteria: you both {List(steps.Select(value => Predicate(value, "are", "have")))}."
            : null;

    private static string Predicate(StepValue step, string toBe, string toHave) =>
        step switch
        {
            { Kind: StepKind.First, Condition: null } => $"{toBe} in none of the categories of step {Number(step.Step)}",
            { Kind: StepKind.First } => $"{toBe} in the category {Quote(step.Condition)}",
            { Value: null } => $"{toHave} no recorded {Quote(step.Fact!)}",
            { IsInMetres: true } => $"{toBe} {Exact(step.Value.Value)} m away",
            { Fact: null } => $"{toHave} {Exact(step.Value.Value)} {(step.Value == 1 ? "point" : "points")}",
            { Fact: FactValue.Choice } => $"{toHave} it as choice number {Exact(step.Value.Value)}",
            _ => $"{toHave} {Exact(step.Value.Value)} for {Quote(step.Fact)}",
        };
}
