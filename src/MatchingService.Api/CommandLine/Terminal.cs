using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MatchingService.Api.Hosting;

namespace MatchingService.Api.CommandLine;

/// <summary>Results go to standard output. Warnings, progress and faults go to standard error.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error. Text for people is in its encoding on both.</param>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error)
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int PropertyFailed = 2;

    /// <summary>Whether a person reads the output, and not a file or a program.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Whether a person sees standard error, and can type an answer.</summary>
    public bool CanAsk { get; init; }

    public static Terminal OfProcess() =>
        new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.Error)
        {
            IsWatched = !Console.IsOutputRedirected,
            CanAsk = !Console.IsInputRedirected && !Console.IsErrorRedirected,
        };

    /// <summary>Empty at the end of the input. It reads no further than the line, so that what is typed ahead is kept.</summary>
    public string ReadLine()
    {
        var line = new List<byte>();
        while (Input.ReadByte() is var next and not (-1 or '\n'))
        {
            line.Add((byte)next);
        }

        return Error.Encoding.GetString([.. line]);
    }

    public int Print(params IEnumerable<string> lines) =>
        ToOutput(() =>
        {
            foreach (var line in lines)
            {
                Output.Write(Error.Encoding.GetBytes(Shown(line) + Environment.NewLine));
            }
        });

    /// <summary>In UTF-8, whatever the console's encoding. On a screen, all beyond ASCII is escaped.</summary>
    public int PrintJson(object value) =>
        ToOutput(() =>
        {
            JsonSerializer.Serialize(Output, value, IsWatched ? new(ApiJson.Options) { Encoder = JavaScriptEncoder.Default } : ApiJson.Options);
            Output.Write(Encoding.UTF8.GetBytes(Environment.NewLine));
        });

    public void Tell(params IEnumerable<string> lines)
    {
        try
        {
            foreach (var line in lines)
            {
                Error.WriteLine(Shown(line));
            }
        }
        catch (IOException)
        {
            // There is nowhere left to say so. The exit code still tells the outcome.
        }
    }

    public int Refuse(params IEnumerable<string> lines)
    {
        Tell(lines);
        return BadInput;
    }

    private int ToOutput(Action write)
    {
        try
        {
            write();
            return Success;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Refuse($"Standard output cannot be written: {error.GetBaseException().Message}. Send it somewhere that has room.");
        }
    }

    // A name must not forge a line, steer the terminal or turn the text around. Nor may two names become the same question marks.
    private string Shown(string line) =>
        string.Concat(
            line.EnumerateRunes()
                .Select(letter =>
                    letter.Value switch
                    {
                        _ when Rune.IsControl(letter) => " ",
                        0x061C or 0x200E or 0x200F or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) => Escaped(letter),
                        _ when letter.IsAscii || Error.Encoding.GetString(Error.Encoding.GetBytes($"{letter}")) == $"{letter}" => $"{letter}",
                        _ => Escaped(letter),
                    }
                )
        );

    private static string Escaped(Rune letter) => string.Concat(letter.ToString().Select(unit => $"\\u{(int)unit:X4}"));
}
