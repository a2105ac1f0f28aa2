namespace MatchingService.Core;

/// <summary>One thing wrong with the input.</summary>
/// <param name="Path">Where, such as <c>participants[3].preferences[1]</c>.</param>
/// <param name="Message">What is wrong there and how to mend it.</param>
public sealed record InputFault(string Path, string Message);

/// <summary>The input cannot be used. It carries all the faults at once.</summary>
public sealed class InvalidInputException : ArgumentException
{
    internal InvalidInputException(IReadOnlyList<InputFault> faults, long total)
        : base($"The input has {Wording.Count(total, "fault")}. At {faults[0].Path}: {faults[0].Message}")
    {
        Faults = faults;
        TotalFaults = total;
    }

    /// <summary>The first 100 faults.</summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>How many there are in all.</summary>
    public long TotalFaults { get; }
}
