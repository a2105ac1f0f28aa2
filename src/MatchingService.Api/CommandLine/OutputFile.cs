using System.Text.Json;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using MatchingService.Tables.Export;
using static System.IO.Path;

namespace MatchingService.Api.CommandLine;

/// <summary>A file to write. It is checked before any work is done.</summary>
internal sealed class OutputFile
{
    public static readonly string[] JsonOnly = [".json"];
    public static readonly string[] ForTables = [".xlsx", ".csv"];
    public static readonly string[] ForAllocations = [".xlsx", ".csv", ".json"];

    private static readonly JsonSerializerOptions Indented = new(ApiJson.Options) { WriteIndented = true };

    private readonly string format;

    /// <param name="path">As it was given.</param>
    /// <param name="formats">The endings that it may have.</param>
    /// <param name="others">The other files that the command reads or writes.</param>
    public OutputFile(string path, string[] formats, IEnumerable<string> others)
    {
        (Path, format) = (path, GetExtension(path).ToLowerInvariant());
        var fault = formats.Contains(format) ? FindFault(others) : $"has no known format. End its name in {Wording.List(formats, "or")}.";
        if (fault is not null)
        {
            throw BadInput.At(BadInput.Root, $"The file to write, '{path}', {fault}");
        }
    }

    public string Path { get; }

    public char Delimiter { get; init; }

    public void WriteToEdit(object value)
    {
        using var partial = new PartialFile(Path);
        File.WriteAllText(partial.Path, JsonSerializer.Serialize(value, Indented) + "\n");
        partial.Finish(replaces: true);
    }

    /// <summary>Returns what Excel cannot show of it.</summary>
    public async Task<string[]> WriteAsync(object value)
    {
        using var partial = new PartialFile(Path);
        string[] warnings;
        await using (var file = partial.Open())
        {
            warnings = await WriteAsync(value, file);
        }

        partial.Finish(replaces: true);
        return warnings;
    }

    public async Task<string[]> WriteAsync(object value, Stream file)
    {
        if (format != ".json")
        {
            var tables = value is MatchingResult result ? ResultTables.Of(result) : [(ExportTable)value];
            return await new ExportFile(tables, format == ".xlsx", Delimiter).WriteAsync(file, CancellationToken.None);
        }

        await (value is byte[] json ? file.WriteAsync(json).AsTask() : JsonSerializer.SerializeAsync(file, value, ApiJson.Options));
        return [];
    }

    private string? FindFault(IEnumerable<string> others)
    {
        if (Directory.Exists(Path))
        {
            return "is a folder. Choose another name.";
        }

        try
        {
            using var trial = new PartialFile(Path);
            return others.FirstOrDefault(other => other.Length > 0 && trial.WouldReplace(other)) is { } same
                ? $"is the same file as '{same}', which would be lost. Choose another name."
                : null;
        }
        catch (DirectoryNotFoundException)
        {
            return "is in a folder that does not exist. Make that first.";
        }
        catch (UnauthorizedAccessException)
        {
            return "is in a folder that you may not write to. Choose another.";
        }
    }
}
