using System.Diagnostics;

namespace MatchingService.Api.Tests.Processes;

/// <summary>What only a real process shows of the command line: signals, encodings and redirections.</summary>
public sealed class ShellTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-commands-");

    public void Dispose() => folder.Delete(recursive: true);

    [UnixFact]
    public async Task No_name_is_lost_in_a_narrow_encoding()
    {
        File.WriteAllText(
            $"{folder}/r.json",
            """{"teams": [{"id": "t"}], "participants": [{"id": "李"}, {"id": "王"}], "options": {"explain": ["李"]}}"""
        );

        var json = await RunAsync("LC_ALL=en_US.ISO-8859-1 matching solve - --json < r.json 2> /dev/null");
        var text = await RunAsync("LC_ALL=en_US.ISO-8859-1 matching solve r.json");

        Assert.Equal("王", (string)JsonNode.Parse(json.Output)["assignments"][1]["participant"]);
        Assert.Contains(@"To '\u674E'", text.Output);
    }

    [LinuxFact]
    public async Task What_cannot_be_written_is_said_in_a_sentence()
    {
        File.Copy(Repository.PathOf("samples/quotas.json"), $"{folder}/r.json");
        (string Line, string Advice)[] cases =
        [
            ("solve - --output r.json < r.json", "would be lost"),
            ("solve r.json > /dev/full", "Standard output"),
            ("solve r.json --json > /dev/full", "Standard output"),
        ];
        foreach (var (line, advice) in cases)
        {
            var (code, output) = await RunAsync($"matching {line}");

            Assert.Equal(1, code);
            Assert.Contains(advice, output);
            Assert.DoesNotContain("   at ", output);
        }
    }

    [UnixFact]
    public async Task A_signal_is_named_and_leaves_the_old_output_as_it_was()
    {
        // Its explanations would fill gigabytes, so it is still writing when the signal comes.
        var request = JsonNode.Parse(SyntheticMarket.Write(3_000, _ => (1, []), 20_000, _ => null));
        request["options"] = new JsonObject { ["explain"] = new JsonArray([.. Enumerable.Range(0, 3_000).Select(person => (JsonNode)$"p{person}")]) };
        File.WriteAllText($"{folder}/r.json", request.ToJsonString());
        File.WriteAllText($"{folder}/out.json", "old");
        foreach (var (signal, name, code) in new[] { ("INT", "Ctrl-C", 130), ("HUP", "SIGHUP", 129), ("TERM", "SIGTERM", 143) })
        {
            var stopped = await StopWhileWritingAsync(signal, "solve", $"{folder}/r.json", "--output", $"{folder}/out.json");

            Assert.Equal(code, stopped.Code);
            Assert.Contains($"Stopped by {name}", stopped.Error);
            Assert.Equal(["out.json", "r.json"], folder.GetFiles().Select(file => file.Name).Order());
            Assert.Equal("old", File.ReadAllText($"{folder}/out.json"));
        }
    }

    [UnixFact]
    public async Task An_interrupted_backup_leaves_no_file()
    {
        var data = folder.CreateSubdirectory("data");
        using (var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={data}/runs.db;Pooling=false"))
        {
            database.Open();
            using var fill = database.CreateCommand();
            fill.CommandText = "CREATE TABLE Runs AS WITH n(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM n LIMIT 400) SELECT zeroblob(1000000) FROM n";
            fill.ExecuteNonQuery();
        }

        var stopped = await StopWhileWritingAsync("TERM", $"--Storage:Directory={data}", "backup", $"{folder}/copy.db");

        Assert.Equal((143, 0), (stopped.Code, folder.GetFiles().Length));
    }

    private async Task<(int Code, string Error)> StopWhileWritingAsync(string signal, params string[] args)
    {
        // A test runner may have been started with these signals ignored, which its children would inherit.
        string[] withSignals = OperatingSystem.IsLinux() ? ["--default-signal=INT,HUP"] : [];
        using var process = Process.Start(
            new ProcessStartInfo("env", [.. withSignals, "dotnet", ServiceProcess.ThisBuild.FullName, .. args]) { RedirectStandardError = true }
        );
        await Calls.Until(() =>
            Task.FromResult(process.HasExited || folder.GetFiles("*.partial").Any(file => file is { Exists: true, Length: > 0 }))
        );
        await Shell.ExpectAsync("sh", "-c", $"kill -{signal} {process.Id}");
        var error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, error);
    }

    private Task<(int Code, string Output)> RunAsync(string line) =>
        Shell.RunAsync("sh", "-c", $"cd '{folder}'; {line.Replace("matching ", $"dotnet '{ServiceProcess.ThisBuild}' ")}");
}
