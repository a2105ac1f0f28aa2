using System.Text;
using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Core;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Api.Requests;

/// <summary>Reads the rule fields of a participant, team or cap. As in <see cref="JsonValues"/>, a failure is the end of a sentence.</summary>
/// <param name="request">What is being read.</param>
/// <param name="values">Reads ids.</param>
/// <param name="guard">Is told of all that is kept.</param>
/// <param name="faultInside">Takes the path, from the party on, and the message of a fault inside a field's array.</param>
internal sealed class RuleReader(RequestDraft request, JsonValues values, SizeGuard guard, Action<string, string> faultInside)
{
    private readonly List<string?> names = [];

    public string? Read(ref Utf8JsonReader json, string field, PartyRules rules)
    {
        string? fault;
        switch (field)
        {
            case Field.Pinned or Field.Current:
                fault = ReadName(ref json, out var team);
                (rules.Pinned, rules.Current) = field == Field.Pinned ? (team, rules.Current) : (rules.Pinned, team);
                return fault;
            case Field.Late or Field.Optional:
                fault = JsonValues.ReadFlag(ref json, out var isSet);
                (rules.IsLate, rules.IsOptional) = field == Field.Late ? (isSet, false) : (false, isSet);
                return fault;
            case Field.Minimum:
                fault = JsonValues.ReadSeats(ref json, out var minimum);
                rules.Minimum = minimum;
                return fault;
            case Field.Sharing:
                fault = JsonValues.ReadChoice(ref json, ["by-ranking", "by-turns"], out var sharing);
                rules.Sharing = (CapSharing)sharing;
                return fault;
            case var _ when json.TokenType != JsonTokenType.StartArray:
                var example = field == Field.Reserves ? """[{"tag": "low income", "seats": 3}]""" : """["a", "b"]""";
                return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array, such as {example}.";
            case Field.Reserves:
                rules.Reserves = ReadReserves(ref json);
                return null;
            default:
                IReadOnlyList<string?> read = ReadNames(ref json, field);
                (rules.Tags, rules.Teams) = field == Field.Tags ? (read, rules.Teams) : (rules.Tags, read);
                return null;
        }
    }

    private string? ReadName(ref Utf8JsonReader json, out string? name)
    {
        var fault = values.ReadId(ref json, out var id);
        request.RuleItems++;
        guard.CountText(request, fault is null ? id.Length : 0);
        guard.Count(request);
        name = fault is null ? Encoding.UTF8.GetString(id) : null;
        return fault;
    }

    private string?[] ReadNames(ref Utf8JsonReader json, string field)
    {
        names.Clear();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (ReadName(ref json, out var name) is { } fault)
            {
                faultInside($".{field}[{names.Count}]", $"this entry of \"{field}\" {fault}");
            }

            names.Add(name);
        }

        return [.. names];
    }

    private List<Reserve?> ReadReserves(ref Utf8JsonReader json)
    {
        var reserves = new List<Reserve?>();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            reserves.Add(ReadReserve(ref json, $".{Field.Reserves}[{reserves.Count}]"));
            request.RuleItems++;
            guard.Count(request);
        }

        return reserves;
    }

    private Reserve? ReadReserve(ref Utf8JsonReader json, string path)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            faultInside(
                path,
                $"this reserve is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {{\"tag\": \"low income\", \"seats\": 3}}."
            );
            return null;
        }

        var (seen, tag, seats, isReadable) = (0, (string?)"", (int?)null, true);
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = FieldSet.Reserve.Read(ref json, ref seen, out var fault, request.Faults);
            if (fault is null && (field == Field.Tag ? ReadName(ref json, out tag) : JsonValues.ReadSeats(ref json, out seats)) is { } wrong)
            {
                fault = $"\"{field}\" {wrong}";
            }

            if (fault is not null)
            {
                faultInside($"{path}.{field}", fault);
                isReadable = false;
            }
        }

        if (isReadable && seats is null)
        {
            faultInside($"{path}.{Field.Seats}", "this reserve does not say how many seats it keeps. Add \"seats\".");
        }

        return isReadable && seats is { } kept ? new Reserve(tag!, kept) : null;
    }
}
