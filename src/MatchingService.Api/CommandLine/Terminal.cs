using System.Text.Json;
using MatchingService.Api.Hosting;

namespace MatchingService.Api.CommandLine;

/// <summary>Results go to standard output. Warnings, progress and faults go to standard error.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error)
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int PropertyFailed = 2;

    public int Print(params IEnumerable<string> lines)
    {
        Write(Output, lines);
        return Success;
    }

    public int PrintJson(object value)
    {
        Output.WriteLine(JsonSerializer.Serialize(value, ApiJson.Options));
        return Success;
    }

    public void Tell(params IEnumerable<string> lines) => Write(Error, lines);

    public int Refuse(params IEnumerable<string> lines)
    {
        Tell(lines);
        return BadInput;
    }

    // A name with a line break or an escape sequence in it must not forge a line, nor steer the terminal.
    private static void Write(TextWriter writer, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            writer.WriteLine(string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        }
    }
}
