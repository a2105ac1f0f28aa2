using MatchingService.Api.Security;
using MatchingService.Api.Storage;
using MatchingService.Core;

namespace MatchingService.Api.Hosting;

/// <summary>The command line.</summary>
internal static class Commands
{
    private const string Help = """
        Places participants in teams from both sides' preferences, and certifies the result.

        Usage:
          matching-service [--SETTING=VALUE ...]   Start the service, by default on http://localhost:5080
          matching-service new-key OWNER           Make an API key, and print the setting that admits it
          matching-service health [URL]            Exit with 0 if the service there is ready, else with 1
          matching-service backup FILE [SETTINGS]  Copy the embedded database, also while the service runs
          matching-service --version
          matching-service --help

        Common settings (in the environment, write __ for : as in Storage__Directory):
          --urls=URL                   Where to listen. Beyond loopback it needs credentials
          --Storage:Directory=FOLDER   Where the embedded database is kept
          --Storage:Postgres=STRING    A connection string; selects PostgreSQL
          --Auth:ApiKeys:OWNER=HASH    Admits the key with this SHA-256, sent as X-Api-Key

        Every setting is in docs/operations.md.
        """;

    public static async Task<int> RunAsync(string[] args) =>
        args switch
        {
            _ when args.Any(arg => arg is "--help" or "-h" or "-?") => Print(Help),
            ["--version"] => Print(Release.Version),
            ["new-key", var owner] when owner.Length > 0 && owner.All(char.IsAsciiLetterOrDigit) => Print(DescribeNewKey(owner)),
            ["new-key", ..] => Refuse("Name the key's owner in letters and digits, as in: matching-service new-key admissions"),
            ["health"] => await CheckHealthAsync(WebSetup.DefaultAddress),
            ["health", var url] => await CheckHealthAsync(url),
            ["backup", var file, .. var settings] when !file.StartsWith('-') => BackUp(file, settings),
            ["backup", ..] => Refuse("Name the file to write, as in: matching-service backup runs-backup.db --Storage:Directory=/data"),
            [var word, ..] when !word.StartsWith("--", StringComparison.Ordinal) && !word.Contains('=', StringComparison.Ordinal) => Refuse(
                $"'{word}' is not a command. See: matching-service --help"
            ),
            _ => await ServeAsync(args),
        };

    private static async Task<int> ServeAsync(string[] args)
    {
        try
        {
            await ServiceHost.Build(args).RunAsync();
            return 0;
        }
        catch (StartupException refusal)
        {
            return Refuse(refusal.Message);
        }
        catch (IOException taken) when (taken.InnerException is Microsoft.AspNetCore.Connections.AddressInUseException)
        {
            return Refuse($"{taken.Message} Choose another, as in --urls=http://localhost:5081");
        }
    }

    private static int BackUp(string file, string[] args)
    {
        try
        {
            var runs = Backup.Write(ServiceHost.CreateBuilder(args).AddSettings<StorageSettings>(StorageSettings.Section), Path.GetFullPath(file));
            return Print($"{file} holds {Wording.Count(runs, "run")}. To restore it, copy it into an empty folder as runs.db.");
        }
        catch (StartupException refusal)
        {
            return Refuse(refusal.Message);
        }
    }

    private static string DescribeNewKey(string owner)
    {
        var key = ApiKeyHandler.NewKey();
        return $"""
            The key, for the client to send as {ApiKeyHandler.Header}. It is shown only now:
              {key}
            The setting, for the service's environment:
              Auth__ApiKeys__{owner}={Convert.ToHexStringLower(ApiKeyHandler.Hash(key))}
            """;
    }

    // The container image has no curl.
    private static async Task<int> CheckHealthAsync(string url)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(4) };
        try
        {
            return Print(await client.GetStringAsync(url.TrimEnd('/') + Health.ReadyPath));
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or InvalidOperationException or NotSupportedException or UriFormatException)
        {
            return Refuse($"The service at {url} is not ready: {error.Message}");
        }
    }

    private static int Print(string text)
    {
        Console.WriteLine(text);
        return 0;
    }

    private static int Refuse(string reason)
    {
        Console.Error.WriteLine(reason);
        return 1;
    }
}
