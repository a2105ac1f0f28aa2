namespace MatchingService.Core.Mechanisms;

/// <summary>Numbers for a search that look random, and are the same in every run. System.Random does not promise that from one .NET to the next.</summary>
internal sealed class Dice
{
    private long rolls;

    public static ulong Scramble(long first, long second)
    {
        var bits = unchecked((ulong)((first * 0x1234_5678_9ABC_DEF1) + second) * 0x9E37_79B9_7F4A_7C15);
        return unchecked((bits ^ (bits >> 31)) * 0xBF58_476D_1CE4_E5B9) >> 8;
    }

    /// <summary>From 0 to one less than the sides.</summary>
    public int Roll(int sides) => (int)(Scramble(1, rolls++) % (ulong)sides);
}
