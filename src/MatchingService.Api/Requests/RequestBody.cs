using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Core;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Requests;

/// <summary>Brings a body into memory within the limits: unpacked, and as UTF-8 when it is JSON.</summary>
internal sealed class RequestBody(IOptions<Limits> limits, MemoryLease lease)
{
    private static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    public async Task<ArraySegment<byte>> ReadJsonAsync(HttpRequest request)
    {
        var coding = request.Headers.ContentEncoding.ToString().ToLowerInvariant();
        if (coding is not ("" or "identity" or "gzip" or "x-gzip"))
        {
            throw new ProblemException(
                StatusCodes.Status415UnsupportedMediaType,
                "This Content-Encoding is not read. Send the body as it is, or with gzip."
            );
        }

        var bytes = await ReadBytesAsync(request, limits.Value.MaxBodyBytes, nameof(Limits.MaxBodyBytes));
        if (bytes.AsSpan().StartsWith(GzipMagic))
        {
            bytes = await UnpackAsync(bytes, request.HttpContext.RequestAborted);
        }
        else if (coding is "gzip" or "x-gzip")
        {
            throw BadInput.At(BadInput.Root, "The body is not gzip, although Content-Encoding says so. Compress it, or remove the header.");
        }

        return AsUtf8(bytes);
    }

    public Task<ArraySegment<byte>> ReadBytesAsync(HttpRequest request, int most, string setting) =>
        new BodyReceiver(request, limits.Value, lease).ReceiveAsync(most, setting);

    // JSON starts with an ASCII character, so the zero bytes beside it tell the encoding even without a mark.
    private static (Encoding Encoding, int MarkLength)? WideEncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, false, throwOnInvalidCharacters: true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true), 2),
            [not 0, 0, ..] => (new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true), 0),
            [0, not 0, ..] => (new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true), 0),
            _ => null,
        };

    private static InvalidInputException NotUtf8(ReadOnlySpan<byte> bytes)
    {
        var offset = 0;
        while (Rune.DecodeFromUtf8(bytes[offset..], out _, out var length) == OperationStatus.Done)
        {
            offset += length;
        }

        return BadInput.At(BadInput.Root, $"The body is not UTF-8 at {Wording.Position(bytes, offset)}. Save the file as UTF-8 and send it again.");
    }

    /// <summary>Unpacks twice: first only to measure, so that a gzip bomb is refused without taking any memory.</summary>
    private async Task<ArraySegment<byte>> UnpackAsync(ArraySegment<byte> packed, CancellationToken cancellation)
    {
        GZipStream Open() => new(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
        try
        {
            using var measured = Open();
            var scratch = Allocate(1024 * 1024);
            long length = 0;
            for (int read; (read = await measured.ReadAsync(scratch, cancellation)) > 0; await Task.Yield())
            {
                if ((length += read) > limits.Value.MaxBodyBytes)
                {
                    throw BodyReceiver.TooLarge(limits.Value.MaxBodyBytes, nameof(Limits.MaxBodyBytes));
                }
            }

            using var unpacked = Open();
            var bytes = Allocate((int)length);
            await unpacked.ReadExactlyAsync(bytes, cancellation);
            return bytes;
        }
        catch (InvalidDataException)
        {
            throw BadInput.At(BadInput.Root, "The gzip body is damaged or cut short. Compress it and send it again.");
        }
    }

    public ArraySegment<byte> AsUtf8(ArraySegment<byte> bytes)
    {
        if (WideEncodingOf(bytes) is not var (encoding, markLength))
        {
            var text = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
            return Utf8.IsValid(text) ? text : throw NotUtf8(text);
        }

        try
        {
            lease.Grow(3L * bytes.Count);
            return Encoding.Convert(encoding, Encoding.UTF8, bytes.Array!, bytes.Offset + markLength, bytes.Count - markLength);
        }
        catch (DecoderFallbackException)
        {
            throw BadInput.At(BadInput.Root, "The body looks like UTF-16, but is damaged or cut short. Save the file as UTF-8 and send it again.");
        }
    }

    private byte[] Allocate(int length)
    {
        lease.Grow(length);
        return GC.AllocateUninitializedArray<byte>(length);
    }
}
