using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class PaperExampleTests
{
    private static readonly Case SwapExample = Case.Of([null, null, "p1,p2 p3,p4,p5,p6"], [null, null, null, null, "t1 t2,t3", null]);

    [Fact]
    public void The_main_algorithms_example_ends_as_stated()
    {
        var instance = Case.Of(["p3,p4 p1,p2,p5,p6", null, null], ["t1,t2 t3", "t1,t2 t3", "t2 t3 t1", "t2 t3 t1", "t2 t1 t3", "t2 t1 t3"]);

        var result = instance.Solve();

        instance.AssertSamePlaces(["t1", "t1", "t2", "t2", "t3", "t3"], Case.Places(result));
        Assert.Equal(["participantEnvyFree", "teamSdEf1"], Failed(result));
    }

    [Fact]
    public void Indifferent_participants_are_shared_out_evenly_where_Gale_Shapley_gives_one_team_the_best()
    {
        var instance = Case.Of(["p1 p2 p3 p4", "p1 p2 p3 p4"], [null, null, null, null]);

        instance.AssertSamePlaces(["t1", "t2", "t1", "t2"], Case.Places(instance.Solve()));
        Assert.Contains("teamJustifiedSdEf1", Failed(instance.Solve(Mechanism.DeferredAcceptance)));
    }

    [Fact]
    public void Team_EF1_and_participant_justified_envy_freeness_can_exclude_each_other()
    {
        var instance = Case.Of(["p1,p2 p3,p4", "p1,p2 p3,p4"], ["t1 t2", "t1 t2", "t1 t2", "t1 t2"]);
        int[][] values =
        [
            [3, 3, 2, 2],
            [1, 1, 0, 0],
        ];

        for (var bits = 0; bits < 16; bits++)
        {
            int[] teamOf = [.. Enumerable.Range(0, 4).Select(participant => (bits >> participant) % 2)];
            int[] Worth(int team, int holder) => [0, .. values[team].Where((_, participant) => teamOf[participant] == holder)];
            var isEf1 = Enumerable.Range(0, 2).All(team => Worth(team, team).Sum() >= Worth(team, 1 - team).Sum() - Worth(team, 1 - team).Max());
            var failed = Failed(instance.Verify([.. teamOf.Select(team => $"t{team + 1}")]));
            Assert.True(!isEf1 || failed.Contains("participantJustifiedEnvyFree"));
            Assert.True(failed.Contains("teamSdEf1") || failed.Contains("participantJustifiedEnvyFree"));
        }

        Assert.Equal(["participantEnvyFree", "teamSdEf1"], Failed(instance.Solve()));
    }

    [Fact]
    public void Algorithm_1_can_be_unbalanced()
    {
        var result = Case.Of([null, null], ["t1 t2", "t1 t2", "t1 t2", "t1 t2"]).Solve(Mechanism.TopChoiceRoundRobin);

        Assert.Equal(["teamSdEf1", "balanced"], Failed(result));
    }

    [Fact]
    public void Algorithm_2_is_not_swap_stable()
    {
        var result = SwapExample.Solve(Mechanism.InterleavedSlots);

        SwapExample.AssertSamePlaces(["t1", "t2", "t3", "t1", "t2", "t3"], Case.Places(result));
        Assert.Contains("swapStable", Failed(result));
        Assert.DoesNotContain("teamJustifiedSdEf1", Failed(result));
    }

    [Fact]
    public void The_beneficial_swap_breaks_team_justified_SD_EF1()
    {
        var result = SwapExample.Verify("t2", "t2", "t3", "t1", "t1", "t3");

        var witness = Assert.Single(result.Certificate.Properties["teamJustifiedSdEf1"].Witnesses);
        Assert.Equal(("t3", "t2", 1), (witness.Team, witness.OtherTeam, witness.Rank));
    }

    [Fact]
    public void Keeping_ties_in_the_auxiliary_instance_still_leaves_a_beneficial_swap()
    {
        var instance = Case.Of(["p1 p2 p3 p4", "p2,p3 p1,p4"], ["t1 t2", null, null, "t2 t1"]);

        var witness = Assert.Single(instance.Verify("t1", "t2", "t1", "t2").Certificate.Properties["swapStable"].Witnesses);

        Assert.Equal(["p2", "p3"], witness.Moves!.Select(move => move.Participant).Order());
        instance.AssertSamePlaces(["t1", "t1", "t2", "t2"], Case.Places(instance.Solve()));
    }

    [Fact]
    public void The_best_allocation_for_participants_alone_can_be_unfair_to_a_team()
    {
        var instance = Case.Of(["p1,p2 p3,p4", "p1,p2 p3,p4"], [null, null, "t2 t1", "t2 t1"]);

        Assert.Contains("teamJustifiedSdEf1", Failed(instance.Verify("t1", "t1", "t2", "t2")));
        instance.AssertSamePlaces(["t1", "t2", "t2", "t1"], Case.Places(instance.Solve()));
    }

    private static string[] Failed(MatchingResult result) =>
        [.. result.Certificate.Properties.Where(named => named.Value.Holds == false).Select(named => named.Key)];
}
