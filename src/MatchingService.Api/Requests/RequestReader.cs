using System.Text;
using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Requests;

/// <summary>
/// Reads a request's JSON in one pass. It notes what has the wrong shape and carries on, so that all faults come at
/// once; what the values mean is for <see cref="RequestValidator"/>.
/// </summary>
internal sealed class RequestReader
{
    private readonly RequestDraft request;
    private readonly JsonValues values;
    private readonly SizeGuard guard;
    private readonly JsonCursor cursor;
    private readonly bool scansPlainLists;

    private RequestReader(ArraySegment<byte> utf8, Purpose purpose, SizeGuard guard, bool scansPlainLists)
    {
        (request, values, cursor) = (new RequestDraft(purpose), new JsonValues(guard.MaxIdLength), new JsonCursor(utf8));
        (this.guard, this.scansPlainLists) = (guard, scansPlainLists);
    }

    public static RequestDraft Read(ArraySegment<byte> utf8, Purpose purpose, SizeGuard guard, bool scansPlainLists = true)
    {
        var reader = new RequestReader(utf8, purpose, guard, scansPlainLists);
        var json = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = JsonSyntax.MaxDepth });
        try
        {
            json.Read();
            reader.ReadRequest(ref json);

            // Throws if anything but white space follows.
            json.Read();
        }
        catch (JsonException)
        {
            throw JsonSyntax.Describe(utf8);
        }

        PendingIds.LookUp(reader.request, utf8, guard);
        reader.request.Instance.SpellOutLinks();
        guard.CheckWhole(reader.request);
        return reader.request;
    }

    private void ReadRequest(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            throw BadInput.At(
                BadInput.Root,
                $"The body is {JsonValues.DescribeAndSkip(ref json)}. Send a JSON object with \"teams\" and \"participants\"."
            );
        }

        var seen = 0;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = FieldSet.Request.Read(ref json, ref seen, out var fault, request.Faults);
            if (fault is not null)
            {
                request.Faults.Add(field, fault);
            }
            else if (Array.Find(request.Instance.SidesAndCaps, known => known.Kind.Field == field) is { } side)
            {
                var plainLists = scansPlainLists ? new PlainLists(request, side.Entries, guard) : null;
                new SideReader(request, side, values, guard, cursor) { PlainLists = plainLists }.Read(ref json);
            }
            else if (field == Field.Linked)
            {
                new LinkReader(request, values, guard).Read(ref json);
            }
            else if (field == Field.Options && IsObject(ref json, field, """{"lotterySeed": "public draw"}"""))
            {
                ReadOptions(ref json);
            }
            else if (field == Field.Allocation && IsObject(ref json, field, """{"ana": "north", "cy": null}"""))
            {
                ReadAllocation(ref json);
            }
        }
    }

    private bool IsObject(ref Utf8JsonReader json, string field, string example)
    {
        if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.Null)
        {
            return json.TokenType == JsonTokenType.StartObject;
        }

        request.Faults.Add(field, $"\"{field}\" is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {example}.");
        return false;
    }

    private void ReadOptions(ref Utf8JsonReader json)
    {
        var seen = 0;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = FieldSet.Options.Read(ref json, ref seen, out var fault, request.Faults);
            if (fault is null && ReadOption(ref json, field) is { } wrong)
            {
                fault = $"\"{field}\" {wrong}";
            }

            if (fault is not null)
            {
                request.Faults.Add($"{Field.Options}.{field}", fault);
            }
        }
    }

    private string? ReadOption(ref Utf8JsonReader json, string field)
    {
        if (field is Field.Explain or Field.Compare && json.TokenType != JsonTokenType.Null)
        {
            return field == Field.Explain
                ? ReadNames(ref json, field, request.Explain, "participant", "participant ids")
                : ReadNames(ref json, field, request.Compare = [], "mechanism", "mechanisms' names");
        }

        if (field == Field.Reserves)
        {
            var wrong = JsonValues.ReadChoice(ref json, ["minimum", "additional"], out var policy);
            request.Instance.ReservePolicy = (ReservePolicy)policy;
            return wrong;
        }

        guard.CountText(request, json.ValueSpan.Length);
        var fault = JsonValues.ReadText(ref json, out var text);
        if (field == Field.Mechanism)
        {
            request.MechanismName = text;
        }
        else if (field == Field.LotterySeed)
        {
            request.Instance.LotterySeed = text;
        }

        return fault;
    }

    private string? ReadNames(ref Utf8JsonReader json, string field, List<string?> names, string noun, string elements)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array of {elements}.";
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            var fault = values.ReadId(ref json, out var id);
            if (fault is not null)
            {
                request.Faults.Add($"{Field.Options}.{field}[{names.Count}]", $"The {noun} to {field} {fault}");
            }

            names.Add(fault is null ? Keep(id) : null);
            guard.Count(request);
        }

        return null;
    }

    private void ReadAllocation(ref Utf8JsonReader json)
    {
        request.Allocation = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var keyFault = values.ReadId(ref json, out var id);
            var participant = keyFault is null ? Keep(id) : "";
            json.Read();
            var isUnplaced = json.TokenType == JsonTokenType.Null;
            var teamFault = isUnplaced ? null : values.ReadId(ref json, out id);
            if (keyFault is not null)
            {
                request.Faults.Add(Field.Allocation, $"A participant's id in the allocation {keyFault}");
            }
            else if (!request.Allocation.TryAdd(participant, isUnplaced || teamFault is not null ? null : Keep(id)))
            {
                request.Faults.Add(
                    IdRules.PathInAllocation(participant),
                    $"Participant {Wording.Quote(participant)} is in the allocation twice. Keep one."
                );
            }
            else if (teamFault is not null)
            {
                request.Faults.Add(IdRules.PathInAllocation(participant), $"The team of participant {Wording.Quote(participant)} {teamFault}");
            }

            guard.Count(request);
        }
    }

    private string Keep(ReadOnlySpan<byte> id)
    {
        guard.CountText(request, id.Length);
        return Encoding.UTF8.GetString(id);
    }
}
