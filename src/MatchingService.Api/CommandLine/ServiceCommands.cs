using System.CommandLine;
using MatchingService.Api.Hosting;
using MatchingService.Api.Security;
using MatchingService.Api.Storage;
using MatchingService.Core;

namespace MatchingService.Api.CommandLine;

/// <summary>The operator's commands.</summary>
internal static class ServiceCommands
{
    public static IEnumerable<Command> All(Terminal terminal)
    {
        var owner = new Argument<string>("owner") { Description = "Letters and digits", Arity = ArgumentArity.ZeroOrOne };
        var newKey = new Command("new-key", "Make an API key, and print the setting that admits it") { owner };
        newKey.SetAction(given =>
            given.GetValue(owner) is { Length: > 0 } name && name.All(char.IsAsciiLetterOrDigit)
                ? terminal.Print(DescribeNewKey(name))
                : terminal.Refuse("Name the key's owner in letters and digits, as in: matching-service new-key admissions")
        );

        var url = new Argument<string>("url") { DefaultValueFactory = _ => WebSetup.DefaultAddress };
        var health = new Command("health", "Exit with 0 if the service there is ready, else with 1") { url };
        health.SetAction((given, cancellation) => CheckHealthAsync(given.GetRequiredValue(url), terminal, cancellation));

        var file = new Argument<string>("file") { Description = "The file to write", Arity = ArgumentArity.ZeroOrOne };
        var settings = new Argument<string[]>("settings") { Description = "Such as --Storage:Directory=FOLDER" };
        var backup = new Command("backup", "Copy the embedded database, also while the service runs") { file, settings };
        backup.SetAction(given =>
        {
            const string Example = "as in: matching-service backup runs-backup.db --Storage:Directory=/data";
            var args = given.GetValue(settings) ?? [];
            var stray = new Words(backup, args).FirstBare;
            return given.GetValue(file) is not ([not '-', ..] and var path) ? terminal.Refuse($"Name the file to write first, {Example}")
                : stray >= 0 && !args[stray].Contains(':', StringComparison.Ordinal)
                    ? terminal.Refuse($"{Wording.Quote(args[stray])} is not a setting. Name one file, {Example}")
                : BackUp(path, args, terminal);
        });
        return [newKey, health, backup];
    }

    public static async Task<int> ServeAsync(string[] args, Terminal terminal)
    {
        try
        {
            await ServiceHost.Build(args).RunAsync();
            return Terminal.Success;
        }
        catch (StartupException refusal)
        {
            return terminal.Refuse(refusal.Message);
        }
        catch (IOException taken) when (taken.InnerException is Microsoft.AspNetCore.Connections.AddressInUseException)
        {
            return terminal.Refuse($"{taken.Message} Choose another, as in --urls=http://localhost:5081");
        }
    }

    private static int BackUp(string file, string[] args, Terminal terminal)
    {
        try
        {
            var runs = Backup.Write(ServiceHost.CreateBuilder(args).AddSettings<StorageSettings>(StorageSettings.Section), Path.GetFullPath(file));
            return terminal.Print($"{file} holds {Wording.Count(runs, "run")}. To restore it, copy it into an empty folder as runs.db.");
        }
        catch (StartupException refusal)
        {
            return terminal.Refuse(refusal.Message);
        }
    }

    private static string[] DescribeNewKey(string owner)
    {
        var key = ApiKeyHandler.NewKey();
        return
        [
            $"The key, for the client to send as {ApiKeyHandler.Header}. It is shown only now:",
            $"  {key}",
            "The setting, for the service's environment:",
            $"  Auth__ApiKeys__{owner}={Convert.ToHexStringLower(ApiKeyHandler.Hash(key))}",
        ];
    }

    // The container image has no curl.
    private static async Task<int> CheckHealthAsync(string url, Terminal terminal, CancellationToken cancellation)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(4) };
        try
        {
            return terminal.Print(await client.GetStringAsync(url.TrimEnd('/') + Health.ReadyPath, cancellation));
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or InvalidOperationException or NotSupportedException or UriFormatException)
        {
            return terminal.Refuse($"The service at {url} is not ready: {error.Message}");
        }
    }
}
