using System.IO.Compression;

namespace MatchingService.Api.Capacity;

/// <summary>
/// Holds an answer back, compressed, so that one which fails while it is written can still be refused. One that outgrows
/// the room is passed on a part at a time.
/// </summary>
/// <param name="lease">Is charged for what is held beyond the first piece.</param>
/// <param name="passOn">Takes a part, unpacked, when there is no room for more.</param>
internal sealed class Outbox(MemoryLease lease, Func<Stream, Task> passOn) : Stream
{
    private const int FirstPiece = 256 << 10;
    private const int MostHeld = 16 << 20;

    private readonly MemoryStream packed = new();
    private ZLibStream? packer;
    private int room = FirstPiece;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>What is held, unpacked. Read it before more is written.</summary>
    public Stream Take()
    {
        packer?.Dispose();
        var part = new MemoryStream(packed.GetBuffer(), 0, (int)packed.Length);
        packer = null;
        packed.SetLength(0);
        return new ZLibStream(part, CompressionMode.Decompress);
    }

    public override void Write(ReadOnlySpan<byte> buffer) =>
        (packer ??= new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true)).Write(buffer);

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Write(buffer.Span);
        if (packed.Length > room && !TryDoubleRoom())
        {
            await using var part = Take();
            await passOn(part);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        packer?.Dispose();
        base.Dispose(disposing);
    }

    // The buffer doubles as well, once it is past the room.
    private bool TryDoubleRoom()
    {
        var isGranted = room < MostHeld && lease.TryGrowIfSpare(2L * room);
        room *= isGranted ? 2 : 1;
        return isGranted;
    }
}
