using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class WarningTests
{
    [Fact]
    public void Clean_data_gets_none() => Assert.Empty(Case.Of(["p1 p2", "p2 p1"], ["t1 t2", "t1 t2"], [1, 1]).Solve().Warnings);

    [Fact]
    public void Each_kind_comes_once_with_its_count_and_ids()
    {
        var instance = Case.Of(["p1,p2 p1", "p3", ""], ["t1", "t1", "", "t1 t1"], [1, 1, 0]);

        Assert.Equal(
            [
                "fewer-seats-than-participants 2 ",
                "no-acceptable-team 2 p3,p4",
                "unlisted-team 1 t2",
                "empty-list 2 p3,t3",
                "one-sided-listing 2 p4,t2",
                "repeated-id 2 p4,t1",
                "order-decided 1 p2",
            ],
            instance.Solve().Warnings.Select(warning => $"{warning.Code} {warning.Count} {string.Join(',', warning.Ids)}")
        );
    }

    [Fact]
    public void The_order_is_no_concern_with_a_seed_or_for_an_allocation_made_elsewhere()
    {
        var instance = Case.Of([null, null], ["t1 t2", "t1 t2"]);

        Assert.Equal("order-decided", Assert.Single(instance.Solve().Warnings).Code);
        Assert.Empty((instance with { Seed = "draw" }).Solve().Warnings);
        Assert.Empty(instance.Verify("t1", "t2").Warnings);
    }

    [Theory]
    [InlineData("ana", "Ana")]
    [InlineData("Ana Li", "ana  li ")]
    [InlineData("Jos\u00e9", "Jose\u0301")]
    [InlineData("a1", "a\uff11")]
    [InlineData("ana", "an\u200ba\ufffe")]
    public void Ids_that_only_look_the_same_are_pointed_out(string one, string other)
    {
        var warning = Assert.Single(
            new Case([new Team("t")], [new Participant(one), new Participant("ben"), new Participant(other)]).Solve().Warnings
        );

        Assert.Equal("similar-ids", warning.Code);
        Assert.Equal([one, other], warning.Ids);
    }

    [Fact]
    public void Only_a_few_ids_are_given()
    {
        var warning = Case.Of([null], [.. Enumerable.Repeat("t1 t1", 40)]).Solve().Warnings.Single();

        Assert.Equal((40, 5), (warning.Count, warning.Ids.Count));
    }

    [Fact]
    public void Without_quotas_teams_with_no_seat_and_people_off_their_list_are_pointed_out()
    {
        var result = Case.Of([null, null, null, null, null], ["t4 t5", "t2", null]).Solve();

        Assert.Equal(["t1", "t2", "t3"], Case.Places(result));
        Assert.Equal(
            ["team-without-seat t4,t5", "placed-off-list p1"],
            result.Warnings.Select(warning => $"{warning.Code} {string.Join(',', warning.Ids)}")
        );
        Assert.All(result.Warnings, warning => Assert.Contains("Give every team a quota", warning.Message));
    }
}
