using System.ComponentModel.DataAnnotations;
using MatchingService.Api.Runs;
using MatchingService.Tables.Export;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Spreadsheets;

[ApiController]
[Tags("Runs")]
internal sealed class ExportsController(OwnedRuns runs, StoredResults results) : ControllerBase
{
    /// <summary>Get the result as a file</summary>
    /// <param name="id">The run's id.</param>
    /// <param name="format">csv for the assignments; xlsx adds the teams and cutoffs, the certificate and the warnings.</param>
    /// <param name="delimiter">For csv: comma, or semicolon for an Excel that writes decimal commas.</param>
    /// <param name="content">assignments, rosters, waiting-lists, or letters: a row for each person, for a mail merge.</param>
    /// <response code="200">The file.</response>
    /// <response code="409">The run has not succeeded.</response>
    [HttpGet("api/v1/runs/{id:guid}/export", Name = "exportRun")]
    [ProducesResponseType<FileResult>(StatusCodes.Status200OK, MediaTypes.Csv, MediaTypes.Xlsx)]
    public async Task Export(
        Guid id,
        [FromQuery, RegularExpression("^(csv|xlsx)$", ErrorMessage = "Give csv or xlsx.")] string? format = "csv",
        [FromQuery, RegularExpression("^(comma|semicolon)$", ErrorMessage = "Give comma or semicolon.")] string? delimiter = "comma",
        [
            FromQuery,
            RegularExpression("^(assignments|rosters|waiting-lists|letters)$", ErrorMessage = "Give assignments, rosters, waiting-lists or letters.")
        ]
            string? content = "assignments"
    )
    {
        var isWorkbook = format == "xlsx";
        async Task<RoundTables> RoundAsync() => new(await results.OpenAsync(id, HttpContext.RequestAborted));
        var (name, tables) = content switch
        {
            "rosters" => (content, [(await RoundAsync()).Rosters()]),
            "waiting-lists" => (content, [(await RoundAsync()).WaitingLists()]),
            "letters" => (content, [(await RoundAsync()).Letters()]),
            _ => ("matching", ResultTables.Of(await results.LoadAsync(await runs.GetAsync(id), HttpContext.RequestAborted))),
        };
        Response.ContentType = isWorkbook ? MediaTypes.Xlsx : $"{MediaTypes.Csv}; charset=utf-8";
        Response.Headers.ContentDisposition = $"attachment; filename={name}-{id}.{(isWorkbook ? "xlsx" : "csv")}";

        // Sent as it is written: every row repeats its team's name, so the file can be far larger than the run.
        var file = Response.BodyWriter.AsStream(leaveOpen: true);
        await (
            isWorkbook
                ? WorkbookWriter.WriteAsync(tables, file, HttpContext.RequestAborted)
                : CsvWriter.WriteAsync(tables.First(), file, delimiter == "semicolon" ? ';' : ',', HttpContext.RequestAborted)
        );
    }
}

internal static class MediaTypes
{
    public const string Csv = "text/csv";
    public const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
}
