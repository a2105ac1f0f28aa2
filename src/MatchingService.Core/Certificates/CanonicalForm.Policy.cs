using MatchingService.Core.Criteria;

namespace MatchingService.Core.Certificates;

// The lines for criteria, facts, locations and special lotteries.
internal sealed partial class CanonicalForm
{
    private static IEnumerable<string> WordsOf(Step step) =>
        step switch
        {
            { Measure.Points: { } points } =>
            [
                "points",
                .. points.OrderBy(term => term.Key, ByteOrder.OfText).SelectMany(term => (string[])[term.Key, ExactNumber.TextOf(term.Value)]),
            ],
            { Measure.Fact: { } fact } => ["fact", fact],
            _ => step.Conditions.SelectMany(WordsOf),
        };

    private static IEnumerable<string> WordsOf(Condition condition) =>
        condition switch
        {
            { Bounds: { } bounds } => ["within", bounds.Fact, TextOf(bounds.AtLeast), TextOf(bounds.AtMost)],
            { Fact: { } fact } => ["yes", fact],
            _ => ["all", Digits(condition.Parts.Count), .. condition.Parts.SelectMany(WordsOf)],
        };

    private static string TextOf(decimal? number) => number is null ? "" : ExactNumber.TextOf(number.Value);

    private void TeamCriteria(Instance instance, Policy policy)
    {
        if (policy.DrawsPerTeam)
        {
            Line("lottery", "per-team");
        }

        for (var team = 0; team < instance.Teams.Count; team++)
        {
            Place("site", instance.Teams.Id(team), policy.Facts.Sites[team]);
            foreach (var step in policy.StepsOf(team))
            {
                Line(["step", instance.Teams.Id(team), $"{step.Kind}".ToLowerInvariant(), .. WordsOf(step)]);
            }
        }
    }

    private void ParticipantFacts(Instance instance, FactTable facts)
    {
        for (var participant = 0; participant < instance.Participants.Count; participant++)
        {
            var (id, fields) = (instance.Participants.Id(participant), instance.Participants.Fields(participant) as Participant);
            Place("home", id, facts.Homes[participant]);
            foreach (var (fact, team, value) in facts.Of(participant))
            {
                Field("fact", '\t');
                Field(id, '\t');
                Field(facts.Names[fact], '\t');
                Field(team == FactTable.AnyTeam ? "" : instance.Teams.Id(team), '\t');
                Exact(value, '\n');
            }

            if (fields?.LotteryKey is { } key)
            {
                Line("lotteryKey", id, key);
            }

            if (fields?.Tickets > 1)
            {
                Line("tickets", id, Digits(fields.Tickets.Value));
            }
        }
    }

    private void Place(string word, string id, in Point point)
    {
        if (point.Exists)
        {
            Field(word, '\t');
            Field(id, '\t');
            Field(point.IsOnGrid ? "metres" : "degrees", '\t');
            Exact(point.Coordinates.First, '\t');
            Exact(point.Coordinates.Second, '\n');
        }
    }

    private void Exact(decimal number, char end)
    {
        MakeRoom();
        used += ExactNumber.Write(number, buffer.AsSpan(used));
        Mark(end);
    }
}
