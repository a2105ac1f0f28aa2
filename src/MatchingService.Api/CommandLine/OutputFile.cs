using System.Text.Json;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using MatchingService.Tables.Export;
using static System.IO.Path;

namespace MatchingService.Api.CommandLine;

/// <summary>A file to write. Its name is checked before any work is done.</summary>
internal sealed class OutputFile
{
    public static readonly string[] JsonOnly = [".json"];
    public static readonly string[] ForAllocations = [".xlsx", ".csv", ".json"];

    private static readonly JsonSerializerOptions Indented = new(ApiJson.Options) { WriteIndented = true };

    private readonly string format;

    public OutputFile(string path, string[] formats, IEnumerable<string> inputs)
    {
        (Path, format) = (path, GetExtension(path).ToLowerInvariant());
        var fault =
            !formats.Contains(format) ? $"has no known format. End its name in {Wording.List(formats, "or")}."
            : inputs.Any(input => input.Length > 0 && GetFullPath(input) == GetFullPath(path))
                ? "is also read, and would be lost. Choose another name."
            : !Directory.Exists(GetDirectoryName(GetFullPath(path))) ? "is in a folder that does not exist. Make that first."
            : null;
        if (fault is not null)
        {
            throw BadInput.At(BadInput.Root, $"The file to write, '{path}', {fault}");
        }
    }

    public string Path { get; }

    public char Delimiter { get; init; }

    public void WriteToEdit(object value) => File.WriteAllText(Path, JsonSerializer.Serialize(value, Indented) + "\n");

    /// <summary>It gets its name only when it is whole, so that half a result is never taken for all of it.</summary>
    public async Task WriteAsync(object value, CancellationToken cancellation)
    {
        var partial = $"{Path}.{GetRandomFileName()}";
        try
        {
            await using (var file = File.Create(partial))
            {
                await (
                    (format, value) switch
                    {
                        (".xlsx", MatchingResult result) => WorkbookWriter.WriteAsync(ResultTables.Of(result), file, cancellation),
                        (".csv", MatchingResult result) => CsvWriter.WriteAsync(ResultTables.Of(result).First(), file, Delimiter, cancellation),
                        _ => JsonSerializer.SerializeAsync(file, value, ApiJson.Options, cancellation),
                    }
                );
            }

            File.Move(partial, Path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
