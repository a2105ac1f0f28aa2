using System.ComponentModel.DataAnnotations;
using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Runs;
using MatchingService.Core;
using MatchingService.Tables.Export;
using MatchingService.Tables.Import;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Spreadsheets;

/// <summary>Turns spreadsheets into a request. Nothing is stored.</summary>
[ApiController]
[Route("api/v1/imports")]
internal sealed class ImportsController(RequestBody body, SolveGate gate, MatchingPipeline pipeline, MemoryLease lease, IOptions<Limits> limits)
    : ControllerBase
{
    /// <summary>Read spreadsheets or a Glasgow text file</summary>
    /// <remarks>
    /// Send a file for each of participants, teams, quotas and caps, or one workbook with such sheets. Only the participants are needed.
    /// Where the files leave something open, the answer is a 400 whose "questions" name the field that settles it.
    /// Every answer has the "mapping" used or proposed, which can be corrected and sent back.
    /// </remarks>
    [HttpPost(Name = "importFiles")]
    [ImportForm]
    public async Task<ImportResult> Import()
    {
        var (uploads, fields) = await MultipartForm.ReadAsync(Request, body, lease, limits.Value);
        return await gate.RunAsync(cancellation => Importer.Import(uploads, fields, Budget(cancellation)), HttpContext.RequestAborted);
    }

    /// <summary>Read an allocation's spreadsheet against a JSON request</summary>
    /// <remarks>For auditing when the preferences are not in spreadsheets, such as those of a stored run.</remarks>
    [HttpPost("allocation", Name = "importAllocation")]
    [ImportForm(
        OnlyFiles = [ImportFormAttribute.Instance, Form.Allocation],
        OnlyOptions = [Form.Mapping, "allocationSheet", "delimiter", "encoding"]
    )]
    public async Task<AllocationImport> ImportAllocation()
    {
        var (uploads, fields) = await MultipartForm.ReadAsync(Request, body, lease, limits.Value);
        if (
            uploads.OrderBy(upload => upload.Field, StringComparer.Ordinal).ToArray()
            is not [{ Field: Form.Allocation } sheet, { Field: ImportFormAttribute.Instance } json]
        )
        {
            throw BadInput.At(BadInput.Root, "Send two files: \"instance\", a JSON request, and \"allocation\", a spreadsheet.");
        }

        return await gate.RunAsync(
            cancellation =>
            {
                var instance = pipeline.Validate(body.AsUtf8(json.Bytes), Purpose.Run, cancellation);
                return Importer.ImportAllocation([sheet], instance, fields, Budget(cancellation));
            },
            HttpContext.RequestAborted
        );
    }

    /// <summary>Read a spreadsheet of replies to a run</summary>
    /// <remarks>It needs a column of participant ids, and one of replies. The export with content=offers is such a sheet, ready to fill in.</remarks>
    /// <param name="run">The id of the run that is replied to.</param>
    /// <param name="results">Where it is kept.</param>
    /// <response code="200">The replies, for a revision of that run.</response>
    /// <response code="404">You have no such run.</response>
    /// <response code="409">The run has not succeeded, or needs a later release.</response>
    [HttpPost("replies", Name = "importReplies")]
    [ImportForm(OnlyFiles = [RepliesReader.FormField], OnlyOptions = [RepliesReader.EncodingField])]
    public async Task<RepliesImport> ImportReplies(
        [FromQuery, Required(ErrorMessage = "Say which run is replied to: add ?run=ID.")] Guid? run,
        [FromServices] StoredResults results
    )
    {
        var (uploads, fields) = await MultipartForm.ReadAsync(Request, body, lease, limits.Value);
        if (uploads is not [{ Field: RepliesReader.FormField } sheet] || fields.Exists(field => field.Key != RepliesReader.EncodingField))
        {
            throw BadInput.At(
                BadInput.Root,
                $"Send one file, \"{RepliesReader.FormField}\", and no other field but \"{RepliesReader.EncodingField}\"."
            );
        }

        var round = await results.OpenAsync(run!.Value, HttpContext.RequestAborted);
        return await gate.RunAsync(cancellation => RepliesReader.Read(sheet, fields, round, Budget(cancellation)), HttpContext.RequestAborted);
    }

    /// <summary>Get a workbook to fill in</summary>
    [HttpGet("template", Name = "getTemplate")]
    [ProducesResponseType<FileResult>(StatusCodes.Status200OK, MediaTypes.Xlsx)]
    public async Task<FileResult> GetTemplate()
    {
        using var workbook = new MemoryStream();
        await Template.WriteAsync(workbook, HttpContext.RequestAborted);
        return File(workbook.ToArray(), MediaTypes.Xlsx, "matching-template.xlsx");
    }

    private ImportBudget Budget(CancellationToken cancellation) => limits.Value.ForImport(lease, cancellation);
}
