using System.Text.Json;
using MatchingService.Core.Criteria;

namespace MatchingService.Core.Requests;

/// <summary>Reads the values that have several JSON forms: facts, conditions and measures. What cannot be read is reported, and left out.</summary>
internal sealed class CriteriaReader(ValueReader values, ReadingTally tally, Action<string, string> report)
{
    private readonly List<string> teams = [];
    private readonly Dictionary<string, FactValue> facts = [];

    // Most arrays name one team, and so are the same for many people.
    private readonly Dictionary<string, FactValue> yesAtOne = [];

    public FactList? ReadFacts(ref Utf8JsonReader json, string path)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            report(path, $$"""the facts are {{JsonValues.DescribeAndSkip(ref json)}}. Give an object, such as {"age": 4.5, "sibling": ["north"]}.""");
            return null;
        }

        facts.Clear();
        tally.CountItem();
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            if (ReadKey(ref json, path, facts) is { } name && ReadFact(ref json, path, name) is { } fact)
            {
                facts[name] = fact;
            }
        }

        return facts.Count == 0 ? null : new FactList(facts.ToArray());
    }

    public Condition[]? ReadConditions(ref Utf8JsonReader json, string path)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            report(
                path,
                $"""the categories are {JsonValues.DescribeAndSkip(ref json)}. Give an array of conditions, such as ["in care", "sibling"]."""
            );
            return null;
        }

        var conditions = new List<Condition?>();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            conditions.Add(ReadCondition(ref json, $"{path}[{conditions.Count}]"));
        }

        return [.. conditions.OfType<Condition>()];
    }

    public Condition? ReadCondition(ref Utf8JsonReader json, string path)
    {
        tally.CountItem();
        switch (json.TokenType)
        {
            case JsonTokenType.String:
                return ReadName(ref json, path) is { } name ? Condition.Yes(name) : null;
            case JsonTokenType.StartArray:
                return Condition.All(ReadConditions(ref json, path)!);
            case JsonTokenType.StartObject:
                var bounds = (Bounds)values.ReadRecord(ref json, Shape.Of(typeof(Bounds)), $"{path}.", out _);
                return Condition.Within(bounds.Fact, bounds.AtLeast, bounds.AtMost);
            default:
                var example = Shape.Of(typeof(Bounds)).Example;
                report(
                    path,
                    $"this condition is {JsonValues.DescribeAndSkip(ref json)}. Give a fact's name, bounds such as {example}, or an array of conditions."
                );
                return null;
        }
    }

    public Measure? ReadMeasure(ref Utf8JsonReader json, string path)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.String:
                return ReadName(ref json, path) is { } name ? Measure.Of(name) : null;
            case JsonTokenType.StartObject:
                return Measure.OfPoints(ReadNumbers(ref json, path));
            default:
                report(
                    path,
                    $$"""what it orders by is {{JsonValues.DescribeAndSkip(ref json)}}. Give a fact's name, or points such as {"maths": 2, "sibling": 15}."""
                );
                return null;
        }
    }

    private FactValue? ReadFact(ref Utf8JsonReader json, string path, string name)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.True or JsonTokenType.False:
                return json.TokenType == JsonTokenType.True;
            case JsonTokenType.Null:
                return null;
            case JsonTokenType.StartObject:
                return FactValue.ByTeam(ReadNumbers(ref json, $"{path}.{name}"));
            case JsonTokenType.StartArray:
                teams.Clear();
                for (var position = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; position++)
                {
                    if (tally.ReadName(ref json, out var team) is { } wrong)
                    {
                        report($"{path}.{name}[{position}]", $"this team of {Wording.Quote(name)} {wrong}");
                    }
                    else
                    {
                        teams.Add(team);
                    }
                }

                return teams is [var only] ? yesAtOne.GetValueOrDefault(only) ?? (yesAtOne[only] = FactValue.YesAt(only)) : FactValue.YesAt(teams);
            case JsonTokenType.String:
                report(
                    $"{path}.{name}",
                    $"{Wording.Quote(name)} is {JsonValues.DescribeAndSkip(ref json)}. Give true, false or a number without quotes, or an array of the teams at which it holds."
                );
                return null;
            default:
                return ReadNumber(ref json, path, name) is { } number ? FactValue.Of(number) : null;
        }
    }

    /// <summary>Yes is 1 and no is 0.</summary>
    private OrderedDictionary<string, decimal> ReadNumbers(ref Utf8JsonReader json, string path)
    {
        var numbers = new OrderedDictionary<string, decimal>();
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            if (ReadKey(ref json, path, numbers) is { } name && json.TokenType != JsonTokenType.Null)
            {
                numbers[name] = json.TokenType is JsonTokenType.True or JsonTokenType.False
                    ? (json.GetBoolean() ? 1 : 0)
                    : ReadNumber(ref json, path, name) ?? 0;
            }
        }

        return numbers;
    }

    private decimal? ReadNumber(ref Utf8JsonReader json, string path, string name)
    {
        if (JsonValues.ReadNumber(ref json, out var number) is { } fault)
        {
            report($"{path}.{name}", $"{Wording.Quote(name)} {fault}");
        }

        return number;
    }

    /// <summary>Moves on to its value. That is skipped when the key is unreadable or repeated.</summary>
    private string? ReadKey<T>(ref Utf8JsonReader json, string path, IReadOnlyDictionary<string, T> known)
    {
        var name = ReadName(ref json, path);
        json.Read();
        if (name is not null && !known.ContainsKey(name))
        {
            return name;
        }

        json.Skip();
        if (name is not null)
        {
            report($"{path}.{name}", $"{Wording.Quote(name)} is given twice. Keep one.");
        }

        return null;
    }

    private string? ReadName(ref Utf8JsonReader json, string path)
    {
        if (tally.ReadName(ref json, out var name) is not { } fault)
        {
            return name;
        }

        report(path, $"a name {fault}");
        return null;
    }
}
