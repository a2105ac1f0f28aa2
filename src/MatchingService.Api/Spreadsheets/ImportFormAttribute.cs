using System.Text.Json.Nodes;
using MatchingService.Tables.Import;
using Microsoft.OpenApi;

namespace MatchingService.Api.Spreadsheets;

/// <summary>Marks the route whose body is an import's form, and describes that form from the importer's own table of fields.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ImportFormAttribute : Attribute
{
    public const string Instance = "instance";

    /// <summary>Its files, unless it takes all of an import's.</summary>
    public string[]? OnlyFiles { get; set; }

    /// <summary>Its other fields, likewise.</summary>
    public string[]? OnlyOptions { get; set; }

    public OpenApiRequestBody Describe()
    {
        var fields = new Dictionary<string, IOpenApiSchema>();
        foreach (var file in OnlyFiles ?? [.. Form.Files])
        {
            var meaning = file switch
            {
                Instance => "A JSON request.",
                Form.Workbook => "One xlsx, xls or ods file with a sheet for each, or a Glasgow text file.",
                _ => $"The {file}, as CSV, TSV, xlsx, xls or ods.",
            };
            fields[file] = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Format = "binary",
                Description = meaning,
            };
        }

        foreach (var (name, meaning, values) in Form.Options.Where(option => OnlyOptions?.Contains(option.Name) != false))
        {
            // Swagger UI would otherwise fill each free field with the word "string".
            fields[name] =
                values.Length == 0
                    ? new OpenApiSchema
                    {
                        Type = JsonSchemaType.String,
                        Description = meaning,
                        Examples = [""],
                    }
                    : new OpenApiSchema
                    {
                        Type = JsonSchemaType.String,
                        Description = meaning,
                        Enum = [.. values.Select(value => (JsonNode)value)],
                    };
        }

        var form = new OpenApiMediaType
        {
            Schema = new OpenApiSchema { Type = JsonSchemaType.Object, Properties = fields },
        };
        return new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = form },
        };
    }
}
