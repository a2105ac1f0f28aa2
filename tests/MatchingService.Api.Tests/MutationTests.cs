using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests;

/// <summary>Valid input, damaged at random, is answered or refused. It never gets a 5xx, and never hangs.</summary>
public class MutationTests(TestService service) : IClassFixture<TestService>
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("MATCHING_TEST_MUTATIONS") ?? "600", null);

    private static readonly string[] Awkward =
    [
        "",
        " ",
        "0",
        "-1",
        "1e999",
        "2147483647",
        "2147483648",
        "0.5",
        "null",
        "true",
        "[]",
        "{}",
        "[[]]",
        "[null]",
        "\"\"",
        "\"",
        "\\",
        "\\ud800",
        "\\ufffe",
        ",",
        ";",
        "=",
        ">",
        "\t",
        "\n",
        "\r",
        "(",
        ")",
        "[",
        "]",
        "\0",
        "\uFFFE",
        "\u200B",
        "١",
        "🌱",
        "A1048577",
        "ZZZZZZ1",
        "quota",
        "rank",
        "total",
        "#N/A",
    ];

    [Fact]
    public Task JSON() =>
        MutateAsync(
            1,
            [.. Directory.GetFiles(Repository.PathOf("samples"), "*.json").Where(file => new FileInfo(file).Length < 12_000)],
            (random, file) =>
            {
                var route = file.Contains("verification") ? "verifications" : random.GetItems(["matchings", "comparisons", "validations"], 1)[0];
                var bytes = Mutate(random, File.ReadAllBytes(file));
                return (service.Client.Post(route, bytes), bytes);
            }
        );

    [Fact]
    public Task Text_files() =>
        MutateAsync(
            2,
            [.. Directory.GetFiles(Repository.PathOf("samples/spreadsheets")).Where(file => !file.EndsWith("xlsx", StringComparison.Ordinal))],
            (random, file) =>
                Import(
                    random,
                    random.GetItems(["participants", "participants", "teams", "quotas", "allocation"], 1)[0],
                    Mutate(random, File.ReadAllBytes(file))
                )
        );

    [Fact]
    public Task Workbooks() =>
        MutateAsync(3, [Repository.PathOf("samples/spreadsheets/workbook.xlsx")], (random, file) =>
            Import(random, "workbook", random.Next(5) == 0 ? Mutate(random, File.ReadAllBytes(file)) : MutatePart(random, File.ReadAllBytes(file)))
        );

    private static async Task MutateAsync(int seed, string[] files, Func<Random, string, (Task<Answer> Call, byte[] Sent)> send)
    {
        var random = new Random(seed);
        Array.Sort(files, StringComparer.Ordinal);
        var statuses = new HashSet<HttpStatusCode>();
        for (var round = 0; round < Rounds; round++)
        {
            var (call, sent) = send(random, files[round % files.Length]);

            // The deadline only turns a hang into a failure.
            var answer = await call.WaitAsync(TimeSpan.FromMinutes(1));
            Assert.True(
                answer.Status is HttpStatusCode.OK or HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge,
                $"Round {round} got {answer.Status} for: {Convert.ToBase64String(sent)}"
            );
            statuses.Add(answer.Status);
        }

        Assert.Superset(new HashSet<HttpStatusCode> { HttpStatusCode.OK, HttpStatusCode.BadRequest }, statuses);
    }

    private static byte[] Mutate(Random random, byte[] bytes)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var words = Regex.Matches(Encoding.Latin1.GetString(bytes), @"""[^""\n]*""|[\w.]+|[^\w\s]|\n");
            var (at, length) =
                words.Count == 0 || random.Next(6) == 0 ? (random.Next(bytes.Length), 1)
                : words[random.Next(words.Count)] is var word ? (word.Index, word.Length)
                : default;
            byte[] replacement = random.Next(8) switch
            {
                0 => [(byte)random.Next(256)],
                1 => bytes[at..Math.Min(bytes.Length, at + random.Next(200))],
                2 or 3 or 4 when words.Count > 0 => Encoding.Latin1.GetBytes(words[random.Next(words.Count)].Value),
                5 => Encoding.UTF8.GetBytes($"\"{Awkward[random.Next(Awkward.Length)]}\""),
                _ => Encoding.UTF8.GetBytes(Awkward[random.Next(Awkward.Length)]),
            };
            bytes = random.Next(40) == 0 ? bytes[..at] : [.. bytes[..at], .. replacement, .. bytes[(at + length)..]];
        }

        return bytes;
    }

    private static byte[] MutatePart(Random random, byte[] workbook)
    {
        using var file = new MemoryStream();
        file.Write(workbook);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = zip.Entries[random.Next(zip.Entries.Count)].Open();
            var contents = new byte[part.Length];
            part.ReadExactly(contents);
            part.SetLength(0);
            part.Write(Mutate(random, contents));
        }

        return file.ToArray();
    }

    private (Task<Answer>, byte[]) Import(Random random, string field, byte[] bytes)
    {
        var form = SpreadsheetTests.Form(field is "participants" or "workbook" ? [] : ["participants=@choice-columns.csv"]);
        form.Add(new ByteArrayContent(bytes), field, "damaged");
        form.Add(new StringContent(random.GetItems(["", "ranks", "scores"], 1)[0]), "participantCells");
        return (service.Client.Call(HttpMethod.Post, "imports", form), bytes);
    }
}
