namespace MatchingService.Api.Hosting;

/// <summary>The synthetic requests of samples/, which are built into the program.</summary>
internal static class Samples
{
    public static byte[] Read(string name)
    {
        using var sample = typeof(Samples).Assembly.GetManifestResourceStream($"{name}.json")!;
        var bytes = new byte[sample.Length];
        sample.ReadExactly(bytes);
        return bytes;
    }
}
