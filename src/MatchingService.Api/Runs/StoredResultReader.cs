using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>Reads a stored result in no more memory than it took when it was made.</summary>
internal static class StoredResultReader
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutExplanations, ShareTeamIds } },
    };

    private static readonly JsonSerializerOptions Strict = new(Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    // A result is read on one thread from start to end.
    [ThreadStatic]
    private static Dictionary<string, string>? teamIds;

    /// <summary>A field that a later release wrote is an error, since an export would leave it out.</summary>
    public static MatchingResult ReadWhole(Stream json) => Read(json, Strict);

    public static MatchingResult ReadWhatIsKnown(Stream json) => Read(json, Options);

    private static MatchingResult Read(Stream json, JsonSerializerOptions options)
    {
        try
        {
            teamIds = [];
            return JsonSerializer.Deserialize<MatchingResult>(json, options) is { } result
                ? result with
                {
                    Explanations = [],
                }
                : throw new JsonException();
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
            var explanations = type.Properties.Single(property => property.Name == "explanations");
            (explanations.IsRequired, explanations.Set) = (false, null);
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
