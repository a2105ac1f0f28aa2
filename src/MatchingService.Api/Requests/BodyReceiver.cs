using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Core;

namespace MatchingService.Api.Requests;

/// <summary>Receives a body's bytes. Its buffer grows as they arrive, so announcing a large body takes nothing from anyone.</summary>
internal sealed class BodyReceiver(HttpRequest request, Limits limits, MemoryLease lease)
{
    private const int FirstBufferBytes = 64 * 1024;
    private const int LongStep = 16;
    private const int Megabyte = 1024 * 1024;

    public static ProblemException TooLarge(int most, string setting) =>
        ProblemException.TooLarge(
            $"The body, once unpacked, is larger than {Wording.Number(most)} bytes (Limits:{setting}). Send a smaller one, or raise the limit."
        );

    /// <exception cref="BadHttpRequestException">The client left, or was too slow.</exception>
    public async Task<ArraySegment<byte>> ReceiveAsync(int most, string setting)
    {
        if (request.ContentLength > most)
        {
            throw TooLarge(most, setting);
        }

        // One spare byte shows that the body has ended, or has gone past the limit.
        var fullSize = (int)(request.ContentLength ?? most) + 1;
        lease.CheckUploadCouldFit(request.ContentLength > FirstBufferBytes ? fullSize + (fullSize / 2L) : 0);
        var (buffer, filled) = (Array.Empty<byte>(), 0);
        using var stalled = CancellationTokenSource.CreateLinkedTokenSource(request.HttpContext.RequestAborted);
        for (var read = -1; read != 0; filled += read)
        {
            if (filled > most)
            {
                throw TooLarge(most, setting);
            }

            buffer = filled < buffer.Length ? buffer : Enlarge(buffer, fullSize);
            read = await ReadAsync(buffer.AsMemory(filled), stalled.Token);
            if ((filled + read) / Megabyte > filled / Megabyte)
            {
                stalled.CancelAfter(TimeSpan.FromSeconds(limits.MaxSecondsPerUploadedMegabyte));
            }
        }

        return new ArraySegment<byte>(buffer, 0, filled);
    }

    private async ValueTask<int> ReadAsync(Memory<byte> room, CancellationToken stalled)
    {
        try
        {
            return await request.Body.ReadAsync(room, stalled);
        }
        catch (OperationCanceledException) when (stalled.IsCancellationRequested && !request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            throw new BadHttpRequestException("The upload stalled.", StatusCodes.Status408RequestTimeout);
        }
        catch (Exception broken) when (broken is OperationCanceledException or (IOException and not BadHttpRequestException))
        {
            // Otherwise Kestrel tries to drain the rest of the body, and logs its failure as an error.
            request.HttpContext.Abort();
            throw new BadHttpRequestException("The upload was broken off.", broken);
        }
    }

    // The sizes are the full size divided again and again, so the last step lands on it.
    private byte[] Enlarge(byte[] smaller, int fullSize)
    {
        // Every smaller buffer is garbage in the end. So once a body is well under way, the steps are long if nobody is short of memory.
        var isWellUnderWay = request.ContentLength is not null && smaller.Length >= 4 * FirstBufferBytes;
        var mostGrowth = isWellUnderWay && lease.IsPlentiful(Math.Min(fullSize, (long)LongStep * smaller.Length)) ? LongStep : 2;
        var size = fullSize;
        while (size > FirstBufferBytes && size / mostGrowth > smaller.Length)
        {
            size /= mostGrowth;
        }

        lease.GrowForUpload(size);
        var larger = GC.AllocateUninitializedArray<byte>(size);
        smaller.CopyTo(larger, 0);
        lease.Shrink(smaller.Length);
        return larger;
    }
}
