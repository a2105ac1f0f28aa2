using MatchingService.Core;
using MatchingService.Tables.Import.Detection;

namespace MatchingService.Tables.Import.Questions;

/// <summary>Faults may come of taking the wrong columns, or a sheet that was not meant. These questions are worth asking if an answer reads the files.</summary>
internal static class WaysOut
{
    private const int MostAnswers = 5;

    public static IEnumerable<Question> Of(IReadOnlyDictionary<string, Finding> findings, ImportOptions options) =>
        new[] { Form.Allocation, Form.Teams, Form.Quotas, Form.Participants }
            .Where(file => findings.GetValueOrDefault(file)?.Proposal is not null)
            .SelectMany(file => About(file, findings[file], findings.ContainsKey(Form.Teams)))
            .Where(question => options[question.Field] is null && question.Answers.Count > 0);

    private static IEnumerable<Question> About(string file, Finding finding, bool hasTeamSheet)
    {
        var (noun, title) = ((file == Form.Participants ? SideKind.Participants : SideKind.Teams).Noun, finding.Sheet.Sheet.Title);
        if (file == Form.Allocation && finding.Sheet.Sheet.File.Field == Form.Workbook)
        {
            yield return Question.Of(
                file,
                Form.SheetField(file),
                $"Should {title} be left unread?",
                [(Form.None, "yes, no allocation is to be judged")]
            );
        }
        else if (file != Form.Allocation && !(file == Form.Quotas && hasTeamSheet))
        {
            yield return Question.Of(
                file,
                $"{noun}IdColumn",
                $"Does another column of {title} identify a {noun}?",
                finding.Proposal!.OtherIds.Take(MostAnswers)
            );
            yield return Question.Of(
                file,
                $"{noun}Reading",
                $"Does {title} hold the preferences in another way?",
                finding.Proposal.Contenders.Take(MostAnswers)
            );
        }
    }
}
