using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Tables.Import;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.OpenApi;

/// <summary>Makes the schemas of responses true to the wire where C# types cannot.</summary>
internal sealed class WireSchemas : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is OpenApiSchema { Properties: { Count: > 0 } fields } model)
        {
            // Later releases may add fields to a response, so a client must not refuse unknown ones.
            model.AdditionalPropertiesAllowed = true;
            MarkNulls(context.Type, fields);
            DescribeSpecialFields(context.Type, fields);
        }
    }

    private static void MarkNulls(Type type, IDictionary<string, IOpenApiSchema> fields)
    {
        foreach (var property in type.GetProperties())
        {
            var name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
            var canBeNull =
                new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable
                && property.GetCustomAttribute<JsonIgnoreAttribute>() is null;
            if (fields.TryGetValue(name, out var field) && field is OpenApiSchema { Type: { } plain } inline)
            {
                inline.Type = canBeNull ? plain | JsonSchemaType.Null : plain & ~JsonSchemaType.Null;
            }
            else if (field is OpenApiSchemaReference && canBeNull)
            {
                fields[name] = new OpenApiSchema { OneOf = [field, Of(JsonSchemaType.Null)] };
            }
        }
    }

    private static void DescribeSpecialFields(Type type, IDictionary<string, IOpenApiSchema> fields)
    {
        OpenApiSchema Inline(string name) => (OpenApiSchema)fields[name];
        if (type == typeof(ImportResult))
        {
            fields["instance"] = new OpenApiSchemaReference(RequestSchemas.Imported) { Description = fields["instance"].Description };
        }
        else if (type == typeof(AllocationImport))
        {
            Inline(Field.Allocation).AdditionalProperties = RequestSchemas.OneOrSeveral(JsonSchemaType.String | JsonSchemaType.Null);
        }
        else if (type == typeof(Certificate))
        {
            var properties = Inline("properties");
            properties.Properties = Catalogue.Properties.ToDictionary(property => property.Property, _ => properties.AdditionalProperties!);
            properties.Description +=
                "\n\n" + string.Join('\n', Catalogue.Properties.Select(property => $"- `{property.Property}`: {property.Meaning}"));
        }
    }

    private static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };
}
