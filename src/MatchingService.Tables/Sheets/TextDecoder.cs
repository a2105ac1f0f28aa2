using System.Text;
using System.Text.Unicode;
using MatchingService.Core;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>The one place where an uploaded file's bytes become text, with every line ending as \n.</summary>
internal static class TextDecoder
{
    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The encoding with this name, or null.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static (string Text, string Encoding) Decode(Upload file, Encoding? legacy, ImportBudget budget, ImportLog log)
    {
        // The text, and the copies that changing its line ends and quotes make.
        budget.Charge(6L * file.Bytes.Length);
        var marked = MarkedEncoding(file.Bytes);
        var encoding = marked is not null ? Find(marked)! : legacy ?? Find(Utf8.IsValid(file.Bytes) ? "utf-8" : "windows-1252")!;
        string text;
        try
        {
            // Old programs end a file with Ctrl-Z, and some pad it with zeros.
            text = encoding.GetString(file.Bytes).TrimStart('\uFEFF').TrimEnd('\0', '\x1A');
        }
        catch (DecoderFallbackException)
        {
            throw log.Stop(file, $"It is not valid {encoding.WebName} text. Save it as \"CSV UTF-8\" or as xlsx.");
        }

        if (text.Contains('\0', StringComparison.Ordinal) || text.StartsWith("%PDF", StringComparison.Ordinal))
        {
            throw log.Stop(file, "It is not a spreadsheet or a text file. Save it as CSV or xlsx.");
        }

        if (marked is null && legacy is null && encoding.CodePage == 1252)
        {
            // Real Windows-1252 hardly ever forms UTF-8 by chance, so this is a UTF-8 file with something pasted in.
            var asUtf8 = Encoding.UTF8.GetString(file.Bytes);
            if (asUtf8.Count(letter => letter is > '\x7F' and not '\uFFFD') > asUtf8.AsSpan().Count('\uFFFD'))
            {
                var line = asUtf8.AsSpan(0, asUtf8.IndexOf('\uFFFD', StringComparison.Ordinal)).Count('\n') + 1;
                throw log.Stop(
                    file,
                    $"It is UTF-8, but line {line} has a character in another encoding. Type that again, or name the file's code page in the field \"encoding\"."
                );
            }

            log.Warn(
                "encoding-assumed",
                "Files that are not UTF-8, and were read as Windows-1252",
                "If letters look wrong, save as \"CSV UTF-8\", or name the code page in the field \"encoding\".",
                Wording.Quote(file.Name)
            );
        }

        return (
            text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'),
            encoding.WebName
        );
    }

    // Without a mark, UTF-16 shows in the zero byte beside its first line end.
    private static string? MarkedEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            [0xFF, 0xFE, 0, 0, ..] => "utf-32",
            [0xFF, 0xFE, ..] => "utf-16",
            [0xFE, 0xFF, ..] => "utf-16BE",
            _ when bytes.Length % 2 == 0 && bytes.IndexOfAny("\r\n"u8) is var end and >= 0 && bytes[end ^ 1] == 0 => end % 2 == 0
                ? "utf-16"
                : "utf-16BE",
            _ => null,
        };
}
