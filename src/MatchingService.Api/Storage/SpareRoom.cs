namespace MatchingService.Api.Storage;

/// <summary>An empty file that keeps some of the disk, to be given up when the rest is full.</summary>
internal sealed class SpareRoom(string folder)
{
    private const long SmallestStep = 1 << 20;

    private readonly string path = Path.Combine(folder, "spare-room");

    public long FreeBytes => new DriveInfo(folder).AvailableFreeSpace;

    public void Release() => File.Delete(path);

    /// <summary>It takes at most half of the room that there is, or it would fill the disk itself.</summary>
    public void GrowTowards(long wanted)
    {
        var held = File.Exists(path) ? new FileInfo(path).Length : 0;
        var size = Math.Min(wanted, (held + FreeBytes) / 2);
        if (size < held + SmallestStep)
        {
            return;
        }

        try
        {
            // Written out, since a file that is merely long takes no room.
            using var file = new FileStream(path, FileMode.Append);
            var zeros = new byte[SmallestStep];
            while (file.Length < size)
            {
                file.Write(zeros);
            }
        }
        catch (IOException)
        {
            // Something else has just taken the room. What was written is kept, and the next sweep tries again.
        }
    }
}
