using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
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
    [ImportForm(IsAllocationOnly = true)]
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
                return Importer.ImportAllocation([sheet], instance.Participants, instance.Teams, fields, Budget(cancellation));
            },
            HttpContext.RequestAborted
        );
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
