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

    /// <summary>The work is on a run that some node has validated, so that a fault in it can only mean a later release.</summary>
    public bool IsForAcceptedRun { get; set; }

    public long Held { get; private set; }

    /// <summary>What others hold of the budget for its sake, and so cannot give back while it waits.</summary>
    public long Borrowed { get; set; }

    public bool IsOverOwnersShare => Held > budget.OwnersShare;

    /// <summary>For computing, which ends by itself: an owner's only request may go past her share.</summary>
    public void Grow(long bytes)
    {
        var most = Math.Max(0, budget.Total - Borrowed - Held);
        bytes = IsForSolvedRun ? Math.Min(bytes, most) : bytes;
        Take(bytes <= most ? bytes : throw TooLarge(), Math.Max(budget.OwnersShare, Borrowed + Held + bytes));
    }

    /// <summary>For what it can do without. It takes nothing from a cache, and leaves half the budget to others.</summary>
    public bool TryGrowIfSpare(long bytes)
    {
        var isGranted = budget.InUse + bytes <= budget.Total / 2 && budget.TryTake(Owner, bytes, budget.OwnersShare) == MemoryBudget.Answer.Granted;
        Held += isGranted ? bytes : 0;
        return isGranted;
    }

    /// <summary>So much of what it has read stays in memory after it, in another's name. Returns what that one is charged.</summary>
    public long HandOver(string holder, long bytes)
    {
        Grow(Math.Max(0, bytes - Held));
        bytes = Math.Min(bytes, Held);
        budget.Transfer(Owner, holder, bytes);
        Held -= bytes;
        return bytes;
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
