using MatchingService.Core;

namespace MatchingService.Tables.Import;

/// <summary>An import went past a limit. The message names it.</summary>
internal sealed class ImportLimitException(string message) : Exception(message);

/// <summary>What one import may use. It is told of everything that is read, and stops the import at a limit.</summary>
internal sealed class ImportBudget
{
    // Upper estimates of the memory that each takes until the response is written.
    private const int BytesPerFilledCell = 90;
    private const int BytesPerRow = 100;
    private const int BytesPerText = 200;
    private const int BytesPerPart = 130;
    private const int BytesPerColumn = 400;
    private const int BytesPerStep = 1 << 20;

    private long cells;
    private long unpacked;
    private long owed;
    private long largestTrial;
    private int widestRow;

    public int MaxCells { get; init; } = 30_000_000;

    public long MaxUnpackedBytes { get; init; } = 512 << 20;

    public long MaxListEntries { get; init; } = 50_000_000;

    public int MaxIdLength { get; init; } = 200;

    /// <summary>Asks the host for this many more bytes. It may throw to refuse.</summary>
    public Action<long> Reserve { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }

    /// <summary>The exception on its way is the host's refusal, and no sign of a damaged file.</summary>
    public bool HasRefused { get; private set; }

    /// <summary>For a reading that is tried and thrown away. Trials run one after another, so only the largest is charged.</summary>
    public ImportBudget ForTrial()
    {
        long used = 0;
        return new ImportBudget
        {
            MaxCells = MaxCells,
            MaxUnpackedBytes = MaxUnpackedBytes,
            MaxListEntries = MaxListEntries,
            MaxIdLength = MaxIdLength,
            Cancellation = Cancellation,
            Reserve = bytes =>
            {
                Charge(Math.Max(0, (used += bytes) - largestTrial));
                largestTrial = Math.Max(largestTrial, used);
            },
        };
    }

    public void CountCell(ReadOnlySpan<char> text)
    {
        if (++cells > MaxCells)
        {
            throw new ImportLimitException(
                $"The files have more than {Wording.Number(MaxCells)} cells, blank ones included (Limits:MaxImportCells). Delete unused rows and columns, or use a long table."
            );
        }

        // A ranking or a tie in one cell becomes as many choices as it has parts.
        Charge(text.IsEmpty ? 0 : BytesPerFilledCell + ((long)BytesPerPart * text.CountAny(";>=")));
    }

    public void CountRow(int width)
    {
        Charge(BytesPerRow + (8L * width) + ((long)BytesPerColumn * Math.Max(0, width - widestRow)));
        widestRow = Math.Max(widestRow, width);
    }

    public void CountParts(int count) => Charge((long)BytesPerPart * count);

    public void CountText(int length) => Charge(BytesPerText + (6L * length));

    public void CountUnpacked(long bytes)
    {
        if ((unpacked += bytes) > MaxUnpackedBytes)
        {
            throw new ImportLimitException(
                $"The workbooks unpack to more than {Wording.Number(MaxUnpackedBytes)} bytes (Limits:MaxImportUnpackedBytes). Save the sheets as CSV."
            );
        }

        Charge(2 * bytes);
    }

    public void Charge(long bytes)
    {
        Cancellation.ThrowIfCancellationRequested();
        if ((owed += bytes) >= BytesPerStep)
        {
            HasRefused = true;
            Reserve(owed);
            (owed, HasRefused) = (0, false);
        }
    }
}
