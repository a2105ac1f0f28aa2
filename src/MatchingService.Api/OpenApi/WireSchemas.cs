using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MatchingService.Api.Requests;
using MatchingService.Api.Runs.Revisions;
using MatchingService.Core;
using MatchingService.Core.Certificates;
using MatchingService.Tables.Import;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.OpenApi;

/// <summary>Makes the schemas true to the wire where C# types cannot: ties, ids that are integers, and which fields can be null.</summary>
internal sealed class WireSchemas : ISchemaFilter
{
    private const JsonSchemaType Id = JsonSchemaType.String | JsonSchemaType.Integer;

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema model)
        {
            return;
        }

        if (context.Type == typeof(Tier))
        {
            (model.Type, model.Properties, model.AdditionalPropertiesAllowed) = (null, null, true);
            model.OneOf = [Of(Id | JsonSchemaType.Null), new OpenApiSchema { Type = JsonSchemaType.Array, Items = Of(Id | JsonSchemaType.Null) }];
        }
        else if (model.Properties is { Count: > 0 } fields)
        {
            var isRequest = context.Type.Namespace == typeof(MatchRequest).Namespace;

            // Later releases may add fields to a response, so a client must not refuse unknown ones.
            model.AdditionalPropertiesAllowed = !isRequest;
            MarkNulls(context.Type, fields, isRequest || context.Type.Namespace == typeof(RevisionRequest).Namespace);
            DescribeSpecialFields(context.Type, fields);
        }
    }

    private static void MarkNulls(Type type, IDictionary<string, IOpenApiSchema> fields, bool isRequest)
    {
        foreach (var property in type.GetProperties())
        {
            var name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
            var canBeNull =
                new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable
                && (isRequest || property.GetCustomAttribute<JsonIgnoreAttribute>() is null);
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
        if (type.IsAssignableTo(typeof(PartyInput)))
        {
            (Inline(Field.Id).Type, Inline(Field.Id).MinLength) = (Id, 1);
            foreach (var team in fields.Keys.Intersect([Field.Pinned, Field.Current]))
            {
                Inline(team).Type = Id | JsonSchemaType.Null;
            }

            foreach (var names in fields.Keys.Intersect([Field.Teams, Field.Tags]))
            {
                Inline(names).Items = Of(Id);
            }
        }
        else if (type == typeof(VerificationRequest) || type == typeof(ImportedRequest))
        {
            Inline(Field.Allocation).AdditionalProperties = Of(Id | JsonSchemaType.Null);
        }
        else if (type == typeof(AllocationImport))
        {
            Inline(Field.Allocation).AdditionalProperties = Of(JsonSchemaType.String | JsonSchemaType.Null);
        }
        else if (type == typeof(MatchOptions))
        {
            Inline(Field.Explain).Items = Of(Id);
            Inline(Field.LotterySeed).Type = Id | JsonSchemaType.Null;
            var mechanism = Inline(Field.Mechanism);
            mechanism.Enum = [.. Mechanism.All.Select(known => (JsonNode)known.Name), JsonNullSentinel.JsonNull];
            mechanism.Description += "\n\n" + string.Join('\n', Mechanism.All.Select(Describe));
        }
        else if (type == typeof(LinkInput))
        {
            ((OpenApiSchema)Inline(Field.Choices).Items!.Items!).Type = JsonSchemaType.String | JsonSchemaType.Null;
        }
        else if (type == typeof(Certificate))
        {
            var properties = Inline("properties");
            properties.Properties = Property.All.ToDictionary(property => property.Name, _ => properties.AdditionalProperties!);
            properties.Description += "\n\n" + string.Join('\n', Property.All.Select(property => $"- `{property.Name}`: {property.Meaning}"));
        }
    }

    private static string Describe(Mechanism mechanism) =>
        $"- `{mechanism.Name}`: {mechanism.Description} Without quotas it guarantees {Wording.List(mechanism.Guarantees(Setting.Balanced))}."
        + (mechanism.AppliesTo(Setting.Quota) ? $" With quotas: {Wording.List(mechanism.Guarantees(Setting.Quota))}." : "");

    private static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };
}
