using MatchingService.Core.Tests.Oracle;

namespace MatchingService.Core.Tests.Criteria;

/// <summary>Checks what is said about criteria against the request itself.</summary>
internal sealed class StepTruth(MatchRequest request)
{
    private readonly LiteralCriteria literal = new(request);

    private MatchRequest Plain => field ??= literal.Plain();

    public void Check(TeamResult result)
    {
        var team = TeamOf(result.Id);
        var steps = literal.StepsOf(team);
        Assert.Equal(steps.Sum(step => step.First?.Count + 1 ?? 0), result.Categories?.Count ?? 0);
        Assert.All(result.Categories ?? [], row =>
            Assert.Equal(result.Members.Count(id => literal.At(steps[row.Step - 1], PersonOf(id), team) == row.Category), row.Admitted)
        );
        Assert.True(result.LastAdmitted is null || result.Members.Any(id => Describes(result.LastAdmitted, PersonOf(id), team)));
    }

    public void Check(RankedApplicant row)
    {
        Assert.Contains(row.Participant, Plain.Teams.Single(team => team.Id == row.Team).Preferences[row.Rank - 1]);
        Assert.True(Describes(row.Steps, PersonOf(row.Participant), TeamOf(row.Team)));
        Assert.All(row.Facts, fact => Assert.Equal(literal.At(new() { Lowest = fact.Key }, PersonOf(row.Participant), TeamOf(row.Team)), fact.Value));
    }

    public void Check(MatchingResult result, Explanation explanation, PassedOver passed)
    {
        var (her, team) = (PersonOf(explanation.Participant), TeamOf(passed.Team));
        var steps = literal.StepsOf(team);
        var unmet = steps.Index().FirstOrDefault(step => step.Item.Require is not null && literal.At(step.Item, her, team) == 0);
        var isRefusedByIt = passed.Reason == PassedOverReason.NotAcceptedByTeam && unmet.Item is not null && literal.TierOf(her, team) is not null;
        Assert.Equal(isRefusedByIt ? unmet.Index + 1 : null, passed.Facts.Unmet?.Step);

        var members = result.Assignments.Where(row => row.Team == team.Id).Select(row => PersonOf(row.Participant));
        foreach (var group in passed.Facts.Groups.Where(group => group.Criteria is not null))
        {
            var (own, last, deciding) = (group.Criteria.Own, group.Criteria.Last, group.Criteria.DecidingStep);
            var told = Enumerable.Range(1, deciding ?? steps.Count).Where(number => steps[number - 1].Require is null);
            Assert.Equal(told, last.Select(step => step.Step));
            Assert.Equal(told, own.Select(step => step.Step));
            Assert.True(Describes(own, her, team), request.ToJson());
            Assert.Contains(members, member => Describes(last, member, team) && literal.TierOf(member, team) == literal.TierOf(her, team));
            Assert.All(own.Zip(last), pair => Assert.Equal(pair.First.Step == deciding ? 1 : 0, Lower(pair.First).CompareTo(Lower(pair.Second))));
            Assert.True(
                group.Standing == Standing.AllRankedAbove ? deciding is not null || request.Options.Lottery == Lottery.PerTeam : deciding is null,
                request.ToJson()
            );
        }
    }

    private static decimal Lower(StepValue step) => step.Category ?? (step.Kind == StepKind.Highest ? -step.Value : step.Value) ?? 1e20m;

    private bool Describes(IEnumerable<StepValue> values, Participant person, Team team) =>
        values.All(value => literal.At(literal.StepsOf(team)[value.Step - 1], person, team) == (value.Category ?? value.Value));

    private Team TeamOf(string id) => request.Teams.Single(team => team.Id == id);

    private Participant PersonOf(string id) => request.Participants.Single(person => person.Id == id);
}
