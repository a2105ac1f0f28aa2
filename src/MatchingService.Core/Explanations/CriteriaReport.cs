using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>Where people stand under a team's criteria, for its result, its letters and its ranking.</summary>
internal sealed class CriteriaReport(Instance instance, Policy policy)
{
    public static CriteriaReport? Of(Instance instance) => instance.Policy is { } policy ? new(instance, policy) : null;

    private Application ApplicationOf(int participant, int team)
    {
        var lists = instance.WrittenParticipantLists;
        var entry = lists.EntryFor(participant, team);
        return new(participant, team, entry >= 0 ? lists.Rank[entry] : lists.Shapes[participant].TierCount + 1);
    }

    /// <summary>At each step that orders.</summary>
    private StepValue[] StandingOf(Application her) =>
        [.. policy.StepsOf(her.Team).Where(step => step.Kind != StepKind.Require).Select(step => step.Describe(her))];

    /// <summary>The first that she does not meet, unless the team's own list has refused her already.</summary>
    public StepValue? RequirementUnmet(int participant, int team)
    {
        var her = ApplicationOf(participant, team);
        return instance.WrittenTeamLists.RankOf(team, participant) == PreferenceLists.Unacceptable
            ? null
            : Array.Find(policy.StepsOf(team), step => step.Refuses(her))?.Describe(her);
    }

    /// <summary>Null where the team's written list decides between them, or the other has a seat that the criteria did not give her.</summary>
    public CriteriaComparison? Compare(int participant, int other, int team)
    {
        var written = instance.WrittenTeamLists;
        if (!policy.Ranks(team) || written.RankOf(team, participant) != written.RankOf(team, other) || RequirementUnmet(other, team) is not null)
        {
            return null;
        }

        var (own, last) = (StandingOf(ApplicationOf(participant, team)), StandingOf(ApplicationOf(other, team)));
        var level = own.Zip(last).TakeWhile(step => (step.First.Category, step.First.Value) == (step.Second.Category, step.Second.Value)).Count();
        return new CriteriaComparison
        {
            Own = [.. own.Take(level + 1)],
            Last = [.. last.Take(level + 1)],
            DecidingStep = own.ElementAtOrDefault(level)?.Step,
        };
    }

    /// <param name="result">Without a cutoff, its last admitted is the lowest ranked of those who won their seats in the match.</param>
    /// <param name="allocation">Who is in it.</param>
    /// <param name="team">Whose.</param>
    public TeamResult AddTo(TeamResult result, IAllocation allocation, int team)
    {
        var steps = policy.StepsOf(team);
        if (steps.Length == 0)
        {
            return result;
        }

        var members = Array.ConvertAll(allocation.Members(team).ToArray(), member => ApplicationOf(member, team));
        var last =
            result.Cutoff?.Order - 1
            ?? ((allocation as Allocation)?.BeforeOffers ?? allocation)
                .Members(team)
                .ToArray()
                .Where(member => instance.Rules?.HeldBy(member).Contains(team) != true)
                .Select(member => (int?)member)
                .LastOrDefault();
        return result with
        {
            Categories = [.. steps.Where(step => step.Kind == StepKind.First).SelectMany(step => CategoriesOf(step, members))],
            LastAdmitted = last is null ? null : StandingOf(ApplicationOf(last.Value, team)),
        };
    }

    public IEnumerable<RankedApplicant> RankingOf(int team, int skipped = 0)
    {
        var lists = instance.RankedTeamLists;
        var lookups = policy.StepsOf(team).SelectMany(step => step.FactsNamed).Distinct().ToDictionary(name => name, policy.Facts.Lookup);
        for (var entry = lists.Start[team] + skipped; entry < lists.Start[team + 1] && policy.Ranks(team); entry++)
        {
            var her = ApplicationOf(lists.Other[entry], team);
            yield return new RankedApplicant
            {
                Team = instance.Teams.Id(team),
                Rank = lists.Rank[entry],
                Participant = instance.Participants.Id(her.Participant),
                Steps = StandingOf(her),
                Facts = lookups
                    .Select(fact => (fact.Key, Value: fact.Value(her)))
                    .Where(fact => fact.Value is not null)
                    .ToDictionary(fact => fact.Key, fact => ExactNumber.Trimmed(fact.Value!.Value)),
            };
        }
    }

    public RankingEnds? EndsOf(int team)
    {
        const int Shown = 3;
        var count = instance.RankedTeamLists.Of(team).Count;
        return !policy.Ranks(team)
            ? null
            : new()
            {
                Applicants = count,
                First = [.. RankingOf(team).Take(Shown)],
                Last = [.. RankingOf(team, Math.Max(Shown, count - Shown))],
            };
    }

    private static IEnumerable<CategoryResult> CategoriesOf(Step step, Application[] members)
    {
        var admitted = new int[step.Conditions.Length + 1];
        Array.ForEach(members, member => admitted[step.CategoryOf(member)]++);
        return admitted.Select(
            (count, category) =>
                new CategoryResult
                {
                    Step = step.Number,
                    Category = category + 1,
                    Condition = step.InWords.ElementAtOrDefault(category),
                    Admitted = count,
                }
        );
    }
}
