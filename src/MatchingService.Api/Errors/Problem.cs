using System.Diagnostics;
using System.Text.Json.Serialization;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using MatchingService.Tables.Import;
using MatchingService.Tables.Import.Mappings;
using Microsoft.AspNetCore.WebUtilities;

namespace MatchingService.Api.Errors;

/// <summary>An RFC 9457 problem document. Every error has this shape.</summary>
internal sealed record Problem
{
    public const string ContentType = "application/problem+json";

    private const string RetrySeconds = "5";

    /// <summary>Always <c>about:blank</c>: the status says what kind of problem it is.</summary>
    public required string Type { get; init; }

    /// <summary>The status in words.</summary>
    public required string Title { get; init; }

    /// <summary>The HTTP status.</summary>
    public required int Status { get; init; }

    /// <summary>The cause and the fix.</summary>
    public required string Detail { get; init; }

    /// <summary>For bad input: each place, such as <c>participants[3].preferences[1]</c>, with what is wrong there. Up to 100 messages.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    /// <summary>For bad input: how many faults there are in all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? TotalErrors { get; init; }

    /// <summary>For an import: what the files leave open, and the form field that settles each.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Question>? Questions { get; init; }

    /// <summary>For an import: the mapping that was used or is proposed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Mapping? Mapping { get; init; }

    /// <summary>For an import: each sheet's first rows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SheetPreview>? Preview { get; init; }

    /// <summary>The id under which the server's log and traces record this request.</summary>
    public required string TraceId { get; init; }

    public static Problem Of(int status, string detail) =>
        new()
        {
            Type = "about:blank",
            Title = ReasonPhrases.GetReasonPhrase(status),
            Status = status,
            Detail = detail,
            TraceId = Activity.Current?.TraceId.ToString() ?? "",
        };

    /// <summary>For what the user can mend; null for any other exception.</summary>
    public static Problem? OfRefusal(Exception exception) =>
        exception switch
        {
            InvalidInputException invalid => Of(invalid),
            ImportException import => Of(import.Faults) with
            {
                Questions = import.Questions.Count > 0 ? import.Questions : null,
                Mapping = import.View?.Mapping,
                Preview = import.View?.Preview,
            },
            ImportLimitException => Of(StatusCodes.Status413PayloadTooLarge, exception.Message),
            UnsolvableException => Of(StatusCodes.Status422UnprocessableEntity, exception.Message),
            ProblemException refusal => Of(refusal.Status, refusal.Message),
            _ => null,
        };

    public Task WriteTo(HttpResponse response)
    {
        response.StatusCode = Status;
        if (Status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests && response.Headers.RetryAfter.Count == 0)
        {
            response.Headers.RetryAfter = RetrySeconds;
        }

        return response.WriteAsJsonAsync(this, ApiJson.Options, ContentType);
    }

    private static Problem Of(InvalidInputException invalid)
    {
        var listed = invalid.TotalFaults > invalid.Faults.Count ? $"; the first {invalid.Faults.Count} are listed" : "";
        return Of(StatusCodes.Status400BadRequest, $"The request has {Wording.Count(invalid.TotalFaults, "fault")}{listed}. See \"errors\".") with
        {
            Errors = invalid.Faults.GroupBy(fault => fault.Path, fault => fault.Message).ToDictionary(place => place.Key, place => place.ToArray()),
            TotalErrors = invalid.TotalFaults,
        };
    }
}
