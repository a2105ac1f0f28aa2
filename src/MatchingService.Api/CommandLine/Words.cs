using System.CommandLine;

namespace MatchingService.Api.CommandLine;

/// <summary>What the parser leaves open about a command line: whether it has a command at all, and whether a value was forgotten.</summary>
internal sealed class Words(Command root, string[] words)
{
    private readonly ILookup<string, Option> options = root.Subcommands.SelectMany(command => command.Options).ToLookup(option => option.Name);

    /// <summary>The position of the first that is neither an option, a setting nor the value of one; -1 if there is none.</summary>
    public int FirstBare
    {
        get
        {
            for (var position = 0; position < words.Length; position++)
            {
                var word = words[position];
                if (word.Contains('=', StringComparison.Ordinal))
                {
                    continue;
                }

                if (!word.StartsWith("--", StringComparison.Ordinal) && !(position > 0 && word.StartsWith('/')))
                {
                    return position;
                }

                position += options[word].Any(option => option is Option<bool>) ? 0 : 1;
            }

            return -1;
        }
    }

    /// <summary>The first that is an option of some command.</summary>
    public string? FirstOption => words.Select(NameIn).FirstOrDefault(options.Contains);

    public static bool AsksForHelp(string word) => word is "--help" or "-h" or "-?";

    /// <summary>The parser would take the next option for the value.</summary>
    public string? DescribeMissingValue() =>
        words
            .Zip(words.Skip(1))
            .Where(pair =>
                options[pair.First].Any(option => option is not Option<bool>) && (options.Contains(NameIn(pair.Second)) || AsksForHelp(pair.Second))
            )
            .Select(pair =>
                $"{pair.First} needs a value, and {pair.Second} is another option. If that is the value, write {pair.First}={pair.Second}"
            )
            .FirstOrDefault();

    /// <summary>With the word at this position first, and those that stood before it last.</summary>
    public string[] StartingAt(int position) => [.. words[position..], .. words[..position]];

    private static string NameIn(string word) => word.Split('=')[0];
}
