namespace MatchingService.Api.OpenApi;

/// <summary>Describes the body of a route that reads it itself.</summary>
/// <param name="schema">The name of its schema.</param>
/// <param name="samples">Names of files in samples/, offered as examples.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class JsonBodyAttribute(string schema, params string[] samples) : Attribute
{
    public string Schema => schema;

    public IReadOnlyList<string> Samples => samples;
}
