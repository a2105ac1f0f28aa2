using MatchingService.Api.Security;
using MatchingService.Core;
using MatchingService.Tables.Import;
using Microsoft.OpenApi;

namespace MatchingService.Api.OpenApi;

internal static class OpenApiSetup
{
    public static void AddApiDocs(this WebApplicationBuilder builder) =>
        builder.Services.AddSwaggerGen(docs =>
        {
            docs.SwaggerDoc(
                "v1",
                new OpenApiInfo
                {
                    Title = "MatchingService",
                    Version = "v1",
                    Description = "Places participants in teams from both sides' preferences, ties included, and certifies that the result is fair.",
                    License = new OpenApiLicense { Name = "MIT", Identifier = "MIT" },
                }
            );
            docs.SupportNonNullableReferenceTypes();
            docs.IncludeXmlComments(typeof(Matcher).Assembly);
            docs.IncludeXmlComments(typeof(Importer).Assembly);
            docs.IncludeXmlComments(typeof(OpenApiSetup).Assembly, includeControllerXmlComments: true);
            docs.MapType<MatchRequest>(() => new OpenApiSchemaReference(RequestSchemas.Request));
            docs.DocumentFilter<RequestSchemas>();
            docs.SchemaFilter<WireSchemas>();
            docs.OperationFilter<OperationDetails>();
            docs.AddSecurityDefinition(
                "apiKey",
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.ApiKey,
                    In = ParameterLocation.Header,
                    Name = ApiKeyHandler.Header,
                    Description = "A key from the service's operator. A service with no credentials configured needs none.",
                }
            );
            docs.AddSecurityDefinition(
                "bearer",
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.Http,
                    Scheme = "bearer",
                    BearerFormat = "JWT",
                    Description = "An access token from the OpenID Connect provider that the service trusts.",
                }
            );
            docs.AddSecurityRequirement(document => new() { [new OpenApiSecuritySchemeReference("apiKey", document)] = [] });
            docs.AddSecurityRequirement(document => new() { [new OpenApiSecuritySchemeReference("bearer", document)] = [] });
        });

    // On any other path the middleware would still load all that the description is made from.
    public static void UseApiDocs(this WebApplication app) => app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), ServeDocs);

    private static void ServeDocs(IApplicationBuilder app)
    {
        // 3.1 is the first version that can say "an id, an array of ids, or null".
        app.UseSwagger(document => document.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1);
        app.UseSwagger(simple =>
        {
            (simple.RouteTemplate, simple.OpenApiVersion) = ("swagger/{documentName}/simple.json", OpenApiSpecVersion.OpenApi3_0);
            simple.PreSerializeFilters.Add((document, _) => SimpleDocument.Simplify(document));
        });
        app.UseSwaggerUI(page =>
        {
            page.DocumentTitle = "MatchingService API";
            page.DisplayRequestDuration();
        });
    }
}
