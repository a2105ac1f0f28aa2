using System.Diagnostics;
using System.Text.Json;
using Google.OrTools.Graph;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;

namespace MatchingService.Benchmarks;

/// <summary>Times the further mechanisms in this process, each against its yardstick.</summary>
internal static class MechanismRace
{
    public static void Run(Report report)
    {
        foreach (var family in Workloads.Families(1))
        {
            var json = family.Generate();
            double Whole(Mechanism mechanism) =>
                Best(() => JsonSerializer.Serialize(Stream.Null, Matcher.Solve(Stages.ReadInstance(json).Instance, mechanism), ApiJson.Options));
            var classic = Whole(Mechanism.DeferredAcceptance);
            foreach (var mechanism in (Mechanism[])[Mechanism.TeamProposing, Mechanism.ImmediateAcceptance, Mechanism.TopTradingCycles])
            {
                Print($"{mechanism} on {family.Name}", Whole(mechanism), "deferred-acceptance", classic, most: 2);
            }

            if (family.Name == "ties")
            {
                Print("largest-stable on ties", Whole(Mechanism.LargestStable), "the default", Whole(Mechanism.TwoSidedFair), most: 10);
            }
        }

        foreach (
            var workload in Workloads
                .Families(1)
                .Concat(Workloads.Variants)
                .Where(workload => workload.Name is "ties" or "lottery-ties" or "projects")
        )
        {
            var instance = Stages.ReadInstance(workload.Generate()).Instance;
            Print(
                $"solving most-placed on {workload.Name}",
                Best(() => Mechanism.MostPlaced.Run(instance, new SolveWatch(default))),
                "OR-Tools",
                Best(() => SolveWithOrTools(instance)),
                most: 1
            );
        }

        void Print(string name, double time, string yardstick, double itsTime, double most)
        {
            Console.WriteLine($"{name}: {time:0} ms, {time / itsTime:0.00} times {yardstick}");
            report.Expect(name, $"the multiple of {yardstick}", time / itsTime, most);
        }
    }

    private static double Best(Action work) =>
        Enumerable
            .Range(0, 4)
            .Min(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            });

    private static void SolveWithOrTools(Instance instance)
    {
        var (lists, people, caps) = (instance.ParticipantLists, instance.Participants.Count, instance.Rules?.Caps ?? []);
        var (firstCap, sink) = (people + instance.Teams.Count, people + instance.Teams.Count + caps.Length);
        using var flow = new MinCostFlow();
        for (var participant = 0; participant < people; participant++)
        {
            flow.SetNodeSupply(participant, 1);
            foreach (
                var entry in Enumerable
                    .Range(lists.Start[participant], lists.Start[participant + 1] - lists.Start[participant])
                    .Where(entry => lists.RankByOther[entry] != PreferenceLists.Unacceptable)
            )
            {
                flow.AddArcWithCapacityAndUnitCost(participant, people + lists.Other[entry], 1, lists.Rank[entry]);
            }
        }

        foreach (var (team, seats) in instance.Seats.Index())
        {
            flow.AddArcWithCapacityAndUnitCost(people + team, instance.Rules?.CapOf(team) is >= 0 and var cap ? firstCap + cap : sink, seats, 0);
        }

        foreach (var (index, cap) in caps.Index())
        {
            flow.AddArcWithCapacityAndUnitCost(firstCap + index, sink, cap.Quota, 0);
        }

        flow.SetNodeSupply(sink, -people);
        if (flow.SolveMaxFlowWithMinCost() != MinCostFlowBase.Status.OPTIMAL)
        {
            throw new InvalidOperationException("OR-Tools found no flow.");
        }
    }
}
