using System.Text.Json;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>
/// Reads a request's JSON in one pass. It notes what has the wrong shape and carries on, so that all faults come at
/// once; what the values mean is for <see cref="RequestRules"/>.
/// </summary>
internal sealed class RequestReader(RequestDraft request, InstanceDraft draft, ArraySegment<byte> utf8, ISizeGuard? guard)
{
    private readonly ReadingTally tally = new(draft, request.Faults, guard);
    private readonly JsonCursor cursor = new(utf8);

    /// <summary>The quick way through most lists. A test leaves it out, to see that it changes nothing.</summary>
    public bool ScansPlainLists { get; init; } = true;

    public void Read()
    {
        JsonSyntax.ReadWhole(utf8, ReadRequest);
        PendingIds.LookUp(draft, utf8, tally);
        draft.SpellOutLinks();
        tally.CheckWhole();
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

        var seen = 0L;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            if (Shape.Request.ReadField(ref json, ref seen, request.Faults.Add, request.Faults) is { } field && json.TokenType != JsonTokenType.Null)
            {
                ReadPart(ref json, field);
            }
        }
    }

    private void ReadPart(ref Utf8JsonReader json, Field field)
    {
        if (Array.Find(draft.SidesAndCaps, known => known.Kind.Field == field.Key) is { } side)
        {
            new SideReader(draft, side, tally, cursor) { PlainLists = ScansPlainLists ? new(side.Entries, tally) : null }.Read(ref json);
        }
        else if (field.Key is Field.Linked or Field.KeptLinks)
        {
            new LinkReader(draft, field.Key, tally).Read(ref json);
        }
        else if (field.Kind == FieldKind.Groups)
        {
            (field.Key == Field.Apart ? draft.Apart : draft.Together).AddRange(
                new ValueReader(tally, request.Faults.Add).Read(ref json, field) as string[][] ?? []
            );
        }
        else if (json.TokenType != JsonTokenType.StartObject)
        {
            var example = field.Declared.Example ?? Shape.Of(field.ValueType).Example;
            request.Faults.Add(field.Key, $"\"{field.Key}\" is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {example}.");
        }
        else if (field.Key == Field.Options)
        {
            draft.Options = (MatchOptions)new ValueReader(tally, request.Faults.Add).ReadRecord(ref json, Shape.Options, $"{field.Key}.", out _);
        }
        else
        {
            ReadAllocation(ref json);
        }
    }

    private void ReadAllocation(ref Utf8JsonReader json)
    {
        request.Allocation = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var keyFault = tally.Values.ReadId(ref json, out var id);
            var participant = keyFault is null ? tally.Keep(id) : "";
            json.Read();
            var teamFault = ReadTeams(ref json, out var teams);
            if (keyFault is not null)
            {
                request.Faults.Add(Field.Allocation, $"A participant's id in the allocation {keyFault}");
            }
            else if (!request.Allocation.TryAdd(participant, teams))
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

            tally.CountItem(2);
        }
    }

    /// <summary>Null, an id, or an array of ids.</summary>
    private string? ReadTeams(ref Utf8JsonReader json, out string[] teams)
    {
        teams = [];
        if (json.TokenType != JsonTokenType.StartArray)
        {
            ReadOnlySpan<byte> only = [];
            var wrong = json.TokenType == JsonTokenType.Null ? null : tally.Values.ReadId(ref json, out only);
            teams = wrong is null && json.TokenType != JsonTokenType.Null ? [tally.Keep(only)] : [];
            return wrong;
        }

        var (found, firstFault) = (new List<string>(), (string?)null);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (tally.Values.ReadId(ref json, out var id) is { } fault)
            {
                firstFault ??= fault;
            }
            else
            {
                found.Add(tally.Keep(id));
            }

            tally.CountItem();
        }

        teams = [.. found];
        return firstFault;
    }
}
