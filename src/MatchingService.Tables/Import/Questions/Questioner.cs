using System.Text.Json;
using MatchingService.Core;
using MatchingService.Tables.Import.Detection;
using MatchingService.Tables.Import.Doubts;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Questions;

/// <summary>Tries every answer before it is offered, labels it by what it gives, and holds back those that would be refused.</summary>
internal sealed class Questioner(Trials trials, ImportOptions options)
{
    private const int MostOtherReadings = 4;
    private const int MostChanges = 12;

    public ImportException WithTriedAnswers(ImportException refusal)
    {
        var tried = refusal.Questions.Select(Try).ToDictionary(one => one.Question.Field);
        var faults = refusal.Faults.Faults.Select(fault => tried.TryGetValue(fault.Path, out var one) ? one.Fault : fault).Distinct().ToList();
        var total = refusal.Faults.TotalFaults - refusal.Faults.Faults.Count + faults.Count;
        return new ImportException(
            BadInput.With(faults, total),
            [.. tried.Values.Select(one => one.Question).Where(question => question.Answers.Count > 0)]
        )
        {
            View = refusal.View,
        };
    }

    /// <summary>Adds a question to the faults, if an answer to one would clear them all.</summary>
    public ImportException WithWayOut(ImportException refusal, IReadOnlyDictionary<string, Finding> findings)
    {
        // The top of a large sheet may well be free of the fault.
        static bool ReadsAll(Trial end) => end.Sides?.Values.Any(side => side.Sheet.IsCut) == false;
        var questions = WaysOut
            .Of(findings, options)
            .Select(question =>
                question with
                {
                    Answers = [.. Tried(question, mayTurn: false).Where(one => ReadsAll(one.End)).Select(one => one.Answer)],
                }
            );
        return new ImportException(refusal.Faults, [.. questions.Where(question => question.Answers.Count > 0).Take(1)]) { View = refusal.View };
    }

    public Doubt PoseSheets(string file, List<Sheet> sheets)
    {
        var message = $"{sheets[0].Title} seems to hold the {file}, but was not used.";
        var answers = sheets
            .Select(sheet => (sheet.Name!, $"the sheet {Wording.Quote(sheet.Name!)}"))
            .Prepend((Form.None, "none: keep it as it was read"));
        return new Doubt
        {
            Code = "unused-sheet",
            Message = message,
            Question = Try(Question.Of(file, Form.SheetField(file), $"{message} Which sheet holds them?", answers)).Question,
        };
    }

    /// <summary>Each answer is a mapping that confirms the doubt's code, so that it is not raised again.</summary>
    public Doubt Pose(string file, Suspicion suspicion, Finding finding)
    {
        string ToAnswer(SheetMapping mapping, IEnumerable<string> settled)
        {
            var confirmed = mapping with { Confirmed = [.. (mapping.Confirmed ?? []).Union(settled)] };
            return JsonSerializer.Serialize(Mapping.Of(other => other == file ? confirmed : options.Mapping.For(other)), JsonSerializerOptions.Web);
        }

        var isAboutLists = suspicion.Code == DoubtCodes.OddTeam || DoubtCodes.OfListColumns.Contains(suspicion.Code);
        var answers = suspicion
            .Changes.Concat(isAboutLists ? OtherReadings(file, finding) : [])
            .Prepend((Label: "keep it as it was read", finding.Sheet.Mapping))
            .Select(change => (change.Label, Value: ToAnswer(change.Mapping, [suspicion.Code])))
            .DistinctBy(change => change.Value)
            .Select(change => (change.Label, change.Value, Trial: trials.Send(options.Fields, Form.Mapping, change.Value)))
            .Select(change => change with { Trial = trials.Finish(change.Trial, mayTurn: false) })
            .Where((change, place) => change.Trial.Fault is null || place == 0)
            .DistinctBy(change => change.Trial.Sides?[file].Gist ?? change.Value)
            .Take(MostChanges)
            .Select(change => (change.Value, Labelled(change.Label, file, change.Trial.Sides)));
        return new Doubt
        {
            Code = suspicion.Code,
            Message = suspicion.Message,
            Question = Question.Of(file, Form.Mapping, $"{suspicion.Message} How should it be read?", answers),
        };
    }

    private static string Labelled(string label, string file, IReadOnlyDictionary<string, RawSide>? sides, bool isSettled = true) =>
        sides?.GetValueOrDefault(file) is { } side ? $"{label} → {Glimpse.Of(file, side, isSettled)}" : label;

    /// <summary>With the fault that stands for it. It has no answers when all would be refused.</summary>
    private (Question Question, InputFault Fault) Try(Question question)
    {
        var answers = Tried(question).ToList();
        var offered = answers.FindAll(one => one.End.Fault is null).ConvertAll(one => one.Answer);
        var refused = answers.FindAll(one => one.End.Fault is not null).ConvertAll(one => (one.Answer, Fault: one.End.Fault!));

        // A slip in the file may be all that stands in the way of the right answer, so the likeliest are never held back in silence.
        var reasons = refused
            .Where(one => offered.Count == 0 || question.Answers.Take(2).Any(likely => likely.Value == one.Answer.Value))
            .Take(3)
            .Select(one => $" The answer {Wording.Quote(one.Answer.Value)} ({one.Answer.Label}) would be refused. {one.Fault.Message}");
        var tried = question with { Text = question.Text + string.Concat(reasons), Answers = offered };
        var isAlwaysTheSame = offered.Count == 0 && refused.DistinctBy(one => one.Fault).Count() == 1;
        return (tried, isAlwaysTheSame ? refused[0].Fault : new InputFault(question.Field, offered.Count == 0 ? tried.Text : tried.AsFault()));
    }

    private IEnumerable<(AnswerOption Answer, Trial End)> Tried(Question question, bool mayTurn = true) =>
        from answer in question.Answers
        let trial = trials.Send(options.Fields, question.Field, answer.Value)
        let end = trials.Finish(trial, mayTurn)
        select (
            answer with
            {
                Label = Labelled(
                    answer.Label,
                    question.Role,
                    end.Sides,
                    isSettled: trial.Fault is null && !end.Guessed.Append(trial.Question).Any(open => open?.Role == question.Role)
                ),
            },
            end
        );

    /// <summary>The mappings of the readings that lost, one for each answer to the question that may follow.</summary>
    private IEnumerable<(string Label, SheetMapping Mapping)> OtherReadings(string file, Finding finding) =>
        from reading in (finding.Proposal?.Runners ?? []).Take(MostOtherReadings)
        let trial = trials.Send(options.Fields, $"{file.TrimEnd('s')}Reading", reading.Value)
        from end in trial.Guessed.Prepend(trial.Question).FirstOrDefault(open => open?.Role == file) is { } next
            ? next
                .Answers.Take(4)
                .Select(answer => (Label: $"{reading.Label}, with {answer.Label}", Trial: trials.Send(trial.Fields, next.Field, answer.Value)))
            : [(reading.Label, Trial: trial)]
        let mapping = trials.Finish(end.Trial, mayTurn: false).Mapping?.For(file)
        where mapping is not null
        select (end.Label, mapping);
}
