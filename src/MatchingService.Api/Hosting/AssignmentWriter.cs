using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;

namespace MatchingService.Api.Hosting;

/// <summary>
/// Writes an assignment exactly as the serializer would. These rows are most of a response, and the serializer's
/// general way of writing an object, which can pause at any field, is much slower.
/// </summary>
internal sealed class AssignmentWriter : JsonConverter<Assignment>
{
    private static readonly JsonEncodedText Participant = JsonEncodedText.Encode("participant");
    private static readonly JsonEncodedText Name = JsonEncodedText.Encode("name");
    private static readonly JsonEncodedText Team = JsonEncodedText.Encode("team");
    private static readonly JsonEncodedText Rank = JsonEncodedText.Encode("rank");
    private static readonly JsonEncodedText Order = JsonEncodedText.Encode("order");
    private static readonly JsonEncodedText Basis = JsonEncodedText.Encode("basis");
    private static readonly JsonEncodedText Tag = JsonEncodedText.Encode("tag");
    private static readonly JsonEncodedText Pick = JsonEncodedText.Encode("pick");
    private static readonly JsonEncodedText[] Bases =
    [
        .. Enum.GetValues<Basis>().Select(basis => JsonEncodedText.Encode(JsonSerializer.SerializeToElement(basis).GetString()!)),
    ];

    public override Assignment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Read results with JsonSerializerOptions.Web.");

    public override void Write(Utf8JsonWriter writer, Assignment value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(Participant, value.Participant);
        if (value.Name is not null)
        {
            writer.WriteString(Name, value.Name);
        }

        writer.WriteString(Team, value.Team);
        if (value.Rank is { } rank)
        {
            writer.WriteNumber(Rank, rank);
        }
        else
        {
            writer.WriteNull(Rank);
        }

        writer.WriteNumber(Order, value.Order);
        if (value.Basis is { } basis)
        {
            writer.WriteString(Basis, Bases[(int)basis]);
        }

        if (value.Tag is not null)
        {
            writer.WriteString(Tag, value.Tag);
        }

        if (value.Pick is { } pick)
        {
            writer.WriteNumber(Pick, pick);
        }

        writer.WriteEndObject();
    }
}
