using System.Text.RegularExpressions;

namespace MatchingService.Core.Tests;

public class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Repository.PathOf("src/MatchingService.Core/README.md"));

    [Fact]
    public void Its_examples_are_this_code_and_print_what_it_says()
    {
        static IEnumerable<string> Letters(string code) => Regex.Split(code, @"\s+").Where(word => word.Length > 0);
        var blocks = Regex
            .Matches(Readme, "```(csharp|text)\n(.*?)```", RegexOptions.Singleline)
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        var own = Regex.Match(
            File.ReadAllText(Repository.PathOf("tests/MatchingService.Core.Tests/ReadmeExamples.cs")),
            @"Console\)\s+\{(.*)\}\s+\}",
            RegexOptions.Singleline
        );
        using var printed = new StringWriter { NewLine = "\n" };

        ReadmeExamples.Run(printed);

        Assert.Equal(Letters(string.Concat(blocks["csharp"]).Replace("using MatchingService.Core;", "")), Letters(own.Groups[1].Value));
        Assert.Equal(string.Concat(blocks["text"]), printed.ToString());
    }
}
