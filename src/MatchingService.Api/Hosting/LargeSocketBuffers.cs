using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace MatchingService.Api.Hosting;

/// <summary>The server asks the system once for each buffer that it fills. With its own, of 4 KB, receiving a match takes as long as reading it.</summary>
internal sealed class LargeSocketBuffers : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int BufferBytes = 64 * 1024;

    public override int MaxBufferSize => BufferBytes;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => Shared.Rent(Math.Max(minBufferSize, BufferBytes));

    protected override void Dispose(bool disposing) { }
}
