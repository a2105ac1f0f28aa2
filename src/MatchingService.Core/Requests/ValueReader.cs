using System.Text.Json;

namespace MatchingService.Core.Requests;

/// <summary>Reads the value of any plain field by its kind. In a list, null stands for an entry that has been reported.</summary>
/// <param name="tally">Is told of all that is kept.</param>
/// <param name="report">Takes the path, from the object that is being read, and the message of a fault.</param>
internal sealed class ValueReader(ReadingTally tally, Action<string, string> report)
{
    private readonly List<object?> entries = [];
    private long faultsReported;

    private CriteriaReader Criteria => field ??= new(this, tally, Reporter);

    private Action<string, string> Reporter => field ??= Report;

    /// <summary>Null when it cannot be read.</summary>
    public object? Read(ref Utf8JsonReader json, Field field, string prefix = "")
    {
        if (TryRead(ref json, field, prefix, out var value) is { } fault)
        {
            Report(prefix + field.Key, $"\"{field.Key}\" {fault}");
        }

        return value;
    }

    /// <summary>Reads the object at whose opening brace the tokenizer stands. Null is as good as no value for a field that needs none.</summary>
    public object ReadRecord(ref Utf8JsonReader json, Shape shape, string prefix, out long seen)
    {
        var record = shape.NewRecord();
        seen = 0;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = shape.ReadField(ref json, ref seen, Reporter, tally.Faults, prefix);
            if (field is not null && (json.TokenType != JsonTokenType.Null || field.IsRequired))
            {
                field.Set(record, Read(ref json, field, prefix));
            }
        }

        return record;
    }

    private void Report(string path, string message)
    {
        faultsReported++;
        report(path, message);
    }

    /// <summary>As in <see cref="JsonValues"/>, a failure is the end of a sentence.</summary>
    private string? TryRead(ref Utf8JsonReader json, Field field, string prefix, out object? value)
    {
        (var fault, value) = ((string?)null, null);
        switch (field.Kind)
        {
            case FieldKind.Text:
                tally.CountText(json.ValueSpan.Length);
                (fault, value) = (JsonValues.ReadText(ref json, out var text), text);
                break;
            case FieldKind.Id:
                (fault, value) = (ReadId(ref json, out var id), id);
                break;
            case FieldKind.Flag:
                (fault, value) = (JsonValues.ReadFlag(ref json, out var isSet), isSet);
                break;
            case FieldKind.Count:
                (fault, value) = (JsonValues.ReadSeats(ref json, out var count, field.Declared.Unit), count);
                break;
            case FieldKind.Choice:
                (fault, value) = (JsonValues.ReadChoice(ref json, field.Words, out var position), Enum.ToObject(field.ValueType, position));
                break;
            case FieldKind.Number:
                (fault, value) = (JsonValues.ReadNumber(ref json, out var number), number);
                break;
            case FieldKind.Record:
                value = ReadEntry(ref json, field, prefix + field.Key);
                break;
            case FieldKind.Facts:
                value = Criteria.ReadFacts(ref json, prefix + field.Key);
                break;
            case FieldKind.Condition:
                value = Criteria.ReadCondition(ref json, prefix + field.Key);
                break;
            case FieldKind.Conditions:
                value = Criteria.ReadConditions(ref json, prefix + field.Key);
                break;
            case FieldKind.Measure:
                value = Criteria.ReadMeasure(ref json, prefix + field.Key);
                break;
            case FieldKind.Groups:
                return ReadGroups(ref json, prefix + field.Key, out value);
            case var _ when json.TokenType != JsonTokenType.StartArray:
                var example = field.Kind == FieldKind.Ids ? "\"a\", \"b\"" : Shape.Of(field.ValueType).Example;
                var wanted = field.Declared.Entries is { } nouns ? $" of {nouns}" : $", such as [{example}]";
                return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array{wanted}.";
            default:
                value = ReadList(ref json, field, prefix);
                break;
        }

        return fault;
    }

    private Array ReadList(ref Utf8JsonReader json, Field field, string prefix)
    {
        var first = entries.Count;
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            var (position, id) = (entries.Count - first, (string?)null);
            if (field.Kind == FieldKind.Ids && ReadId(ref json, out id) is { } fault)
            {
                Report($"{prefix}{field.WrittenKey}[{position}]", $"{field.Declared.Entry ?? $"this entry of \"{field.WrittenKey}\""} {fault}");
            }

            entries.Add(field.Kind == FieldKind.Ids ? id : ReadEntry(ref json, field, $"{prefix}{field.Key}[{position}]"));
        }

        var list = field.Kind == FieldKind.Ids ? new string[entries.Count - first] : Array.CreateInstance(field.ValueType, entries.Count - first);
        entries.CopyTo(first, (object?[])list, 0, list.Length);
        entries.RemoveRange(first, list.Length);
        return list;
    }

    private string? ReadGroups(ref Utf8JsonReader json, string path, out object? value)
    {
        (var groups, value) = (new List<string?[]?>(), null);
        if (json.TokenType != JsonTokenType.StartArray)
        {
            return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array of groups, such as [[\"ana\", \"ben\"]].";
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            tally.CountItem();
            var members = json.TokenType == JsonTokenType.StartArray ? new List<string?>() : null;
            if (members is null)
            {
                Report(
                    $"{path}[{groups.Count}]",
                    $"This group is {JsonValues.DescribeAndSkip(ref json)}. Give an array of ids, such as [\"ana\", \"ben\"]."
                );
            }

            while (members is not null && json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                if (ReadId(ref json, out var id) is { } fault)
                {
                    Report($"{path}[{groups.Count}][{members.Count}]", $"This id {fault}");
                }

                members.Add(id);
            }

            groups.Add(members?.ToArray());
        }

        value = groups.ToArray();
        return null;
    }

    private object? ReadEntry(ref Utf8JsonReader json, Field field, string path)
    {
        var shape = field.ValueShape;
        tally.CountItem();
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Report(
                path,
                $"{field.Declared.Entry ?? $"\"{field.Key}\""} is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {shape.Example}."
            );
            return null;
        }

        var faultsBefore = faultsReported;
        var record = ReadRecord(ref json, shape, path == field.Key ? field.Prefix : $"{path}.", out var seen);
        var (isReadable, missing) = (faultsReported == faultsBefore, shape.FirstMissing(seen));
        if (isReadable && missing is not null)
        {
            Report($"{path}.{missing.Key}", $"{field.Declared.Entry} {missing.Declared.IfMissing}. Add \"{missing.Key}\".");
        }

        return isReadable && missing is null ? record : null;
    }

    private string? ReadId(ref Utf8JsonReader json, out string? text)
    {
        var fault = tally.Values.ReadId(ref json, out var id);
        text = fault is null ? tally.Keep(id) : null;
        tally.CountItem();
        return fault;
    }
}
