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

        Exit codes: 0 success, 1 bad input, 2 a property failed, 130 stopped by Ctrl-C.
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

        var words = new Words(root, args);
        var first = words.FirstBare;
        return args switch
        {
            ["--version"] => terminal.Print(Release.Version),
            _ when words.DescribeMissingValue() is { } missing => terminal.Refuse(missing),
            _ when args.Any(Words.AsksForHelp) => ShowHelp(root, args, terminal),
            _ when first >= 0 => await RunCommandAsync(root, words.StartingAt(first), terminal),
            _ when words.FirstOption is { } option => terminal.Refuse($"{option} is for a command, and none is named. See: matching-service --help"),
            _ => await ServiceCommands.ServeAsync(args, terminal),
        };
    }

    private static async Task<int> RunCommandAsync(Command root, string[] args, Terminal terminal)
    {
        if (!root.Subcommands.Any(command => command.Name == args[0]))
        {
            return terminal.Refuse($"'{args[0]}' is not a command. See: matching-service --help");
        }

        var parsed = Parse(root, args);
        if (parsed.Errors is [var error, ..])
        {
            return terminal.Refuse($"{error.Message} See: matching-service {args[0]} --help");
        }

        using var interruption = new Interruption(terminal);
        return await parsed.InvokeAsync(new InvocationConfiguration { Error = terminal.Error, ProcessTerminationTimeout = null });
    }

    private static int ShowHelp(Command root, string[] args, Terminal terminal)
    {
        using var help = new StringWriter();
        Parse(root, args).Invoke(new InvocationConfiguration { Output = help, Error = terminal.Error });
        return terminal.Print(help.ToString().TrimEnd().Split(Environment.NewLine));
    }

    // A seed or an id may start with @.
    private static ParseResult Parse(Command root, string[] args) => root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
}
