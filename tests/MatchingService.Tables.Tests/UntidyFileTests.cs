using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Tables.Tests;

public class UntidyFileTests
{
    private static readonly Dictionary<string, Func<string, byte[]>> Variants = new()
    {
        ["byte-order mark"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16 with tabs"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.Replace(',', '\t'))],
        ["UTF-16 with no mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["semicolons and decimal commas"] = text =>
            Utf8(Regex.Replace(EachCell(text, ";", cell => cell.Contains(';') ? $"\"{cell}\"" : cell), @"(\d)\.(\d)", "$1,$2")),
        ["sep line"] = text => Utf8("sep=|\n" + text.Replace(',', '|')),
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR and no last line end"] = text => Utf8(text.Replace('\n', '\r').TrimEnd()),
        ["title"] = text => Utf8("Spring term placements 2027\n\n" + text),
        ["padded title and note"] = text => Utf8("\"Placements, spring term\",,,\nExported: 12 January 2027,,,\n" + text),
        ["empty rows"] = text => Utf8("\n" + text.Replace("\n", "\n,,\n\n")),
        ["empty columns"] = text => Utf8(EachCell(text, ",", cell => $",{cell},")),
        ["stray spaces"] = text => Utf8(EachCell(text, ",", cell => cell.StartsWith('"') ? $" {cell} " : $" \u00A0{cell}\u200B ")),
        ["quoted cells"] = text => Utf8(EachCell(text, ", ", cell => cell.StartsWith('"') ? cell : $"\"{cell}\"")),
        ["upper case"] = text => Utf8(text.ToUpperInvariant()),
        ["lower case"] = text => Utf8(text.ToLowerInvariant()),
        ["decomposed"] = text => Utf8(text.Normalize(NormalizationForm.FormD)),
        ["1.0 for 1"] = text => Utf8(EachCell(text, ",", cell => int.TryParse(cell, out _) ? $"{cell}.0" : cell)),
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    private static IEnumerable<(string Fields, Upload[] Uploads)> SampleImports =>
        [
            .. ClassSamples.Select(sample => (sample.Field, new[] { Sample("participants", sample.File), Sample("teams", "teams.csv") })),
            (
                "",
                [
                    Sample("participants", "long-table.csv"),
                    Sample("teams", "common-ranking.csv"),
                    Sample("quotas", "quotas.csv"),
                    Sample("allocation", "allocation.csv"),
                ]
            ),
        ];

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void An_untidy_file_gives_what_the_clean_one_gives(string variant)
    {
        // A file that declares an id also decides how it is spelt.
        static string Outcome(ImportResult data) =>
            $"{ParticipantsOf(data)}\n{TeamsOf(data)}\n{string.Join(' ', data.Instance.Allocation ?? new Dictionary<string, string>())}"
                .Normalize()
                .ToLowerInvariant()
                .Replace("@example.org", "");
        foreach (var (fields, clean) in SampleImports)
        {
            foreach (var changed in clean)
            {
                var untidy = changed with { Bytes = Variants[variant](Encoding.UTF8.GetString(changed.Bytes)) };
                var outcome = "";
                var error = Record.Exception(() => outcome = Outcome(Read(fields, [.. clean.Select(upload => upload == changed ? untidy : upload)])));

                Assert.True(outcome == Outcome(Read(fields, clean)), $"{changed.Name}: {error?.Message}{outcome}");
            }
        }
    }

    [Fact]
    public void A_mutated_text_file_gives_a_valid_instance_or_a_clear_error()
    {
        string[] pieces =
        [
            ",",
            ";",
            "\t",
            "\n",
            "\"",
            "=",
            "[",
            "]",
            "(",
            ")",
            " - ",
            "0",
            "1",
            "-",
            "1e999",
            "9999999999",
            "\0",
            "\uFFFE",
            "\u0301",
            "rank",
            "quota",
            "student",
            "team",
            "",
        ];
        var random = new Random(1);
        (string Fields, Upload[] Uploads)[] imports = [.. SampleImports, ("", [Sample("workbook", "glasgow.txt")])];
        var outcomes = Enumerable
            .Range(0, 12_000)
            .Select(_ =>
            {
                var (fields, uploads) = imports[random.Next(imports.Length)];
                uploads = uploads[..random.Next(1, uploads.Length + 1)];
                var which = random.Next(uploads.Length);
                var text = Encoding.UTF8.GetString(uploads[which].Bytes);
                for (var changes = random.Next(1, 4); changes > 0; changes--)
                {
                    var at = random.Next(text.Length + 1);
                    text = text.Remove(at, Math.Min(text.Length - at, random.Next(8) == 0 ? random.Next(400) : random.Next(3)))
                        .Insert(at, pieces[random.Next(pieces.Length)]);
                }

                uploads[which] = uploads[which] with { Bytes = Utf8(text) };
                var layout =
                    random.Next(4) > 0
                        ? ""
                        : $" {(which == 0 ? "participant" : "team")}Layout={Layout.Labels.Keys.ElementAt(random.Next(Layout.Labels.Count))}";
                return Imports(fields + layout, uploads, text);
            })
            .ToList();

        Assert.InRange(outcomes.Count(imported => imported), 1_000, 11_000);
    }

    [LongFact]
    public void So_does_a_mutated_workbook()
    {
        var random = new Random(2);
        byte[][] workbooks =
        [
            Sample("workbook", "workbook.xlsx").Bytes,
            File.ReadAllBytes("Fixtures/workbook.xls"),
            File.ReadAllBytes("Fixtures/workbook.ods"),
        ];
        byte[] Scramble(byte[] bytes)
        {
            bytes = [.. bytes];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            return random.Next(20) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
        }

        var outcomes = Enumerable
            .Range(0, 2_500)
            .Select(round =>
                Imports(
                    "",
                    [
                        new Upload(
                            "workbook",
                            "book",
                            round % 5 < 3 ? Scramble(workbooks[round % 5]) : WithOnePartChanged(workbooks[round % 5 == 3 ? 0 : 2], random, Scramble)
                        ),
                    ],
                    $"round {round}"
                )
            )
            .ToList();

        Assert.InRange(outcomes.Count(imported => imported), 160, 2_300);
    }

    private static byte[] WithOnePartChanged(byte[] zipped, Random random, Func<byte[], byte[]> change)
    {
        using var bytes = new MemoryStream();
        bytes.Write(zipped);
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        using (var part = random.GetItems(zip.Entries.Where(entry => entry.Length > 0).ToArray(), 1)[0].Open())
        {
            var content = new byte[part.Length];
            part.ReadExactly(content);
            part.SetLength(0);
            part.Write(change(content));
        }

        return bytes.ToArray();
    }

    private static bool Imports(string fields, Upload[] uploads, string what)
    {
        try
        {
            var data = Read(fields, uploads);
            Instance.Create(data.Instance.Teams, data.Instance.Participants);
            return true;
        }
        catch (ImportException refusal)
        {
            Assert.All(refusal.Faults.Faults, fault => Assert.DoesNotMatch(@"System\.|Exception", fault.Message));
            return false;
        }
        catch (ImportLimitException)
        {
            // A damaged archive may declare any size.
            return false;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException($"With \"{fields}\" and {uploads.Length} files, this crashed:\n{what}", crash);
        }
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string EachCell(string text, string delimiter, Func<string, string> change) =>
        string.Concat(text.TrimEnd('\n').Split('\n').Select(line => string.Join(delimiter, line.Split(',').Select(change)) + "\n"));
}
