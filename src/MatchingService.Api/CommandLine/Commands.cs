using System.CommandLine;
using System.CommandLine.Help;
using MatchingService.Api.Hosting;

namespace MatchingService.Api.CommandLine;

/// <summary>The command line. With no command it starts the service.</summary>
internal static class Commands
{
    private const string Description = """
        Places participants in teams from both sides' preferences, and certifies the result.

        With no command it starts the service, by default on http://localhost:5080. Common settings
        (in the environment, write __ for : as in Storage__Directory; all are in docs/operations.md):
          --urls=URL                   Where to listen. Beyond loopback it needs credentials
          --Storage:Directory=FOLDER   Where the embedded database is kept
          --Storage:Postgres=STRING    A connection string; selects PostgreSQL
          --Auth:ApiKeys:OWNER=HASH    Admits the key with this SHA-256, sent as X-Api-Key

        Exit codes: 0 success, 1 bad input, 2 a property failed.
        """;

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new Command("matching-service", Description)
        {
            new HelpOption(),
            new Option<bool>("--version") { Description = "Show the version" },
        };
        foreach (var command in MatchCommands.All(terminal).Concat(ServiceCommands.All(terminal)))
        {
            root.Add(command);
        }

        // A seed or an id may start with @.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return args switch
        {
            ["--version"] => terminal.Print(Release.Version),
            _ when args.Any(arg => arg is "--help" or "-h" or "-?") => await Invoke(),
            [] => await ServiceCommands.ServeAsync(args, terminal),
            [var first, ..] when IsSetting(first) => await ServiceCommands.ServeAsync(args, terminal),
            _ when parsed.CommandResult.Command == root => terminal.Refuse($"'{args[0]}' is not a command. See: matching-service --help"),
            _ when parsed.Errors is [var error, ..] => terminal.Refuse($"{error.Message} See: matching-service {args[0]} --help"),
            _ => await Invoke(),
        };

        Task<int> Invoke() => parsed.InvokeAsync(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
    }

    private static bool IsSetting(string word) => word.StartsWith("--", StringComparison.Ordinal) || word.Contains('=', StringComparison.Ordinal);
}
