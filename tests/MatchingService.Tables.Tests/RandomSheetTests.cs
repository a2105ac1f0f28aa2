using System.Text.Json.Nodes;
using MatchingService.Core;
using Owner = MatchingService.Tables.Tests.RandomSheets.Owner;

namespace MatchingService.Tables.Tests;

public class RandomSheetTests
{
    private const int Rounds = 400;

    // Trying a question's answers takes many more detections.
    private const int RoundsWithTriedAnswers = 40;

    public static TheoryData<string> Layouts => [.. RandomSheets.Layouts];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_mapping_reads_any_sheet_back_exactly(string layout)
    {
        foreach (var example in Examples(layout))
        {
            Assert.Equal(example.Expected, Show(Read("", [.. example.Uploads, MappingFile(example.Mapping)])));
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Without_one_it_is_read_exactly_or_a_question_is_asked(string layout)
    {
        var failures = Examples(layout)
            .Select((example, round) => (example, Failure: FailureOf(example, round < RoundsWithTriedAnswers)))
            .Where(tried => tried.Failure is not null)
            .ToList();

        Assert.True(
            failures.Count == 0,
            $"{failures.Count} failed:\n{string.Join("\n\n", failures.OrderBy(tried => tried.example.Text.Length).Take(3).Select(tried => $"{tried.example.Text}\n{tried.Failure}"))}"
        );
    }

    private static string FailureOf(Example example, bool triesAnswers)
    {
        try
        {
            if (!triesAnswers)
            {
                var log = new ImportLog();
                var pass = new ImportPass(example.Uploads, new ImportOptions([], log), new OpenedFiles(), new ImportBudget(), log);
                pass.Complete(pass.ReadAll);
            }

            var data = Read("", example.Uploads);

            // No cell tells full lists in shuffled columns from full lists in order, so there it can only say what it assumed.
            var isExcused = example.HasHiddenOrder && WarningsOf(data).Contains("order-assumed");
            return Show(data) == example.Expected || isExcused ? null : $"misread as {MappingOf(data.Mapping)}";
        }
        catch (ImportException refusal)
        {
            return refusal.Questions.Count > 0 ? null : $"{refusal.Faults.Faults[0].Message} {MappingOf(refusal.View.Mapping)}";
        }
    }

    private static IEnumerable<Example> Examples(string layout)
    {
        var random = new Random(Array.IndexOf(RandomSheets.Layouts, layout));
        for (var round = 0; round < Rounds; round++)
        {
            var sheets = new RandomSheets(random);
            string[] people = [.. Enumerable.Range(0, random.Next(8, 20)).Select(_ => sheets.Nonsense())];
            string[] teams = [.. Enumerable.Range(0, random.Next(3, 6)).Select(_ => sheets.Nonsense())];
            string[][] ListOf(string[] options) =>
                [
                    .. options
                        .OrderBy(_ => random.Next())
                        .Take(random.Next(2, options.Length + 1))
                        .Index()
                        .GroupBy(option => Math.Min(4, random.Next(6) == 0 ? option.Index + 1 : option.Index), option => option.Item)
                        .Select(tier => tier.ToArray()),
                ];

            // The teams only give their seats, or rank too.
            var teamLayout = random.GetItems(["ids", "ids", "choices", "ranks", "ranking", "long"], 1)[0];
            var participants = Array.ConvertAll(people, id => new Owner(id, null, ListOf(teams)));
            var hosts = Array.ConvertAll(teams, id => new Owner(id, random.Next(3, 7), teamLayout == "ids" ? null : ListOf(people)));
            var (one, other) = (sheets.Write(layout, participants, teams), sheets.Write(teamLayout, hosts, people));
            yield return new Example(
                [Inline("participants", one.Text), Inline("teams", other.Text)],
                new JsonObject { ["participants"] = one.Mapping, ["teams"] = other.Mapping }.ToJsonString(),
                Show(participants.Concat(hosts).Select(owner => new Team(owner.Id, owner.Quota, owner.Tiers))),
                $"{one.Text}\n--\n{other.Text}",
                sheets.HasHiddenOrder
            );
        }
    }

    private static string Show(ImportResult data) =>
        Show(data.Instance.Participants.Select(person => new Team(person.Id, null, person.Preferences)).Concat(data.Instance.Teams));

    private static string Show(IEnumerable<Team> parties) =>
        string.Join(
            '\n',
            parties
                .Select(party =>
                    $"{party.Id} {party.Quota} {string.Join(" > ", party.Preferences?.Select(tier => string.Join('=', tier.Order())) ?? ["any"])}"
                )
                .Order()
        );

    private sealed record Example(Upload[] Uploads, string Mapping, string Expected, string Text, bool HasHiddenOrder);
}
