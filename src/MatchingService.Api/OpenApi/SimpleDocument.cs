using Microsoft.OpenApi;

namespace MatchingService.Api.OpenApi;

/// <summary>
/// The same API without unions of types, which generators for C# and Java turn into empty classes. An id is text,
/// and a tier, fact, condition or measure is any JSON value, so that what the service gave can be sent back as it is.
/// </summary>
internal static class SimpleDocument
{
    public static void Simplify(OpenApiDocument document)
    {
        var schemas = document.Components!.Schemas!;
        var untyped = RequestSchemas.Unions.ToDictionary(name => name, name => new OpenApiSchema { Description = schemas[name].Description });
        Array.ForEach(RequestSchemas.Unions, name => schemas.Remove(name));
        foreach (var schema in schemas.Values)
        {
            Simplify(schema, untyped, schemas);
        }
    }

    private static void Simplify(IOpenApiSchema? schema, Dictionary<string, OpenApiSchema> untyped, IDictionary<string, IOpenApiSchema> schemas)
    {
        IOpenApiSchema? Untyped(IOpenApiSchema? part) =>
            part is OpenApiSchemaReference { Reference.Id: { } name } ? untyped.GetValueOrDefault(name) : null;
        if (schema is not OpenApiSchema model)
        {
            return;
        }

        if (model.Type is { } type && type.HasFlag(JsonSchemaType.String))
        {
            (model.Type, model.Items) = (type & ~(JsonSchemaType.Integer | JsonSchemaType.Array), null);
        }

        model.Enum = model.Enum?.Where(value => !value.IsJsonNullSentinel()).ToList();
        (model.Items, model.AdditionalProperties) = (
            Untyped(model.Items) ?? model.Items,
            Untyped(model.AdditionalProperties) ?? model.AdditionalProperties
        );
        if (Untyped(model.OneOf?[0]) is not null)
        {
            (model.OneOf, model.Type) = (null, null);
        }

        // A reference cannot be resolved yet, and an enum that is called an object stops Kiota.
        if (model.OneOf is [OpenApiSchemaReference named, { Type: JsonSchemaType.Null }])
        {
            (model.OneOf, model.AllOf, model.Type) = (
                null,
                [named],
                (schemas[named.Reference.Id!].Type ?? JsonSchemaType.Object) | JsonSchemaType.Null
            );
        }

        foreach (var part in (IOpenApiSchema?[])[model.Items, model.AdditionalProperties, .. model.Properties?.Values ?? []])
        {
            Simplify(part, untyped, schemas);
        }
    }
}
