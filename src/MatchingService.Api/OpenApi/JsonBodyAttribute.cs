namespace MatchingService.Api.OpenApi;

/// <summary>Describes the body of a route that reads it itself.</summary>
/// <param name="type">Its schema.</param>
/// <param name="samples">Names of files in samples/, offered as examples.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class JsonBodyAttribute(Type type, params string[] samples) : Attribute
{
    public Type Type => type;

    public IReadOnlyList<string> Samples => samples;
}
