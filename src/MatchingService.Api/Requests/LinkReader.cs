using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Api.Requests;

/// <summary>Reads the array of links into a draft.</summary>
internal sealed class LinkReader(RequestDraft request, JsonValues values, SizeGuard guard)
{
    private const string Example = """{"participants": ["ana", "ben"], "choices": [["north", "north"], ["north", null]]}""";

    private readonly List<int> symbols = [];

    public void Read(ref Utf8JsonReader json)
    {
        var links = request.Instance.Links;
        if (json.TokenType != JsonTokenType.Null && IsArray(ref json, "", null))
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                links.Add(ReadLink(ref json, $"[{links.Count}]"));
                request.RuleItems++;
                guard.Count(request);
            }
        }
    }

    private LinkDraft ReadLink(ref Utf8JsonReader json, string path)
    {
        var (link, seen, faultsBefore) = (new LinkDraft([], []), 0, request.Faults.Total);
        var isObject = json.TokenType == JsonTokenType.StartObject;
        if (!isObject)
        {
            Fault(path, null, $"This link is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {Example}.");
        }

        while (isObject && json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = FieldSet.Link.Read(ref json, ref seen, out var fault, request.Faults);
            if (fault is not null)
            {
                Fault($"{path}.{field}", null, fault);
            }
            else if (field == Field.Participants)
            {
                link = link with { Members = ReadIds(ref json, $"{path}.{field}", choice: null) };
            }
            else if (IsArray(ref json, $"{path}.{field}", null))
            {
                for (var choices = $"{path}.{field}"; json.Read() && json.TokenType != JsonTokenType.EndArray; request.RuleItems++)
                {
                    link.Choices.Add(ReadIds(ref json, choices, link.Choices.Count));
                    guard.Count(request);
                }
            }
        }

        if (request.Faults.Total == faultsBefore && (seen & 2) == 0)
        {
            Fault($"{path}.{Field.Choices}", null, $"This link has no choices. Rank them, as in {Example}.");
        }

        return link with
        {
            IsUnreadable = request.Faults.Total > faultsBefore,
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
            else if (values.ReadId(ref json, out var id) is { } fault)
            {
                Fault(choice is null ? path : $"{path}[{choice}]", symbols.Count, $"This entry {fault}");
                symbols.Add(Symbols.Unreadable);
            }
            else
            {
                symbols.Add((choice is null ? request.Instance.Participants : request.Instance.Teams).Ids.Intern(id));
            }

            request.RuleItems += symbols.Count > LinkDraft.MostMembers ? 1 : 0;
            guard.Count(request);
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

    private void Fault(string path, int? index, string message) =>
        request.Faults.Add($"{Field.Linked}{path}{(index is null ? "" : $"[{index}]")}", message);
}
