using System.Text;
using System.Text.Json;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>Reads a policy that was saved by itself.</summary>
internal static class PolicyReader
{
    private const int Longest = 100_000;
    private const string Fix = """Give an object with "criteria" and perhaps "lottery", such as {"criteria": [{"lowest": "distance"}]}.""";

    /// <summary>Null when it has faults.</summary>
    public static MatchOptions? Read(string text, string path, FaultList faults)
    {
        var (before, options) = (faults.Total, (MatchOptions?)null);
        try
        {
            if (text.Length <= Longest && text.StartsWith('{'))
            {
                var values = new ValueReader(new ReadingTally(new InstanceDraft(), faults, guard: null), faults.Add);
                JsonSyntax.ReadWhole(Encoding.UTF8.GetBytes(text), (ref Utf8JsonReader json) =>
                    options = (MatchOptions)values.ReadRecord(ref json, Shape.Options, $"{path}.", out _)
                );
            }
        }
        catch (InvalidInputException broken)
        {
            faults.Add(path, $"The policy cannot be read. {broken.Faults[0].Message}");
        }

        if (faults.Total == before && (options is null || options with { Criteria = null, Lottery = default } != new MatchOptions()))
        {
            faults.Add(path, $"This is not a policy of up to {Wording.Number(Longest)} characters. {Fix}");
        }

        return faults.Total == before ? options : null;
    }
}
