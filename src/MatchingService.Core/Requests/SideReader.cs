using System.Text.Json;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>Reads the array of teams, participants or caps straight into a draft, with no string or object for a list entry.</summary>
internal sealed class SideReader(InstanceDraft draft, SideDraft side, ReadingTally tally, JsonCursor cursor)
{
    private readonly IdTable listedIds = draft.Opposite(side).Ids;

    // A fault names its party, whose id may come later in the object.
    private readonly List<(string Field, string Message)> pendingFaults = [];
    private Action<string, string>? faultInField;
    private ValueReader? values;

    public PlainLists? PlainLists { private get; init; }

    private Action<string, string> FaultInField => faultInField ??= (name, message) => Fault($".{name}", message);

    public void Read(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            side.IsUnreadable = true;
            tally.Faults.Add(
                side.Kind.Field,
                $"\"{side.Kind.Field}\" is {JsonValues.DescribeAndSkip(ref json)}. Give an array, such as [{{\"id\": \"a\"}}]."
            );
        }
        else
        {
            var start = cursor.StartOfToken(ref json);
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                if (side.Count == side.Parties.Capacity)
                {
                    MakeRoom(start, cursor.StartOfToken(ref json));
                }

                side.Parties.Add(ReadParty(ref json));
                ReportFaults(side.Count - 1);
                tally.Count();
            }
        }
    }

    /// <summary>Grows towards as many as the rest of the body would hold, in steps that the charge for each party covers.</summary>
    private void MakeRoom(int start, int next)
    {
        const int MostGrowth = 4;
        var room = 1.05 * side.Count * (cursor.Body.Length - start) / (next - start);
        while (room > MostGrowth * side.Count)
        {
            room /= MostGrowth;
        }

        side.MakeRoomFor((int)room);
    }

    private PartyDraft ReadParty(ref Utf8JsonReader json)
    {
        var party = new PartyDraft();
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Fault("", $"the entry is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {{\"id\": \"a\"}}.");
            return party with { Symbol = Symbols.Unreadable, HasPreferences = true };
        }

        var seen = 0L;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = side.Shape.ReadField(ref json, ref seen, FaultInField, tally.Faults);
            if (field is not null && json.TokenType != JsonTokenType.Null && ReadField(ref json, field, ref party) is { } wrong)
            {
                FaultInField(field.Key, $"\"{field.Key}\" {wrong}");
            }
        }

        party.List = side.Entries.EndList();
        return party;
    }

    private string? ReadField(ref Utf8JsonReader json, Field field, ref PartyDraft party)
    {
        switch (field.Key)
        {
            case Field.Id:
                var fault = tally.Values.ReadId(ref json, out var id);
                party.Symbol = fault is null ? side.Ids.Intern(id) : Symbols.Unreadable;
                return fault;
            case Field.Preferences:
                party.HasPreferences = true;
                return ReadList(ref json, ref party);
            case Field.Quota:
                return JsonValues.ReadSeats(ref json, out party.Quota);
            case Field.Name:
                tally.CountText(json.ValueSpan.Length);
                return JsonValues.ReadText(ref json, out party.Name);
            case Field.AcceptsUnlisted:
                return JsonValues.ReadFlag(ref json, out party.AcceptsUnlisted);
            default:
                field = json.TokenType == JsonTokenType.StartArray ? side.Shape.PluralOf(field) ?? field : field;
                tally.CountItem(party.Fields is null ? 1 : 0);
                side.Set(ref party, field, (values ??= new(tally, FaultInField)).Read(ref json, field));
                return null;
        }
    }

    private string? ReadList(ref Utf8JsonReader json, ref PartyDraft party)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array of ids, best first, such as [\"a\", [\"b\", \"c\"]].";
        }

        if (PlainLists?.TryRead(ref json, cursor, out party.TierCount) == true)
        {
            return null;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            var rank = ++party.TierCount;
            if (json.TokenType != JsonTokenType.StartArray)
            {
                ReadEntry(ref json, rank, positionInTie: -1);
                continue;
            }

            for (var position = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; position++)
            {
                ReadEntry(ref json, rank, position);
            }
        }

        return null;
    }

    private void ReadEntry(ref Utf8JsonReader json, int rank, int positionInTie)
    {
        side.Entries.Add(new ListEntry(ReadSymbol(ref json, rank, positionInTie), rank, isNested: positionInTie >= 0));
        tally.Count();
    }

    private int ReadSymbol(ref Utf8JsonReader json, int rank, int positionInTie)
    {
        if (json.TokenType == JsonTokenType.Null)
        {
            return Symbols.Null;
        }

        if (tally.Values.ReadId(ref json, out var id) is { } fault)
        {
            FaultInList(rank, positionInTie, fault);
            return Symbols.Unreadable;
        }

        return json.ValueIsEscaped ? listedIds.Intern(id) : PendingIds.At(cursor.StartOfToken(ref json));
    }

    private void FaultInList(int rank, int positionInTie, string fault) =>
        Fault($".{Field.Preferences}[{rank - 1}]{(positionInTie < 0 ? "" : $"[{positionInTie}]")}", $"this list entry {fault}");

    private void Fault(string field, string message)
    {
        if (pendingFaults.Count == FaultList.MostListed)
        {
            ReportFaults(side.Count);
        }

        if (!tally.Faults.TryCountOnly())
        {
            pendingFaults.Add((field, message));
        }
    }

    private void ReportFaults(int row)
    {
        foreach (var (field, message) in pendingFaults)
        {
            tally.Faults.Add(side.PathOf(row) + field, $"In {(row < side.Count ? side.Describe(row) : $"this {side.Kind.Noun}")}, {message}");
        }

        pendingFaults.Clear();
    }
}
