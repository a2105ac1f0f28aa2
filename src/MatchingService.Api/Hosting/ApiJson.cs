using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;

namespace MatchingService.Api.Hosting;

/// <summary>The one way that JSON is written, so that a stored result has the same bytes as a direct answer.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new AssignmentWriter());
        return RequestWriter.Configure(options);
    }
}
