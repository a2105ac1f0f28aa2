namespace MatchingService.Core.Tests;

/// <summary>The code in the library README, word for word. The formatter leaves this file alone.</summary>
internal static class ReadmeExamples
{
    public static void Run(TextWriter Console)
    {
        Team[] teams = [new("north", Quota: 1, [["ana", "ben"]]), new("south", Quota: 1)];
        Participant[] participants = [new("ana", [["north", "south"]]), new("ben", [["north"]])];
        var result = Matcher.Solve(Instance.Create(teams, participants, lotterySeed: "public draw"));
        Console.WriteLine(string.Join(", ", result.Assignments.Select(row => $"{row.Participant}: {row.Team}")));
        var first = MatchRequest.FromJson("""
            {"teams": [{"id": "north", "quota": 1}],
             "participants": [{"id": "ana"}, {"id": "ben"}]}
            """);
        var firstResult = first.Solve();
        var round = new Round(first, firstResult);
        Console.WriteLine($"Waiting: {string.Join(", ", round.WaitingListOf("north").Waiting)}");

        var second = first.Revise(firstResult, """{"keepPlaces": true, "withdraw": ["ana"]}""").Request;
        var changes = new Round(second, second.Solve()).ChangesSince(round).Changes;
        Console.WriteLine(string.Join(", ", changes.Select(change => $"{change.Participant}: {change.Effect}")));
        Console.WriteLine(second.ToJson());
    }
}
