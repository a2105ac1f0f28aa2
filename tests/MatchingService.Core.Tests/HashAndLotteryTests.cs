using System.Security.Cryptography;
using System.Text;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class HashAndLotteryTests
{
    private static readonly Case Example = new(
        [new Team("north", 2, Case.Tiers("ana cy,ben")), new Team("south", 1)],
        [
            new Participant("ana", Case.Tiers("south,north")),
            new Participant(
                "ben",
                [
                    [],
                    ["north"],
                ]
            )
            {
                AcceptsUnlisted = true,
            },
            new Participant("cy", Case.Tiers("north south,-")),
        ]
    );

    [Fact]
    public void The_hashes_are_of_the_documented_text()
    {
        var certificate = Example.Solve().Certificate;

        Assert.Equal(
            Sha256("team\tnorth\t2\t1;2,3;\nteam\tsouth\t1\t*\nparticipant\tana\t1,2;\nparticipant\tben\t;1;*\nparticipant\tcy\t1;0,2;\n"),
            certificate.InstanceSha256
        );
        Assert.Equal(Sha256("ana\tnorth\nben\tnorth\ncy\tsouth\n"), certificate.AllocationSha256);
    }

    [Fact]
    public void What_replies_set_is_hashed_as_documented()
    {
        Participant person = new("p")
        {
            Declined = ["b", "a", "b"],
            DeclinedUnlisted = true,
            TakesEmptySeat = true,
        };

        Assert.Equal(
            Sha256("team\ta\t1\t*\nteam\tb\t1\t*\nparticipant\tp\t\ndeclined\tp\ta\ndeclined\tp\tb\ndeclinedUnlisted\tp\ntakesEmptySeat\tp\n"),
            new Case([new("a", 1), new("b", 1)], [person]).Solve().Certificate.InstanceSha256
        );
    }

    [Fact]
    public void Separators_in_an_id_or_a_seed_are_escaped()
    {
        var longId = new string('é', 9_000);
        var certificate = new Case([new Team("a\tb\\")], [new Participant(longId + "\n")], "x\ny").Solve().Certificate;

        Assert.Equal(Sha256($"seed\tx\\ny\nteam\ta\\tb\\\\\t\t*\nparticipant\t{longId}\\n\t*\n"), certificate.InstanceSha256);
    }

    [Fact]
    public void A_seeded_result_does_not_depend_on_row_order_or_on_the_order_inside_a_tie()
    {
        static string?[][]? Flipped(IReadOnlyList<IReadOnlyList<string?>>? list) => list?.Select(tier => tier.Reverse().ToArray()).ToArray();
        foreach (
            var instance in RandomCases
                .Many(seed: 13, count: 300, mostTeams: 5, mostParticipants: 15)
                .Select(instance => instance with { Seed = "draw" })
        )
        {
            var shuffled = new Case(
                [.. instance.Teams.Reverse().Select(team => team with { Preferences = Flipped(team.Preferences), Name = "renamed" })],
                [.. instance.Participants.Reverse().Select(participant => participant with { Preferences = Flipped(participant.Preferences) })],
                instance.Seed
            );

            var (first, second) = (instance.Solve(), shuffled.Solve());

            Assert.Equal(first.Assignments, second.Assignments.Reverse());
            Assert.Equal(first.Certificate.InstanceSha256, second.Certificate.InstanceSha256);
            Assert.Equal(first.Certificate.AllocationSha256, second.Certificate.AllocationSha256);
        }
    }

    [Fact]
    public void Lottery_numbers_follow_the_hash_of_seed_kind_and_id()
    {
        var result = (Case.Of([null], new string?[30]) with { Seed = "tirage 2027 é" }).Solve();

        Assert.Equal(
            result.Assignments.Select(row => row.Participant).OrderBy(id => Sha256($"tirage 2027 é\nparticipant\n{id}"), StringComparer.Ordinal),
            result.Assignments.OrderBy(row => row.Order).Select(row => row.Participant)
        );
    }

    internal static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
