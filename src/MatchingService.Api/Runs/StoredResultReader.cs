using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using MatchingService.Api.Storage;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>Reads a stored result in no more memory than it took when it was made.</summary>
internal static class StoredResultReader
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutExplanations, ShareTeamIds } },
    };

    // A result is read on one thread from start to end.
    [ThreadStatic]
    private static Dictionary<string, string>? teamIds;

    public static MatchingResult Read(RunBody stored)
    {
        try
        {
            teamIds = [];
            using var json = stored.Open();
            return JsonSerializer.Deserialize<MatchingResult>(json, Options)! with { Explanations = [] };
        }
        finally
        {
            teamIds = null;
        }
    }

    private static void LeaveOutExplanations(JsonTypeInfo type)
    {
        if (type.Type == typeof(MatchingResult))
        {
            type.Properties.Remove(type.Properties.Single(property => property.Name == "explanations"));
        }
    }

    // Otherwise each row would hold its own copy of its team's id.
    private static void ShareTeamIds(JsonTypeInfo type)
    {
        if (type.Type == typeof(Assignment))
        {
            var team = type.Properties.Single(property => property.Name == "team");
            var set = team.Set!;
            team.Set = (row, value) => set(row, value is string id && !teamIds!.TryAdd(id, id) ? teamIds[id] : value);
        }
    }
}
