using MatchingService.Api.Errors;
using MatchingService.Core;

namespace MatchingService.Api.Capacity;

/// <summary>Watches an instance grow while it is read, and stops it at a limit before the memory is taken.</summary>
internal sealed class SizeGuard(Limits limits, MemoryLease lease, bool isRun, CancellationToken cancellation) : ISizeGuard
{
    // Upper estimates of what solving and answering take, from the benchmark's memory column. Reading back takes half as much for an entry.
    private const int BytesPerEntry = 64;
    private const int BytesPerId = 500;
    private const int BytesPerItem = 100;

    // Text is held in a growing list, as UTF-16 and as warnings compare it. A party's own bytes cover a little of it.
    private const int BytesPerTextByte = 6;
    private const int TextBytesWithinId = 64;

    // The JSON writer takes room for one value at its most escaped, in a buffer that doubles. It writes nothing longer than this.
    private const int BytesPerByteOfLongestText = 20;
    private const int LongestText = 100_000_000;

    // Explanations are worded one at a time, but a run holds them all, compressed, until they are stored.
    private const int BytesPerExplainedTeam = 600;
    private const int BytesPerStoredExplainedTeam = 100;

    private long reserved;

    public int MaxIdLength => lease.IsForSolvedRun || lease.IsForAcceptedRun ? ISizeGuard.LongestIdEver : limits.MaxIdLength;

    public void Check(RequestSize size)
    {
        cancellation.ThrowIfCancellationRequested();
        if (size.LongestText > LongestText)
        {
            throw ProblemException.TooLarge($"A name or other text is longer than {Wording.Number(LongestText)} bytes. Shorten it.");
        }

        // A limit that was lowered since must not shut anyone out of her appeal.
        if (!lease.IsForSolvedRun)
        {
            CheckParties("teams", size.Parties.Teams, limits.MaxTeams, nameof(Limits.MaxTeams));
            CheckParties("caps", size.Parties.Caps, limits.MaxTeams, nameof(Limits.MaxTeams));
            CheckParties("participants", size.Parties.Participants, limits.MaxParticipants, nameof(Limits.MaxParticipants));
            CheckEntries(size.Entries);
        }

        var explained = (size.MostExplained * BytesPerExplainedTeam) + (isRun ? size.AllExplained * BytesPerStoredExplainedTeam : 0);
        var needed =
            ((size.Entries + size.EntriesForRules) * BytesPerEntry / (lease.IsForSolvedRun ? 2 : 1))
            + (size.Ids * BytesPerId)
            + (size.Items * BytesPerItem)
            + (Math.Max(0, size.TextBytes - (size.Ids * TextBytesWithinId)) * BytesPerTextByte)
            + (size.LongestText * BytesPerByteOfLongestText)
            + (lease.IsForSolvedRun ? 0 : explained);
        if (needed > reserved)
        {
            lease.Grow(needed - reserved);
            reserved = needed;
        }
    }

    private static void CheckParties(string parties, int count, int most, string setting)
    {
        if (count > most)
        {
            throw ProblemException.TooLarge(
                $"There are more than {Wording.Number(most)} {parties} (Limits:{setting}). Send fewer, or raise the limit."
            );
        }
    }

    private void CheckEntries(long entries)
    {
        var (most, setting) = isRun
            ? (limits.MaxRunListEntries, nameof(Limits.MaxRunListEntries))
            : (limits.MaxListEntries, nameof(Limits.MaxListEntries));
        if (entries > most)
        {
            throw ProblemException.TooLarge(
                $"The lists have more than {Wording.Number(most)} entries (Limits:{setting}). A list that is omitted or has acceptsUnlisted counts "
                    + "everyone who accepts its owner, and without quotas every list counts the whole other side. Shorten the lists"
                    + (isRun ? "." : $", or send the request to /api/v1/runs, which takes {Wording.Number(limits.MaxRunListEntries)}.")
            );
        }
    }
}
