using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Reads the ranks, scores or words of one sheet as positions, in which lower is better.</summary>
internal sealed class Positions
{
    private readonly MappedSheet sheet;
    private readonly ImportLog log;
    private readonly Dictionary<string, double?>? ofWord;

    public Positions(MappedSheet sheet, ImportLog log)
    {
        (this.sheet, this.log) = (sheet, log);
        if (sheet.Mapping.Scale is { } scale)
        {
            ofWord = [];
            foreach (var (position, words) in scale.Index())
            {
                Array.ForEach([words, .. words.Split(" = ")], word => ofWord.TryAdd(Ids.Key(word), position));
            }
        }

        Never = [.. (sheet.Mapping.Never ?? []).Select(Ids.Key)];
    }

    private HashSet<string> Never { get; }

    /// <summary>Null for a cell that lists nothing, or is a fault.</summary>
    public double? Of(Cell cell)
    {
        if (cell.IsBlank || (Never.Count > 0 && Never.Contains(Ids.Key(cell.Text))))
        {
            return null;
        }

        if (ofWord?.GetValueOrDefault(Ids.Key(cell.Text)) is { } worded)
        {
            return worded;
        }

        if (CellWords.IsNoAnswer(cell.Text))
        {
            LeftOut.WarnOfNoAnswer(sheet.Sheet, cell, log);
            return null;
        }

        return ofWord is null ? OfNumber(cell) : Fault(cell, "is not on the scale. Correct it, or add it to the mapping's \"scale\" or \"never\".");
    }

    private double? OfNumber(Cell cell) =>
        (Numerals.Parse(cell.Text, sheet.Mapping.DecimalSeparator == "comma" ? ',' : '.'), sheet.Mapping.Cells) switch
        {
            (null, _) => Fault(cell, "is not a number. Give a rank or score, or leave the cell blank."),
            (0, var meaning) when Meanings.ExcludeZero(meaning) => null,
            ({ } number, var meaning) when number < 0 && Meanings.ExcludeZero(meaning) => Fault(
                cell,
                "is below 0, which already means \"never\". Give 0 or more."
            ),
            (0, Meanings.Ranks) => Fault(
                cell,
                $"cannot be a rank: it could mean the best or \"never\". Say which: the cells are {Meanings.RanksFromZero} or {Meanings.RanksZeroUnacceptable}."
            ),
            (var rank, var meaning) when Meanings.AreRanks(meaning) => rank >= 0
                ? rank
                : Fault(cell, "cannot be a rank. Start ranks at 1, and leave a cell blank for \"never\"."),
            var (score, _) => -score,
        };

    private double? Fault(Cell cell, string finding)
    {
        log.Fault(sheet.Sheet, cell, $"{Wording.Quote(cell.Text)} {finding}");
        return null;
    }
}
