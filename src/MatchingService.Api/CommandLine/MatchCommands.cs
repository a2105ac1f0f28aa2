using System.CommandLine;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Core;
using MatchingService.Tables.Export;
using MatchingService.Tables.Import;

namespace MatchingService.Api.CommandLine;

/// <summary>The commands that work on files through the service's own pipeline, with no host and no database.</summary>
internal static class MatchCommands
{
    public static IEnumerable<Command> All(Terminal terminal)
    {
        var switches = new Switches();
        Command Define(string name, string description, Func<FileJob, Task<int>> run, params Option[] own)
        {
            var command = new Command(name, description) { switches.Source };
            Option[] options =
            [
                .. switches.Files.Values,
                .. own,
                switches.Output,
                switches.Json,
                switches.SaveMapping,
                switches.UseRules,
                switches.Strict,
                .. switches.Hints.Values,
            ];
            Array.ForEach(options, command.Add);
            command.SetAction((given, _) => RunAsync(run, given, switches, terminal));
            return command;
        }

        Command Needing(Command command)
        {
            var needed = command.Options.Intersect([switches.Result, switches.Output]).ToList();
            command.Options.Remove(switches.Files[Form.Allocation]);
            command.Validators.Add(given =>
                needed
                    .FindAll(option => given.GetResult(option) is null)
                    .ForEach(option => given.AddError($"{option.Name} is missing. {option.Description}."))
            );
            return command;
        }

        Command HandOut(string name, string description, Func<RoundTables, MatchingResult, ExportTable> choose)
        {
            var command = Needing(Define(name, description, job => new RoundJob(job).HandOutAsync(choose), switches.Result, switches.Semicolons));
            command.Options.Remove(switches.Json);
            return command;
        }

        var revise = Needing(
            Define(
                "revise",
                "Write the next round's request, and say who would move",
                job => new RoundJob(job).ReviseAsync(),
                [switches.Result, .. switches.Changes]
            )
        );
        revise.Validators.Add(given =>
        {
            if (switches.Changes.All(option => given.GetResult(option) is not { Implicit: false }))
            {
                given.AddError($"--revision is missing. {switches.Revision.Description}. Or give --replies, --unanswered or --offer-empty-seats.");
            }
        });

        Option[] forAllocations =
        [
            switches.Seed,
            switches.Mechanism,
            switches.Goal,
            switches.Effort,
            switches.Explain,
            switches.Require,
            switches.Semicolons,
        ];
        return
        [
            Define("solve", "Place the participants, and certify the result", job => job.SolveAsync(), forAllocations),
            Define("verify", "Judge an allocation made anywhere", job => job.VerifyAsync(), forAllocations),
            Define("compare", "Run several mechanisms, side by side", job => job.CompareAsync(), switches.Seed, switches.With),
            Define("import", "Turn spreadsheets into a JSON request", job => job.ImportAsync(), switches.Mechanism),
            revise,
            HandOut("letters", "Write a row for each person, for a mail merge", (tables, _) => tables.Letters()),
            HandOut("offers", "Write a row for each new place, to fill in with replies", (tables, _) => tables.Offers()),
            HandOut("timetable", "Write a row for each person, with a column for each time", (_, result) => TimetableTables.Timetable(result)),
            HandOut("rosters", "Write each team's members", (tables, _) => tables.Rosters()),
            HandOut("waiting-lists", "Write each team's waiting lists", (tables, _) => tables.WaitingLists()),
            HandOut("rankings", "Write the lists that criteria gave, with everyone's facts", (tables, _) => tables.Rankings()),
        ];
    }

    private static async Task<int> RunAsync(Func<FileJob, Task<int>> run, ParseResult given, Switches switches, Terminal terminal)
    {
        try
        {
            using var job = new FileJob(given, switches, terminal);
            return await run(job);
        }
        catch (Exception error) when (error is StartupException or IOException or UnauthorizedAccessException)
        {
            return Refuse(Problem.Of(StatusCodes.Status400BadRequest, error.Message));
        }
        catch (Exception error) when (Problem.OfRefusal(error) is { } problem)
        {
            return Refuse(problem);
        }
        catch (BrokenGuaranteeException)
        {
            terminal.Tell("The allocation failed a property that its mechanism guarantees, so it is withheld. This is a bug: please report it.");
            return Terminal.PropertyFailed;
        }

        int Refuse(Problem problem)
        {
            if (given.GetValue(switches.Json))
            {
                terminal.PrintJson(problem);
            }

            return terminal.Refuse(Summaries.Of(problem));
        }
    }
}
