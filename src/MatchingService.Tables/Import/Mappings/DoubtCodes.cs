namespace MatchingService.Tables.Import.Mappings;

/// <summary>The kinds of doubt about a reading. A mapping names those that a person has answered.</summary>
internal static class DoubtCodes
{
    public const string Header = "header";
    public const string Direction = "direction";
    public const string UnusedColumn = "unused-column";
    public const string OddColumn = "odd-column";
    public const string OddRow = "odd-row";
    public const string OddTeam = "odd-team";
    public const string UnstatedOrder = "unstated-order";
    public const string OneOrder = "one-order";
    public const string MergedRows = "merged-rows";
    public const string Quota = "quota";
    public const string Cap = "cap";

    public static readonly string[] All =
    [
        Header,
        Direction,
        UnusedColumn,
        OddColumn,
        OddRow,
        OddTeam,
        UnstatedOrder,
        OneOrder,
        MergedRows,
        Quota,
        Cap,
    ];

    /// <summary>Whoever names the columns of the lists has answered these.</summary>
    public static readonly string[] OfListColumns = [UnusedColumn, OddColumn, UnstatedOrder];
}
