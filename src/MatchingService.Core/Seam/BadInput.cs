namespace MatchingService.Core;

internal static class BadInput
{
    /// <summary>The path of a fault in the body as a whole.</summary>
    public const string Root = "$";

    /// <summary>A single fault that stops all further reading.</summary>
    public static InvalidInputException At(string path, string message) => With([new InputFault(path, message)], 1);

    public static InvalidInputException With(IReadOnlyList<InputFault> listed, long total) => new(listed, total);
}
