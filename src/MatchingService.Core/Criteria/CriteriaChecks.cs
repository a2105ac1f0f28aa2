using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Criteria;

/// <summary>What makes criteria valid, in themselves and for the teams that use them.</summary>
internal sealed class CriteriaChecks(InstanceDraft draft, FaultList faults)
{
    private const int MostMentions = 100;
    private const int MostNesting = 4;

    // No distance or choice is larger.
    private const double LargestComputed = 1e9;

    private Dictionary<string, (double Largest, int Decimals)> Extents => field ??= FindExtents();

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        if (Policy.IsUsedBy(draft))
        {
            FactChecks.Run(draft, faults);
            new CriteriaChecks(draft, faults).CheckAll();
        }
    }

    private static bool IsTooDeep(Condition condition, int levelsLeft) =>
        condition.Fact is null && (levelsLeft == 0 || condition.Parts.Any(part => IsTooDeep(part, levelsLeft - 1)));

    private static int SizeOf(Condition condition) => condition.Fact is null ? Math.Max(1, condition.Parts.Sum(SizeOf)) : 1;

    private void CheckAll()
    {
        CheckSteps(draft.Options.Criteria, "options.criteria");
        var supervised = draft
            .Caps.With<Cap>()
            .Where(cap => cap.Fields.Sharing == CapSharing.ByRanking)
            .SelectMany(cap => cap.Fields.Teams ?? [])
            .ToHashSet();
        foreach (var (row, team) in draft.Teams.Parties.Index())
        {
            var own = (team.Fields as Team)?.Criteria;
            CheckSteps(own, $"{draft.Teams.PathOf(row)}.criteria");
            var hasSteps = (own ?? draft.Options.Criteria)?.Count > 0;
            var obstacle =
                !hasSteps && draft.Options.Lottery != Lottery.PerTeam ? null
                : team.List.Any(entry => entry.Symbol == Symbols.Null) ? "its list has null. Remove the null"
                : team.Symbol >= 0 && supervised.Contains(draft.Teams.Ids[team.Symbol]) ? "its cap ranks for it. Share the cap by-turns"
                : null;
            if (obstacle is not null)
            {
                faults.Report(
                    draft.Teams,
                    row,
                    hasSteps ? "criteria" : "preferences",
                    hasSteps
                        ? $"is to rank by criteria, but {obstacle}, or give it \"criteria\": []."
                        : $"is to draw its own lottery, but {obstacle}, or draw a single one."
                );
            }
        }
    }

    private void CheckSteps(IReadOnlyList<Criterion?>? steps, string path)
    {
        var (before, mentions) = (faults.Total, 0);
        foreach (var (index, step) in (steps ?? []).Index())
        {
            // The reader has reported one that is null.
            if (step is not null && FaultIn(step) is { } fault)
            {
                faults.Add($"{path}[{index}]", $"This step {fault}");
            }
            else if (step is not null)
            {
                mentions += step.Conditions.Sum(SizeOf) + (step.Measure?.Facts.Count() ?? 0);
            }
        }

        if (steps?.Count > Criterion.MostSteps || (faults.Total == before && mentions > MostMentions))
        {
            faults.Add(
                path,
                $"Criteria may have {Criterion.MostSteps} steps, which name facts {MostMentions} times in all. Work some out beforehand, and give them as facts."
            );
        }
    }

    private string? FaultIn(Criterion step) =>
        step switch
        {
            _ when new object?[] { step.Require, step.First, step.Highest, step.Lowest }.Count(part => part is not null) != 1 =>
                "must have exactly one of \"require\", \"first\", \"highest\" and \"lowest\". Give each its own step.",
            _ when step.Conditions.Any(condition => condition is null) => "has a category with no condition. Remove it.",
            _ when step.Conditions.Any(condition => IsTooDeep(condition, MostNesting)) =>
                $"has arrays more than {MostNesting} deep. All parts of an array must hold, so one array says the same.",
            _ when step.Measure?.Facts.Contains("") == true || Leaves(step).Any(leaf => leaf.Fact is "") =>
                "names no fact where it needs one. Give the fact's name.",
            _ when Leaves(step).FirstOrDefault(leaf => leaf.Bounds?.AtLeast > leaf.Bounds?.AtMost) is { } empty =>
                $"asks for {Wording.Quote($"{empty}")}, which nobody can meet. Exchange the bounds.",
            { Require: not null } when draft.Setting == Setting.Balanced && draft.Teams.Count > 0 =>
                "refuses people, but no team has a quota, so everyone is placed. Give every team a quota, or use \"first\".",
            { Measure.Points: { } points } when DigitsOfSum(points) > ExactNumber.MostDigits =>
                $"could give points of more than {ExactNumber.MostDigits} digits, which would be rounded. Round the facts or the weights.",
            _ => null,
        };

    private static IEnumerable<Condition> Leaves(Criterion step) => step.Conditions.SelectMany(condition => condition.Leaves());

    private double DigitsOfSum(IReadOnlyDictionary<string, decimal> points)
    {
        var (largest, decimals) = (1.0, 0);
        foreach (var (name, weight) in points)
        {
            var extent = Extents.GetValueOrDefault(name);
            largest += Math.Abs((double)weight) * Math.Max(extent.Largest, name is FactValue.Choice or FactValue.Distance ? LargestComputed : 1);
            decimals = Math.Max(decimals, extent.Decimals + ExactNumber.Trimmed(weight).Scale);
        }

        return Math.Ceiling(Math.Log10(largest)) + decimals;
    }

    private Dictionary<string, (double Largest, int Decimals)> FindExtents()
    {
        var extents = new Dictionary<string, (double Largest, int Decimals)>();
        foreach (var (name, fact) in draft.Participants.With<Participant>().SelectMany(person => person.Fields.Facts?.AsEnumerable() ?? []))
        {
            foreach (var value in fact?.AtTeams.Select(team => team.Value).Append(fact.Value ?? 0) ?? [])
            {
                var (largest, decimals) = extents.GetValueOrDefault(name);
                extents[name] = (Math.Max(largest, Math.Abs((double)value)), Math.Max(decimals, ExactNumber.Trimmed(value).Scale));
            }
        }

        return extents;
    }
}
