using MatchingService.Core;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Turns the positions in one sheet's lists into tiers of ids.</summary>
internal sealed class TierBuilder(Sheet sheet, IdBook owners, IdBook options, ImportLog log)
{
    // Shared by all lists, of which there may be hundreds of thousands.
    private readonly Dictionary<string, int> lastListOf = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, string[]> tierOfOne = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> tier = [];
    private int listsBuilt;

    public List<string[]> Build(string owner, List<RawChoice> choices)
    {
        var (tiers, previous) = (new List<string[]>(), double.NaN);
        listsBuilt++;
        foreach (var choice in IsInOrder(choices) ? choices : [.. choices.OrderBy(choice => choice.Position)])
        {
            if (options.Resolve(sheet, choice.Option, owners) is not { } id || IsRepeated(id, owner))
            {
                continue;
            }

            if (choice.Position != previous)
            {
                EndTier(tiers);
            }

            tier.Add(id);
            previous = choice.Position;
        }

        EndTier(tiers);
        return tiers;
    }

    private static bool IsInOrder(List<RawChoice> choices)
    {
        for (var k = 1; k < choices.Count; k++)
        {
            if (choices[k].Position < choices[k - 1].Position)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsRepeated(string id, string owner)
    {
        if (lastListOf.GetValueOrDefault(id) != listsBuilt)
        {
            lastListOf[id] = listsBuilt;
            return false;
        }

        log.Warn(
            "repeated-choice",
            "Choices that a list repeats",
            "Each counts once, at its best place.",
            $"{Wording.Quote(id)} for {Wording.Quote(owner)} in {sheet.Title}",
            owner
        );
        return true;
    }

    private void EndTier(List<string[]> tiers)
    {
        if (tier.Count > 0)
        {
            tiers.Add(tier is [var only] ? tierOfOne.GetValueOrDefault(only) ?? (tierOfOne[only] = [only]) : [.. tier]);
            tier.Clear();
        }
    }
}
