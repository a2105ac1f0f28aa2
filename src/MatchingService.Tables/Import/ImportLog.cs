using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The files cannot be imported as they are.</summary>
internal sealed class ImportException(InvalidInputException faults, IReadOnlyList<Question> questions) : Exception(faults.Message)
{
    /// <summary>What was used or proposed, as far as the files could be opened.</summary>
    public ImportView? View { get; init; }

    public InvalidInputException Faults => faults;

    public IReadOnlyList<Question> Questions => questions;
}

/// <summary>One file cannot be read any further. The log has the reason, and the other files are still read.</summary>
internal sealed class FileStoppedException : Exception;

/// <summary>An import's faults, questions and warnings.</summary>
internal sealed class ImportLog
{
    private const int MostExamples = 5;

    private readonly List<Question> questions = [];
    private readonly OrderedDictionary<string, Concern> concerns = [];

    public FaultList Faults { get; } = new();

    /// <summary>On a trial, where questions about values go unasked and their likeliest answers stand. Otherwise null.</summary>
    public List<Question>? Guessed { get; init; }

    public IReadOnlyList<DataWarning> Warnings =>
        [
            .. concerns.Select(named => new DataWarning
            {
                Code = named.Key,
                Count = named.Value.Count,
                Ids = named.Value.Ids,
                Message =
                    $"{named.Value.Finding}: {Wording.Number(named.Value.Count)} "
                    + $"({string.Join("; ", named.Value.Examples)}{(named.Value.Count > MostExamples ? "; …" : "")}). {named.Value.Advice}",
            }),
        ];

    public static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (FileStoppedException)
        {
            return null;
        }
    }

    public void Fault(string field, string message) => Faults.Add(field, message);

    /// <summary>Its key is the form field and the cell, as a spreadsheet would write it: participants!C7.</summary>
    public void Fault(Sheet sheet, Cell cell, string message)
    {
        cell = sheet.InFile(cell);
        Faults.Add(
            $"{sheet.File.Field}{(sheet.Name is null ? "" : $".{sheet.Name}")}!{Cell.ColumnName(cell.Column)}{cell.Row}",
            $"In {sheet.Title}, row {cell.Row}, column {Cell.ColumnName(cell.Column)}: {message}"
        );
    }

    public FileStoppedException Stop(Upload file, string message) => Stop(file.Field, $"{Wording.Quote(file.Name)} cannot be read. {message}");

    public FileStoppedException Stop(string field, string message)
    {
        Fault(field, message);
        return new FileStoppedException();
    }

    public FileStoppedException Stop(Sheet sheet, Cell cell, string message)
    {
        Fault(sheet, cell, message);
        return new FileStoppedException();
    }

    public void Ask(string file, string field, string text, IEnumerable<(string Value, string Label)> answers)
    {
        var question = Question.Of(file, field, text, answers);
        if (!questions.Exists(asked => asked.Field == field))
        {
            questions.Add(question);
            Fault(field, question.AsFault());
        }
    }

    public void Ask(Doubt doubt)
    {
        questions.Add(doubt.Question);
        Fault(
            doubt.Question.Field,
            doubt.Question.Field != Form.Mapping
                ? doubt.Question.AsFault()
                : $"{doubt.Message} Correct the mapping or, if it is right, add \"{doubt.Code}\" to the list \"confirmed\" under its \"{doubt.Question.Role}\"."
        );
    }

    /// <summary>Each kind is reported once, with a count and its first few examples.</summary>
    public void Warn(string code, string finding, string advice, string example, string? id = null)
    {
        concerns.TryAdd(code, new Concern(finding, advice));
        var concern = concerns[code];
        if (++concern.Count <= MostExamples)
        {
            concern.Examples.Add(example);
            concern.Ids.AddRange(id is null ? [] : [id]);
        }
    }

    public void WarnOfInferred(SideKind side, string id) =>
        Warn(
            $"{side.Field}-inferred",
            $"{Wording.Capitalize(side.Field)} that are known only from being listed",
            "Check that none is a misspelling of another, and that none is missing.",
            Wording.Quote(id),
            id
        );

    public void ThrowIfFaulty(ImportView? view = null)
    {
        if (Faults.Total > 0)
        {
            throw new ImportException(BadInput.With(Faults.Listed, Faults.Total), questions) { View = view };
        }
    }

    private sealed record Concern(string Finding, string Advice)
    {
        public long Count { get; set; }

        public List<string> Examples { get; } = [];

        public List<string> Ids { get; } = [];
    }
}
