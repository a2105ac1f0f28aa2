namespace MatchingService.Testing;

/// <summary>A test that takes many seconds, which the everyday command leaves to .ci/run.</summary>
internal sealed class LongFactAttribute : FactAttribute
{
    public LongFactAttribute() => Skip = Reason;

    public static string? Reason => Repository.RunsLongTests ? null : "Takes long: set MATCHING_TEST_LONG=1, or use .ci/run.";
}
