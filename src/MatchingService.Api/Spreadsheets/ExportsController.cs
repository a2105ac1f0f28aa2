using System.ComponentModel.DataAnnotations;
using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Runs;
using MatchingService.Api.Telemetry;
using MatchingService.Tables.Export;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Spreadsheets;

[ApiController]
[Tags("Runs")]
internal sealed class ExportsController(StoredResults results, SolveGate gate, AnswerSender sender) : ControllerBase
{
    public const string WarningHeader = "Export-Warning";

    /// <summary>Get the result as a file</summary>
    /// <param name="id">The run's id.</param>
    /// <param name="format">csv for the assignments; xlsx adds the teams and cutoffs, the certificate and the warnings.</param>
    /// <param name="delimiter">For csv: comma, or semicolon for an Excel that writes decimal commas.</param>
    /// <param name="content">assignments, timetable (a row for each person and a column for each time), rosters, waiting-lists, letters (a row for each person, for a mail merge), offers (a sheet to fill in with replies) or rankings (the lists that criteria gave).</param>
    /// <response code="200">The file. If Excel cannot show all of it, the header Export-Warning says why.</response>
    /// <response code="409">The run has not succeeded, or needs a later release.</response>
    [HttpGet("api/v1/runs/{id:guid}/export", Name = "exportRun")]
    [ProducesResponseType<FileResult>(StatusCodes.Status200OK, MediaTypes.Csv, MediaTypes.Xlsx)]
    [Counted("export")]
    public async Task Export(
        Guid id,
        [FromQuery, RegularExpression("^(csv|xlsx)$", ErrorMessage = "Give csv or xlsx.")] string? format = "csv",
        [FromQuery, RegularExpression("^(comma|semicolon)$", ErrorMessage = "Give comma or semicolon.")] string? delimiter = "comma",
        [
            FromQuery,
            RegularExpression(
                "^(assignments|timetable|rosters|waiting-lists|letters|offers|rankings)$",
                ErrorMessage = "Give assignments, timetable, rosters, waiting-lists, letters, offers or rankings."
            )
        ]
            string? content = "assignments"
    )
    {
        var isWorkbook = format == "xlsx";
        async Task<RoundTables> RoundAsync() => new(await results.OpenAsync(id, HttpContext.RequestAborted));
        var (name, tables) = content switch
        {
            "timetable" => (content, [TimetableTables.Timetable(await results.ResultAsync(id, HttpContext.RequestAborted))]),
            "rosters" => (content, [(await RoundAsync()).Rosters()]),
            "waiting-lists" => (content, [(await RoundAsync()).WaitingLists()]),
            "letters" => (content, [(await RoundAsync()).Letters()]),
            "offers" => (content, [(await RoundAsync()).Offers()]),
            "rankings" => (content, [(await RoundAsync()).Rankings()]),
            _ => ("matching", ResultTables.Of(await results.ResultAsync(id, HttpContext.RequestAborted))),
        };
        Response.ContentType = isWorkbook ? MediaTypes.Xlsx : $"{MediaTypes.Csv}; charset=utf-8";
        Response.Headers.ContentDisposition = $"attachment; filename={name}-{id}.{(isWorkbook ? "xlsx" : "csv")}";

        var file = new ExportFile(tables, isWorkbook, delimiter == "semicolon" ? ';' : ',');
        string[] warnings = [];
        using var turn = await gate.EnterAsync(HttpContext.RequestAborted);
        await sender.SendAsync(
            turn,
            Response,
            async (body, timed) => warnings = await file.WriteAsync(body, timed),
            (isWhole, timed) => Response.Headers[WarningHeader] = isWhole ? warnings : file.Foresee(timed)
        );
    }
}

internal static class MediaTypes
{
    public const string Csv = "text/csv";
    public const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
}
