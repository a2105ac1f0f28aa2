using Microsoft.OpenApi;

namespace MatchingService.Api.OpenApi;

/// <summary>
/// The same API without unions of types, which generators for C# and Java turn into empty classes. An id is text,
/// and a tier is any JSON value, so that a list which the service gave can be sent back as it is.
/// </summary>
internal static class SimpleDocument
{
    public static void Simplify(OpenApiDocument document)
    {
        var schemas = document.Components!.Schemas!;
        var anyTier = new OpenApiSchema { Description = schemas[RequestSchemas.Tier].Description };
        schemas.Remove(RequestSchemas.Tier);
        foreach (var schema in schemas.Values)
        {
            Simplify(schema, anyTier, schemas);
        }
    }

    private static void Simplify(IOpenApiSchema? schema, OpenApiSchema anyTier, IDictionary<string, IOpenApiSchema> schemas)
    {
        if (schema is not OpenApiSchema model)
        {
            return;
        }

        if (model.Type is { } type && type.HasFlag(JsonSchemaType.String))
        {
            model.Type = type & ~JsonSchemaType.Integer;
        }

        model.Enum = model.Enum?.Where(value => !value.IsJsonNullSentinel()).ToList();
        if (model.Items is OpenApiSchemaReference { Reference.Id: RequestSchemas.Tier })
        {
            model.Items = anyTier;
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
            Simplify(part, anyTier, schemas);
        }
    }
}
