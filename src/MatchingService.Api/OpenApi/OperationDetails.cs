using System.Reflection;
using System.Text.Json.Nodes;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Spreadsheets;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.OpenApi;

/// <summary>Adds what a route's signature does not show: its body, its examples and its errors.</summary>
internal sealed class OperationDetails : IOperationFilter
{
    private static readonly Dictionary<string, string> EveryRoutesErrors = new()
    {
        ["400"] = "Bad input. \"errors\" names each place, cause and fix.",
        ["401"] = "The server wants an API key or a bearer token, and got no valid one.",
        ["403"] = "An open server refuses requests from other web sites.",
        ["429"] = "Over the rate limit. Retry-After says when to try again.",
        ["500"] = "A bug in the service. No allocation is released.",
        ["503"] = "The server is busy or its database is down. Retry-After says when to try again.",
    };

    private static readonly Dictionary<string, string> BodyErrors = new()
    {
        ["413"] = "Over a limit, which \"detail\" names.",
        ["415"] = "The body's encoding or type is not read.",
        ["422"] = "Stopped at the time limit or, for a run, an Idempotency-Key reused with another request.",
    };

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var responses = operation.Responses ??= [];
        if (context.MethodInfo.GetCustomAttribute<JsonBodyAttribute>() is { } body)
        {
            operation.RequestBody = Describe(body);
        }
        else if (context.MethodInfo.GetCustomAttribute<ImportFormAttribute>() is { } form)
        {
            operation.RequestBody = form.Describe();
        }

        foreach (var (status, meaning) in operation.RequestBody is null ? EveryRoutesErrors : EveryRoutesErrors.Concat(BodyErrors))
        {
            responses.TryAdd(status, new OpenApiResponse { Description = meaning });
        }

        if (operation.Parameters?.Any(parameter => parameter.In == ParameterLocation.Path) == true)
        {
            responses["404"] = new OpenApiResponse { Description = "You have no run with this id." };
        }

        var problem = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository);
        var inOrder = responses.OrderBy(response => response.Key, StringComparer.Ordinal).ToList();
        responses.Clear();
        foreach (var (status, response) in inOrder)
        {
            responses[status] =
                status[0] == '2'
                    ? response
                    : new OpenApiResponse
                    {
                        Description = response.Description,
                        Content = new Dictionary<string, OpenApiMediaType> { [Problem.ContentType] = new() { Schema = problem } },
                    };
        }
    }

    private static OpenApiRequestBody Describe(JsonBodyAttribute body) =>
        new()
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = new()
                {
                    Schema = new OpenApiSchemaReference(body.Schema),
                    Examples = body.Samples.ToDictionary(name => name, Example),
                },
            },
        };

    private static IOpenApiExample Example(string name) =>
        new OpenApiExample { Summary = $"{name} (synthetic)", Value = JsonNode.Parse(Samples.Read(name)) };
}
