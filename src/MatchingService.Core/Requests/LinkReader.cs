using System.Text.Json;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Requests;

/// <summary>Reads one field's array of links into a draft.</summary>
internal sealed class LinkReader(InstanceDraft draft, string key, ReadingTally tally)
{
    private static readonly Shape Shape = Shape.Of(typeof(Link));
    private static readonly string Example = Shape.Example;

    private readonly List<int> symbols = [];

    public void Read(ref Utf8JsonReader json)
    {
        var links = key == Field.Linked ? draft.Links : draft.KeptLinks;
        if (IsArray(ref json, "", null))
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                links.Add(ReadLink(ref json, $"[{links.Count}]"));
                tally.CountItem();
            }
        }
    }

    private LinkDraft ReadLink(ref Utf8JsonReader json, string path)
    {
        var (link, seen, faultsBefore) = (new LinkDraft([], []), 0L, tally.Faults.Total);
        var isObject = json.TokenType == JsonTokenType.StartObject;
        if (!isObject)
        {
            Fault(path, null, $"This link is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {Example}.");
        }

        while (isObject && json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = Shape.ReadField(ref json, ref seen, (name, fault) => Fault($"{path}.{name}", null, fault), tally.Faults)?.Key;
            if (field == Field.Participants)
            {
                link = link with { Members = ReadIds(ref json, $"{path}.{field}", choice: null) };
            }
            else if (field is not null && IsArray(ref json, $"{path}.{field}", null))
            {
                for (var choices = $"{path}.{field}"; json.Read() && json.TokenType != JsonTokenType.EndArray; tally.CountItem())
                {
                    link.Choices.Add(ReadIds(ref json, choices, link.Choices.Count));
                }
            }
        }

        if (tally.Faults.Total == faultsBefore && (seen & 2) == 0)
        {
            Fault($"{path}.{Field.Choices}", null, $"This link has no choices. Rank them, as in {Example}.");
        }

        return link with
        {
            IsUnreadable = tally.Faults.Total > faultsBefore,
        };
    }

    /// <summary>The participants or, for a choice, its teams.</summary>
    private int[] ReadIds(ref Utf8JsonReader json, string path, int? choice)
    {
        symbols.Clear();
        var isArray = IsArray(ref json, path, choice);
        while (isArray && json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (choice is not null && json.TokenType == JsonTokenType.Null)
            {
                symbols.Add(Symbols.Null);
            }
            else if (tally.Values.ReadId(ref json, out var id) is { } fault)
            {
                Fault(choice is null ? path : $"{path}[{choice}]", symbols.Count, $"This entry {fault}");
                symbols.Add(Symbols.Unreadable);
            }
            else
            {
                symbols.Add((choice is null ? draft.Participants : draft.Teams).Ids.Intern(id));
            }

            tally.CountItem(symbols.Count > LinkDraft.MostMembers ? 1 : 0);
        }

        return [.. symbols];
    }

    private bool IsArray(ref Utf8JsonReader json, string path, int? index)
    {
        var isArray = json.TokenType == JsonTokenType.StartArray;
        if (!isArray)
        {
            Fault(path, index, $"This is {JsonValues.DescribeAndSkip(ref json)}. Give an array, as in [{Example}].");
        }

        return isArray;
    }

    private void Fault(string path, int? index, string message) => tally.Faults.Add($"{key}{path}{(index is null ? "" : $"[{index}]")}", message);
}
