using System.Globalization;
using MatchingService.Api.Errors;
using MatchingService.Tables.Import;

namespace MatchingService.Api.CommandLine;

/// <summary>Puts an import's questions to the person at the terminal.</summary>
internal sealed class Interview(Terminal terminal)
{
    private readonly OrderedDictionary<string, string> answers = [];

    /// <summary>By form field.</summary>
    public IReadOnlyDictionary<string, string> Answers => answers;

    public bool IsWaiting { get; private set; }

    /// <summary>Asks the first question. False when there is none, or it is left open.</summary>
    public bool Ask(ImportException refusal)
    {
        if (!terminal.CanAsk || refusal.Questions is not [var question, ..])
        {
            return false;
        }

        terminal.Tell([
            .. Summaries.OfFaults(Problem.OfRefusal(refusal)!),
            question.Text,
            .. question.Answers.Select((answer, place) => $"{place + 1, 3}. {answer.Label}"),
        ]);
        if (Choose(question.Answers.Count) is not { } number)
        {
            return false;
        }

        answers[question.Field] = question.Answers[number - 1].Value;
        return true;
    }

    public void TellHowToKeep()
    {
        if (answers.Count > 0)
        {
            terminal.Tell(
                answers.ContainsKey(Form.Mapping)
                    ? "To keep these answers, add --save-mapping FILE, and next time give that file as --mapping."
                    : $"To give these answers next time, add: {string.Join(' ', answers.Select(answer => Summaries.AsOption(answer.Key, answer.Value)))}"
            );
        }
    }

    private int? Choose(int most)
    {
        while (true)
        {
            terminal.Tell($"Type {(most == 1 ? "1" : $"a number from 1 to {most}")} and Enter, or only Enter to stop.");
            IsWaiting = true;
            var typed = terminal.ReadLine().Trim();
            IsWaiting = false;
            if (typed.Length == 0)
            {
                return null;
            }

            if (int.TryParse(typed.TrimEnd('.'), CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most)
            {
                return number;
            }
        }
    }
}
