using System.Text.Json;
using System.Text.Json.Serialization;

namespace MatchingService.Core.Criteria;

/// <summary>Writes a fact, a condition or a measure in whichever of its JSON forms it has.</summary>
internal sealed class CriteriaWriter<T> : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Read requests with MatchRequest.FromJson.");

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        object? written = value switch
        {
            FactValue { ListsTeams: true } fact => fact.AtTeams.Select(team => team.Key).ToArray(),
            FactValue { Value: null } fact => fact.AtTeams.ToDictionary(),
            FactValue fact => fact == FactValue.Yes || fact == FactValue.No ? fact == FactValue.Yes : fact.Value,
            Condition condition => condition.Bounds ?? (object?)condition.Fact ?? condition.Parts,
            Measure measure => (object?)measure.Points ?? measure.Fact,
            _ => null,
        };
        JsonSerializer.Serialize(writer, written, RequestWriter.Options);
    }
}
