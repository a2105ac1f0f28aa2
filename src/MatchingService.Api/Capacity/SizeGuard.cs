using MatchingService.Api.Errors;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Capacity;

/// <summary>Watches an instance grow while it is read, and stops it at a limit before the memory is taken.</summary>
internal sealed class SizeGuard(Limits limits, MemoryLease lease, bool isRun, CancellationToken cancellation)
{
    // Upper estimates of what solving and answering take, from the benchmark's memory column.
    private const int BytesPerEntry = 64;
    private const int BytesPerId = 500;
    private const int ItemsBetweenChecks = 4096;

    private long items;
    private long reserved;

    public int MaxIdLength => limits.MaxIdLength;

    /// <summary>Call for each party, tier, list entry or other id that is read.</summary>
    public void Count(RequestDraft request)
    {
        if (++items % ItemsBetweenChecks == 0)
        {
            Check(request, entries: request.Instance.Teams.Entries.Count + request.Instance.Participants.Entries.Count);
        }
    }

    /// <summary>Only when both sides are known can the entries that open lists imply be counted.</summary>
    public void CheckWhole(RequestDraft request) => Check(request, request.Instance.CountEntries());

    private void Check(RequestDraft request, long entries)
    {
        cancellation.ThrowIfCancellationRequested();
        var (teams, participants) = (request.Instance.Teams, request.Instance.Participants);
        CheckParties(teams, limits.MaxTeams, nameof(Limits.MaxTeams));
        CheckParties(participants, limits.MaxParticipants, nameof(Limits.MaxParticipants));
        var (most, setting) = isRun
            ? (limits.MaxRunListEntries, nameof(Limits.MaxRunListEntries))
            : (limits.MaxListEntries, nameof(Limits.MaxListEntries));
        if (entries > most)
        {
            throw ProblemException.TooLarge(
                $"The lists have more than {Wording.Number(most)} entries (Limits:{setting}). A list that is omitted, has acceptsUnlisted or is in "
                    + "the balanced setting counts as naming the whole other side. Shorten the lists"
                    + (isRun ? "." : $", or send the request to /api/v1/runs, which takes {Wording.Number(limits.MaxRunListEntries)}.")
            );
        }

        var ids = (long)Math.Max(teams.Count, teams.Ids.Count) + Math.Max(participants.Count, participants.Ids.Count) + (request.OtherIds / 2);
        var needed = (entries * BytesPerEntry) + (ids * BytesPerId);
        if (needed > reserved)
        {
            lease.Grow(needed - reserved);
            reserved = needed;
        }
    }

    private static void CheckParties(SideDraft side, int most, string setting)
    {
        if (side.Count > most)
        {
            throw ProblemException.TooLarge(
                $"There are more than {Wording.Number(most)} {side.Kind.Field} (Limits:{setting}). Send fewer, or raise the limit."
            );
        }
    }
}
