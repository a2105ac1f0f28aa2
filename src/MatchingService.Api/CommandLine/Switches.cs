using System.CommandLine;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Tables.Import;

namespace MatchingService.Api.CommandLine;

/// <summary>The options of the commands that work on files. Each of an import's form fields is one, so the two cannot drift apart.</summary>
internal sealed class Switches
{
    public static IReadOnlyDictionary<string, Goal> Goals { get; } =
        Enum.GetValues<Goal>().ToDictionary(goal => JsonNamingPolicy.KebabCaseLower.ConvertName(goal.ToString()));

    public Argument<string> Source { get; } =
        new("file")
        {
            Description = "A JSON request, a workbook, or a Glasgow text file. With -, a JSON request from standard input",
            Arity = ArgumentArity.ZeroOrOne,
        };

    /// <summary>By form field.</summary>
    public IReadOnlyDictionary<string, Option<string>> Files { get; } =
        new OrderedDictionary<string, Option<string>>
        {
            [Form.Participants] = Text("--participants", "FILE", "The participants' preferences, as CSV or a workbook"),
            [Form.Teams] = Text("--teams", "FILE", "The teams, with any preferences and quotas"),
            [Form.Quotas] = Text("--quotas", "FILE", "The teams' quotas"),
            [Form.Caps] = Text("--caps", "FILE", "The quotas of the caps that teams share"),
            [Form.Linked] = Text("--linked", "FILE", "The ranked joint choices of couples"),
            [Form.Workbook] = Text("--workbook", "FILE", "One workbook with such sheets"),
            [Form.Allocation] = Text("--allocation", "FILE", "The allocation to verify: a spreadsheet, or a result as JSON"),
            [Form.Mapping] = Text("--mapping", "FILE", "How to read the sheets, as --save-mapping writes it"),
            [Form.Policy] = Text("--policy", "FILE", "The criteria by which the sheets' teams rank, as the page saves them"),
        };

    /// <summary>By form field.</summary>
    public IReadOnlyDictionary<string, Option<string>> Hints { get; } =
        Form
            .Options.Where(hint => hint.Name is not (Form.Mapping or Form.Policy or Form.UseRules or Form.Strict or Form.Mechanism))
            .ToDictionary(
                hint => hint.Name,
                hint =>
                    Text(
                        NameFor(hint.Name),
                        "TEXT",
                        hint.Values.Length == 0 ? hint.Meaning : $"{hint.Meaning} Give {Wording.List(hint.Values, "or")}."
                    )
            );

    public Option<bool> UseRules { get; } = new(NameFor(Form.UseRules)) { Description = "Read the columns that look like rules" };

    public Option<bool> Strict { get; } =
        new(NameFor(Form.Strict)) { Description = "Stop at a doubt about how the sheets were read, and at a terminal ask about it" };

    public Option<string> SaveMapping { get; } = Text("--save-mapping", "FILE", "Write the mapping that was used or is proposed");

    public Option<string> Seed { get; } = Text("--seed", "TEXT", "Draws the lottery that settles ties. Without it, the order of the rows does");

    public Option<string> Mechanism { get; } =
        Text("--mechanism", "NAME", $"One of {Wording.List(Core.Mechanism.All.Select(mechanism => mechanism.Name), "or")}");

    public Option<string> Goal { get; } =
        Text("--goal", "NAME", $"What best-fit makes of the ranks: {Wording.List(Goals.Keys, "or")}").AcceptOnlyFromAmong([.. Goals.Keys]);

    public Option<int?> Effort { get; } =
        new("--effort") { HelpName = "NUMBER", Description = "How long best-fit may search, in units of about a second" };

    public Option<string[]> Explain { get; } =
        new("--explain") { HelpName = "ID", Description = "Say why this participant got nothing better. May be repeated" };

    public Option<string[]> With { get; } =
        new("--with") { HelpName = "NAME", Description = "A mechanism to set beside the default. May be repeated" };

    public Option<string[]> Require { get; } =
        new("--require")
        {
            HelpName = "PROPERTY",
            Description = "Exit with 2 unless this holds. May be repeated. The default is what the mechanism promises",
        };

    public Option<string> Output { get; } = Text("--output", "FILE", "Write the outcome here. Its ending gives the format: json, xlsx or csv");

    public Option<string> Result { get; } = Text("--result", "FILE", "The request's result, as solve wrote it to a .json file");

    public Option<string> Revision { get; } =
        Text("--revision", "FILE", "The changes, as JSON such as {\"keepPlaces\": true, \"withdraw\": [\"ana\"]}");

    public Option<string> Replies { get; } = Text("--replies", "FILE", "A spreadsheet of participant ids and their replies, as offers writes it");

    public Option<string> Unanswered { get; } =
        Text("--unanswered", "REPLY", "The reply of everyone else whose place is new: accept, accept-and-wait, decline or decline-and-wait");

    public Option<bool> OfferEmptySeats { get; } = new("--offer-empty-seats") { Description = "Give the seats that stay empty to the unplaced" };

    /// <summary>Each says how to revise, and one at least is needed.</summary>
    public Option[] Changes => [Revision, Replies, Unanswered, OfferEmptySeats];

    public Option<bool> Semicolons { get; } = new("--semicolons") { Description = "Write CSV with semicolons, for an Excel that has decimal commas" };

    public Option<bool> Json { get; } = new("--json") { Description = "Print the service's JSON answer instead of a summary" };

    public static string NameFor(string field) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(field)}";

    /// <summary>A message written for the form, in the command line's names.</summary>
    public static string Reword(string message) =>
        Form
            .Options.Select(option => option.Name)
            // These are a request's fields too, which no option sets.
            .Except([Form.Places, Form.Mechanism])
            .Aggregate(
                message
                    .Replace($"et \"{Form.Places}\"", $"et {NameFor(Form.Places)}", StringComparison.Ordinal)
                    .Replace("Give a lotterySeed", "Give --seed", StringComparison.Ordinal)
                    .Replace($"Set \"{Form.UseRules}\" to true", $"Add {NameFor(Form.UseRules)}", StringComparison.Ordinal),
                (text, field) => text.Replace($"\"{field}\"", NameFor(field), StringComparison.Ordinal)
            );

    private static Option<string> Text(string name, string value, string description) => new(name) { HelpName = value, Description = description };
}
