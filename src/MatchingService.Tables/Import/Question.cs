using MatchingService.Core;

namespace MatchingService.Tables.Import;

/// <summary>Something that the files cannot settle, put so that a person can answer it.</summary>
internal sealed record Question
{
    private const int MostAnswers = 50;

    /// <summary>The form field that takes the answer.</summary>
    public required string Field { get; init; }

    /// <summary>The sheet that it is about: its key in the mapping.</summary>
    public required string Role { get; init; }

    /// <summary>The question in plain words.</summary>
    public required string Text { get; init; }

    /// <summary>The possible answers.</summary>
    public required IReadOnlyList<AnswerOption> Answers { get; init; }

    public static Question Of(string file, string field, string text, IEnumerable<(string Value, string Label)> answers) =>
        new()
        {
            Field = field,
            Role = file,
            Text = text,
            Answers = [.. answers.Take(MostAnswers).Select(answer => new AnswerOption { Value = answer.Value, Label = answer.Label })],
        };

    /// <summary>For whoever reads only the errors.</summary>
    public string AsFault() =>
        $"{Text} Set the field \"{Field}\" to {Wording.List(Answers.Select(answer => $"{Wording.Quote(answer.Value)} ({answer.Label})"), "or")}.";
}

/// <summary>One answer to a question.</summary>
internal sealed record AnswerOption
{
    /// <summary>What to send in the field.</summary>
    public required string Value { get; init; }

    /// <summary>What it means and, after an arrow, what it gives.</summary>
    public required string Label { get; init; }
}

/// <summary>A sign that a sheet was misread.</summary>
internal sealed record Doubt
{
    /// <summary>Its kind.</summary>
    public required string Code { get; init; }

    /// <summary>What was noticed.</summary>
    public required string Message { get; init; }

    /// <summary>What would settle it. Its first answer keeps the reading.</summary>
    public required Question Question { get; init; }
}
