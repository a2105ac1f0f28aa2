using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates;

// The lines for several places, and for the rules of best-fit.
internal sealed partial class CanonicalForm
{
    private void Places(Instance instance, PlaceBook places)
    {
        for (var team = 0; team < instance.Teams.Count; team++)
        {
            if (places.SubjectNameOf(team) is { } subject)
            {
                Line("subject", instance.Teams.Id(team), subject);
            }

            foreach (var time in places.TimeNamesOf(team).Order(ByteOrder.OfText))
            {
                Line("time", instance.Teams.Id(team), time);
            }
        }

        foreach (var (participant, wanted) in places.Wanted.Index().Where(own => own.Item > 1))
        {
            Line("places", instance.Participants.Id(participant), Digits(wanted));
        }
    }

    private void BestFitRules(Instance instance, RuleBook rules)
    {
        static string OrNothing(int? limit) => limit is null ? "" : Digits(limit.Value);
        foreach (var (team, mix) in rules.Mixes.Index())
        {
            foreach (var limit in mix.OrderBy(limit => limit.Tag, ByteOrder.OfText))
            {
                Line("mix", instance.Teams.Id(team), limit.Tag, Digits(limit.AtLeast ?? 0), OrNothing(limit.AtMost));
            }
        }

        foreach (var (index, cap) in CapsInOrder(rules).Where(own => own.Cap is { Minimum: > 0 } or { MostTeams: not null }))
        {
            Line("capLimits", rules.CapNames.Id(index), Digits(cap.Minimum), OrNothing(cap.MostTeams));
        }

        foreach (var (kind, group) in rules.Apart.Select(group => ("apart", group)).Concat(rules.Together.Select(group => ("together", group))))
        {
            Field(kind, '\t');
            Orders(group, '\n');
        }
    }
}
