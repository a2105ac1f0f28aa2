using MatchingService.Core;

namespace MatchingService.Api.Errors;

internal static class BadInput
{
    /// <summary>The path of a fault in the body as a whole.</summary>
    public const string Root = "$";

    /// <summary>A single fault that stops all further reading.</summary>
    public static InvalidInputException At(string path, string message) => new([new InputFault(path, message)], 1);
}
