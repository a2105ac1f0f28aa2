using MatchingService.Api.Errors;
using MatchingService.Core;

namespace MatchingService.Api.Capacity;

/// <summary>One request's share of the budget. It is asked for before the memory is taken, and returned when the response has been sent.</summary>
internal sealed class MemoryLease(MemoryBudget budget) : IDisposable
{
    /// <summary>Set before anything is held.</summary>
    public string Owner { get; set; } = "";

    /// <summary>
    /// The work is on a run that was solved, which took more than reading it back does. So an estimate above the
    /// budget is too high, and asks for the whole budget instead of being refused.
    /// </summary>
    public bool IsForSolvedRun { get; set; }

    public long Held { get; private set; }

    public bool IsOverOwnersShare => Held > budget.OwnersShare;

    /// <summary>For computing, which ends by itself: an owner's only request may go past her share.</summary>
    public void Grow(long bytes)
    {
        bytes = IsForSolvedRun ? Math.Min(bytes, budget.Total - Held) : bytes;
        Take(Held + bytes <= budget.Total ? bytes : throw TooLarge(), Math.Max(budget.OwnersShare, Held + bytes));
    }

    /// <summary>For a body that is still arriving, which its sender can drag out.</summary>
    public void GrowForUpload(long bytes)
    {
        CheckUploadCouldFit(bytes);
        Take(bytes, budget.OwnersShare);
    }

    /// <summary>Whether most of the budget would still be free with so much more taken.</summary>
    public bool IsPlentiful(long bytes) => budget.InUse + bytes <= Math.Min(budget.Total / 4, budget.OwnersShare);

    public void CheckUploadCouldFit(long bytes)
    {
        if (Held + bytes > budget.OwnersShare)
        {
            throw Held + bytes > budget.Total
                ? TooLarge()
                : ProblemException.TooLarge(
                    $"Receiving this body needs more than the {Wording.Number(budget.OwnersShare >> 20)} MB of memory that one owner may hold "
                        + "(Limits:MaxOwnerMemoryShare of Limits:MaxMemoryBytes). Send it with gzip, or give the server more memory."
                );
        }
    }

    public void Shrink(long bytes)
    {
        budget.Return(Owner, bytes);
        Held -= bytes;
    }

    public void Dispose() => Shrink(Held);

    private void Take(long bytes, long ownersLimit) =>
        Held += budget.TryTake(Owner, bytes, ownersLimit) switch
        {
            MemoryBudget.Answer.Granted => bytes,
            MemoryBudget.Answer.HeldByOthers => throw ProblemException.Unavailable(
                "The server's memory is taken up by other requests (Limits:MaxMemoryBytes). Try again shortly."
            ),
            _ => throw ProblemException.Unavailable(
                "Your other requests and runs hold your share of the server's memory (Limits:MaxOwnerMemoryShare). Try again when they end."
            ),
        };

    private ProblemException TooLarge() =>
        ProblemException.TooLarge(
            $"This request needs more than the {Wording.Number(budget.Total >> 20)} MB of memory that the server may use (Limits:MaxMemoryBytes). "
                + "Send a smaller one, or give the server more memory."
        );
}
