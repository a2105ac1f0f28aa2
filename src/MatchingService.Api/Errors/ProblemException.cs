namespace MatchingService.Api.Errors;

/// <summary>A refusal whose message is written for the client: the cause and the fix.</summary>
internal sealed class ProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static ProblemException TooLarge(string detail) => new(StatusCodes.Status413PayloadTooLarge, detail);

    /// <summary>For what passes by itself. The response carries <c>Retry-After</c>.</summary>
    public static ProblemException Unavailable(string detail) => new(StatusCodes.Status503ServiceUnavailable, detail);
}
