using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Tables.Sheets;
using Microsoft.AspNetCore.Http.Features;

namespace MatchingService.Api.Spreadsheets;

/// <summary>Reads an import's form in memory. By default the framework would spill people's preferences to temporary files.</summary>
internal static class MultipartForm
{
    public static async Task<(List<Upload> Uploads, List<KeyValuePair<string, string>> Fields)> ReadAsync(
        HttpRequest request,
        RequestBody body,
        MemoryLease lease,
        Limits limits
    )
    {
        if (request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) != true)
        {
            throw new ProblemException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the files as multipart/form-data. With curl: -F participants=@FILE."
            );
        }

        var bytes = await body.ReadBytesAsync(request, limits.MaxImportBytes, nameof(Limits.MaxImportBytes));
        lease.Grow(3L * bytes.Count);
        request.Body = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        try
        {
            var options = new FormOptions
            {
                MemoryBufferThreshold = int.MaxValue,
                MultipartBodyLengthLimit = long.MaxValue,
                ValueCountLimit = 100,
            };
            var form = await new FormFeature(request, options).ReadFormAsync(request.HttpContext.RequestAborted);
            return (
                [.. form.Files.Select(file => new Upload(file.Name, file.FileName, Contents(file)))],
                [.. form.SelectMany(field => field.Value, (field, value) => KeyValuePair.Create(field.Key, value ?? ""))]
            );
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw BadInput.At(BadInput.Root, "The form is malformed, cut short, or has over 100 parts. Send it again.");
        }
    }

    private static byte[] Contents(IFormFile file)
    {
        var bytes = new byte[file.Length];
        using var stream = file.OpenReadStream();
        stream.ReadExactly(bytes);
        return bytes;
    }
}
