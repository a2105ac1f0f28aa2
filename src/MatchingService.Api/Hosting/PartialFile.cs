namespace MatchingService.Api.Hosting;

/// <summary>A file that gets its name only when it is whole, so that half a result or backup is never taken for all of it.</summary>
internal sealed class PartialFile : IDisposable
{
    private const int MostLinks = 40;

    private static readonly Lock Gate = new();
    private static readonly HashSet<PartialFile> Unfinished = [];

    private readonly string target;
    private readonly string ending = $".{System.IO.Path.GetRandomFileName()[..8]}.partial";

    /// <param name="path">The name that it will have. If that is a link, it replaces what the link points to.</param>
    /// <param name="isPrivate">Whether only its owner may read it. A file that replaces another has that one's permissions.</param>
    public PartialFile(string path, bool isPrivate = false)
    {
        target = FollowLinks(System.IO.Path.GetFullPath(path));
        lock (Gate)
        {
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows() && (isPrivate || File.Exists(target)))
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            new FileStream(Path, options).Dispose();
            Unfinished.Add(this);
        }
    }

    /// <summary>Where to write it meanwhile.</summary>
    public string Path => target + ending;

    /// <summary>For a process that is about to end: no file is begun or finished after this.</summary>
    public static void AbandonAll()
    {
        Gate.Enter();
        Unfinished.ToList().ForEach(file => file.Dispose());
    }

    /// <summary>Whether it would take that file's place. The file system itself is asked, which knows about mounts and letter case.</summary>
    public bool WouldReplace(string other) => File.Exists(FollowLinks(System.IO.Path.GetFullPath(other)) + ending);

    public FileStream Open() => new(Path, FileMode.Open, FileAccess.Write, FileShare.Delete);

    public void Finish(bool replaces)
    {
        using (var written = Open())
        {
            written.Flush(flushToDisk: true);
        }

        lock (Gate)
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(Path, File.GetUnixFileMode(target));
            }

            File.Move(Path, target, replaces);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Unfinished.Remove(this);
            File.Delete(Path);

            // SQLite keeps one beside a database that it is writing.
            File.Delete($"{Path}-journal");
        }
    }

    // .NET follows only a path's last link, and takes ".." in its target by the spelling. Here each ".." meets a folder that is resolved already.
    private static string FollowLinks(string path, int followed = 0)
    {
        if (System.IO.Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var folder = FollowLinks(parent, followed);
        var file = new FileInfo(System.IO.Path.Join(folder, System.IO.Path.GetFileName(path)));
        return file.LinkTarget is not { } link ? file.FullName
            : followed < MostLinks ? FollowLinks(System.IO.Path.Combine(folder, link), followed + 1)
            : throw new IOException($"The links at '{path}' go round in a circle.");
    }
}
