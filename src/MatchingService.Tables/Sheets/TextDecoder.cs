using System.Text;
using System.Text.Unicode;
using MatchingService.Core;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>The one place where an uploaded file's bytes become text, with every line ending as \n.</summary>
internal static class TextDecoder
{
    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The encoding with this name, or null. ExcelDataReader also depends on the code pages that this class registers.</summary>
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

    public static (string Text, string Encoding) Decode(Upload file, Encoding? legacy, ImportLog log)
    {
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
            log.Warn(
                "encoding-assumed",
                "Files that are not UTF-8, and were read as Windows-1252",
                "If letters look wrong, save as \"CSV UTF-8\", or name the code page in the field \"encoding\".",
                Wording.Quote(file.Name));
        }

        return (text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), encoding.WebName);
    }

    // Without a mark, UTF-16 shows in the zero bytes beside its delimiters and line ends.
    private static string? MarkedEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => "utf-8",
        [0xFF, 0xFE, 0, 0, ..] => "utf-32",
        [0xFF, 0xFE, ..] => "utf-16",
        [0xFE, 0xFF, ..] => "utf-16BE",
        _ when bytes.TrimEnd((byte)0).IndexOf((byte)0) is var zero and >= 0 && bytes.Length % 2 == 0 => zero % 2 == 1 ? "utf-16" : "utf-16BE",
        _ => null,
    };
}
