using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Questions;

/// <summary>What came of sending an answer: the sheets as read, or a further question, or a fault. None of them when it was not tried.</summary>
internal sealed record Trial(IReadOnlyDictionary<string, string> Fields)
{
    public IReadOnlyDictionary<string, RawSide>? Sides { get; init; }

    public Mapping? Mapping { get; init; }

    /// <summary>The questions about values that remain, and whose likeliest answers were taken.</summary>
    public IReadOnlyList<Question> Guessed { get; init; } = [];

    public Question? Question { get; init; }

    public InputFault? Fault { get; init; }

    /// <summary>Beside a fault, the questions that might clear it.</summary>
    public IEnumerable<Question> WaysOut { get; init; } = [];
}

/// <summary>Imports the same files with other fields, to see what an answer would give. Of a large sheet it reads the top, and it does only so much in all.</summary>
internal sealed class Trials(IReadOnlyList<Upload> uploads, OpenedFiles files, ImportBudget budget)
{
    private const int MostFurtherQuestions = 3;
    private const int CellsPerTrial = 15_000;

    private readonly Dictionary<string, Trial> sent = [];
    private long cellsLeft = 1_500_000;

    public Trial Send(IReadOnlyDictionary<string, string> fields, string field, string answer)
    {
        var all = new SortedDictionary<string, string>(fields.ToDictionary(), StringComparer.Ordinal) { [field] = answer };
        var key = string.Join('\n', all);
        return sent.GetValueOrDefault(key) ?? (sent[key] = cellsLeft > 0 ? Run(new Trial(all)) : new Trial(all));
    }

    /// <summary>Answers any further questions until the files are read. If they cannot be, it gives the fault that the likeliest answers meet.</summary>
    /// <param name="trial">Where to start.</param>
    /// <param name="mayTurn">Whether a fault may be cleared, once, by a way out.</param>
    /// <param name="questionsLeft">How far to go.</param>
    public Trial Finish(Trial trial, bool mayTurn, int questionsLeft = MostFurtherQuestions)
    {
        var isRefused = trial.Fault is not null;
        var questions =
            trial.Question is { } next ? [next]
            : mayTurn ? trial.WaysOut
            : [];
        var refused = isRefused ? trial : null;
        foreach (
            var (field, answer) in questions
                .Where(_ => questionsLeft > 0)
                .SelectMany(question => question.Answers, (question, answer) => (question.Field, answer.Value))
        )
        {
            var end = Finish(Send(trial.Fields, field, answer), mayTurn && !isRefused, questionsLeft - 1);
            if (isRefused ? end.Sides is not null : end.Fault is null)
            {
                return end;
            }

            refused ??= end;
        }

        return refused ?? trial;
    }

    private Trial Run(Trial trial)
    {
        var log = new ImportLog { Guessed = [] };
        var options = new ImportOptions(trial.Fields, log);
        ImportPass? pass = null;
        try
        {
            pass = new ImportPass(uploads, options, files with { IsOnTrial = true }, budget.ForTrial(), log);
            cellsLeft -= Math.Max(CellsPerTrial, pass.Sheets.Sum(sheet => sheet.Rows.Sum(row => (long)row.Texts.Length)));

            // The top of one sheet does not have all the ids that another names.
            var sides = pass.Complete(() => pass.Sheets.Any(sheet => sheet.IsCut) ? pass.ReadSides() : pass.ReadAll().Sides);
            return trial with { Sides = sides, Mapping = pass.Mapping, Guessed = log.Guessed };
        }
        catch (ImportException refusal)
        {
            return refusal.Questions is [var next, ..]
                ? trial with
                {
                    Question = next,
                }
                : trial with
                {
                    Fault = refusal.Faults.Faults[0],
                    WaysOut = pass is null ? [] : log.Guessed.Concat(WaysOut.Of(pass.Findings, options)),
                };
        }
        catch (ImportLimitException limit)
        {
            return trial with { Fault = new InputFault(BadInput.Root, limit.Message) };
        }
    }
}
