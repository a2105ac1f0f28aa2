using System.Text.Json.Nodes;
using System.Xml.Linq;
using MatchingService.Core;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.OpenApi;

/// <summary>Makes the schemas of requests and revisions from their fields' declarations.</summary>
internal sealed class RequestSchemas : IDocumentFilter
{
    public const string Request = "MatchRequest";
    public const string Verification = "VerificationRequest";
    public const string Imported = "ImportedRequest";
    public const string Revision = "RevisionRequest";
    public const string Tier = "Tier";

    /// <summary>The values that have several forms.</summary>
    public static readonly string[] Unions = [Tier, nameof(FactValue), nameof(Condition), nameof(Measure)];

    private const JsonSchemaType Id = JsonSchemaType.String | JsonSchemaType.Integer;

    private readonly ILookup<string?, string> summaries = XDocument
        .Load(Path.ChangeExtension(typeof(MatchRequest).Assembly.Location, "xml"))
        .Descendants("summary")
        .ToLookup(summary => (string?)summary.Parent!.Attribute("name"), summary => summary.Value.Trim());

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var schemas = swaggerDoc.Components!.Schemas!;
        foreach (var shape in Shape.OfRequests)
        {
            schemas[NameOf(shape.Type, isRevised: false)] = Describe(shape, context);
        }

        foreach (var shape in (Shape[])[Shape.Revision, Shape.Of(typeof(Team)).Revised, Shape.Of(typeof(Cap)).Revised])
        {
            // All but an id may be left out of a revision, and null removes a field.
            var revised = Describe(shape, context, isRevised: true);
            revised.AdditionalPropertiesAllowed = true;
            schemas[shape == Shape.Revision ? Revision : NameOf(shape.Type, isRevised: true)] = revised;
        }

        schemas[Request].Properties!.Remove(Field.Allocation);
        schemas[Imported] = Describe(Shape.Request, context);
        var verification = schemas[Verification] = Describe(Shape.Request, context);
        verification.Required!.Add(Field.Allocation);
        ((OpenApiSchema)verification.Properties![Field.Allocation]).Type = JsonSchemaType.Object;
        schemas[Tier] = new OpenApiSchema
        {
            Description =
                "One id, or an array of tied ids. With quotas, null in the last tier means \"no better than staying unplaced\" or \"than an empty seat\".",
            OneOf = [Of(Id | JsonSchemaType.Null), ListOf(Of(Id | JsonSchemaType.Null))],
        };
        DescribeCriteria(schemas);
        swaggerDoc.Components.Schemas = new SortedDictionary<string, IOpenApiSchema>(
            schemas.ToDictionary().Concat(context.SchemaRepository.Schemas).DistinctBy(named => named.Key).ToDictionary()
        );
    }

    /// <summary>A team's id, or an array of them.</summary>
    public static OpenApiSchema OneOrSeveral(JsonSchemaType id) => new() { Type = id | JsonSchemaType.Array, Items = Of(id & ~JsonSchemaType.Null) };

    private static string NameOf(Type record, bool isRevised) =>
        record.Name switch
        {
            nameof(MatchRequest) or nameof(MatchOptions) => record.Name,
            nameof(Team) or nameof(Cap) when isRevised => $"{record.Name}Revision",
            _ => $"{record.Name}Input",
        };

    private static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };

    private static OpenApiSchema ListOf(IOpenApiSchema entry) => new() { Type = JsonSchemaType.Array, Items = entry };

    private static string Describe(Mechanism mechanism) =>
        $"\n- `{mechanism.Name}`: {mechanism.Description}"
        + (mechanism.AppliesTo(Setting.Balanced) ? $" Without quotas it guarantees {Wording.List(mechanism.Guarantees(Setting.Balanced))}." : "")
        + (mechanism.AppliesTo(Setting.Quota) ? $" With quotas: {Wording.List(mechanism.Guarantees(Setting.Quota))}." : "");

    private void DescribeCriteria(IDictionary<string, IOpenApiSchema> schemas)
    {
        static OpenApiSchema MapOf(JsonSchemaType type) => new() { Type = JsonSchemaType.Object, AdditionalProperties = Of(type) };
        void Add<T>(params IOpenApiSchema[] forms) =>
            schemas[typeof(T).Name] = new OpenApiSchema { Description = summaries[$"T:{typeof(T).FullName}"].Single(), OneOf = forms };
        Add<FactValue>(Of(JsonSchemaType.Boolean), Of(JsonSchemaType.Number), ListOf(Of(Id)), MapOf(JsonSchemaType.Number | JsonSchemaType.Boolean));
        Add<Measure>(Of(JsonSchemaType.String), MapOf(JsonSchemaType.Number));

        // Generators cannot type a schema that holds itself, and arrays within arrays say no more than one does.
        IOpenApiSchema[] simple = [Of(JsonSchemaType.String), new OpenApiSchemaReference(NameOf(typeof(Bounds), isRevised: false))];
        Add<Condition>([.. simple, ListOf(new OpenApiSchema { OneOf = simple })]);
    }

    private OpenApiSchema Describe(Shape shape, DocumentFilterContext context, bool isRevised = false)
    {
        var required = shape.Fields.Where(field => field.IsRequired && (!isRevised || field.Key == Field.Id)).Select(field => field.Key).ToHashSet();
        return new()
        {
            Type = JsonSchemaType.Object,
            Description = summaries[$"T:{shape.Type.FullName}"].Single(),
            AdditionalPropertiesAllowed = false,
            Required = new SortedSet<string>(required),
            Properties = shape
                .WithPlurals.Where(field => field.Declared.PluralOf != Field.Allocation)
                .ToDictionary(field => field.Key, IOpenApiSchema (field) => Describe(field, context, isRevised, required.Contains(field.Key))),
        };
    }

    private OpenApiSchema Describe(Field field, DocumentFilterContext context, bool isRevised, bool isRequired)
    {
        var description = summaries[$"P:{field.Property.DeclaringType!.FullName}.{field.Property.Name}"].Single();
        var record = new OpenApiSchemaReference(NameOf(field.ValueType, isRevised));
        var id = field.Declared.IsShownAsText ? JsonSchemaType.String : Id;
        var schema = field.Kind switch
        {
            FieldKind.Text when field.Key == Field.Mechanism => new()
            {
                Type = JsonSchemaType.String,
                Enum = [.. Mechanism.All.Select(known => (JsonNode)known.Name), JsonNullSentinel.JsonNull],
                Description = "\n" + string.Concat(Mechanism.All.Select(Describe)),
            },
            FieldKind.Text => Of(field.Key == Field.LotterySeed ? Id : JsonSchemaType.String),
            FieldKind.Id when field.Key == Field.Pinned => OneOrSeveral(id),
            FieldKind.Id => new() { Type = id, MinLength = field.Key == Field.Id ? 1 : null },
            FieldKind.Flag => Of(JsonSchemaType.Boolean),
            FieldKind.Count => new()
            {
                Type = JsonSchemaType.Integer,
                Format = "int32",
                Minimum = "0",
                Maximum = $"{int.MaxValue}",
            },
            FieldKind.Choice => new()
            {
                OneOf = [context.SchemaGenerator.GenerateSchema(field.ValueType, context.SchemaRepository), Of(JsonSchemaType.Null)],
            },
            FieldKind.Ids => ListOf(Of(id)),
            FieldKind.Groups => ListOf(ListOf(Of(id))),
            FieldKind.Tiers => ListOf(
                field.Key == Field.Preferences ? new OpenApiSchemaReference(Tier) : ListOf(Of(JsonSchemaType.String | JsonSchemaType.Null))
            ),
            FieldKind.Map when field.Words is not [] => new()
            {
                Type = JsonSchemaType.Object,
                AdditionalProperties = context.SchemaGenerator.GenerateSchema(field.ValueType, context.SchemaRepository),
            },
            FieldKind.Map => new() { Type = JsonSchemaType.Object, AdditionalProperties = OneOrSeveral(Id | JsonSchemaType.Null) },
            FieldKind.Number => Of(JsonSchemaType.Number),
            FieldKind.Facts => new() { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchemaReference(nameof(FactValue)) },
            FieldKind.Condition or FieldKind.Measure => new() { OneOf = [new OpenApiSchemaReference(field.ValueType.Name), Of(JsonSchemaType.Null)] },
            FieldKind.Conditions => ListOf(new OpenApiSchemaReference(nameof(Condition))),
            FieldKind.Record => new() { OneOf = [record, Of(JsonSchemaType.Null)] },
            _ => ListOf(record),
        };
        schema.Type |= isRequired ? 0 : JsonSchemaType.Null;
        schema.Description =
            description
            + (field.Declared.Most > 0 ? $" Up to {Wording.Number(field.Declared.Most)}{(field.Kind == FieldKind.Text ? " characters" : "")}." : "")
            + schema.Description;
        return schema;
    }
}
