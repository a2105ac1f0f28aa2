using System.IO.Compression;

namespace MatchingService.Api.Storage;

internal enum BodyKind
{
    Request,
    Result,
}

/// <summary>A run's request or result: JSON in UTF-8, compressed. These hold all the personal data. The key allows a run only one result.</summary>
internal sealed class RunBody
{
    public Guid RunId { get; init; }

    public BodyKind Kind { get; init; }

    /// <summary>Bytes once unpacked.</summary>
    public long Length { get; init; }

    public required byte[] Gzip { get; init; }

    public static RunBody Pack(Guid runId, BodyKind kind, Action<Stream> write)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            write(gzip);
        }

        var bytes = packed.ToArray();
        return new RunBody
        {
            RunId = runId,
            Kind = kind,
            Length = UnpackedLength(bytes),
            Gzip = bytes,
        };
    }

    public Stream Open() => new GZipStream(new MemoryStream(Gzip), CompressionMode.Decompress);

    public byte[] Unpack()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Length));
        using var unpacked = Open();
        unpacked.ReadExactly(bytes);
        return bytes;
    }

    // Reading it back also checks its checksum, before anyone is told that it is stored.
    private static long UnpackedLength(byte[] gzip)
    {
        using var unpacked = new GZipStream(new MemoryStream(gzip), CompressionMode.Decompress);
        var scratch = new byte[64 * 1024];
        long length = 0;
        while (unpacked.Read(scratch) is var read and > 0)
        {
            length += read;
        }

        return length;
    }
}
