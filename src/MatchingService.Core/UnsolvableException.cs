namespace MatchingService.Core;

/// <summary>The request is valid, but best-fit cannot answer it: its rules conflict, it is too large, or the solver is missing. The message names no participant or team.</summary>
public sealed class UnsolvableException : InvalidOperationException
{
    internal UnsolvableException(string message, Exception? cause = null)
        : base(message, cause) { }
}
