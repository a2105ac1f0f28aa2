using MatchingService.Api.Errors;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Api.Capacity;

/// <summary>Watches an instance grow while it is read, and stops it at a limit before the memory is taken.</summary>
internal sealed class SizeGuard(Limits limits, MemoryLease lease, CancellationToken cancellation)
{
    // Upper estimates of what solving and answering take, from the benchmark's memory column.
    private const int BytesPerEntry = 64;
    private const int BytesPerEntryReadBack = 32;
    private const int BytesPerId = 500;
    private const int BytesPerRuleItem = 100;

    // Text is held in a growing list, as UTF-16 and as warnings compare it. A party's own bytes cover a little of it.
    private const int BytesPerTextByte = 6;
    private const int TextBytesWithinId = 64;

    // The JSON writer takes room for one value at its most escaped, in a buffer that doubles. It writes nothing longer than this.
    private const int BytesPerByteOfLongestText = 20;
    private const int LongestText = 100_000_000;

    // Explanations are worded one at a time, but a run holds them all, compressed, until they are stored.
    private const int BytesPerExplainedTeam = 600;
    private const int BytesPerStoredExplainedTeam = 100;

    private const int ItemsBetweenChecks = 4096;

    private long items;
    private long reserved;
    private long textBytes;
    private long longestText;

    public int MaxIdLength => lease.IsForSolvedRun || lease.IsForAcceptedRun ? Limits.LongestIdEver : limits.MaxIdLength;

    /// <summary>Call for each party, tier, list entry or other id that is read.</summary>
    public void Count(RequestDraft request)
    {
        if (++items % ItemsBetweenChecks == 0)
        {
            Check(request, EntriesSoFar(request));
        }
    }

    /// <summary>Call before any text outside the tables of ids becomes a string.</summary>
    public void CountText(RequestDraft request, int bytes)
    {
        if (bytes > LongestText)
        {
            throw ProblemException.TooLarge($"A name or other text is longer than {Wording.Number(LongestText)} bytes. Shorten it.");
        }

        textBytes += bytes;
        if (bytes > ItemsBetweenChecks)
        {
            longestText = Math.Max(longestText, bytes);
            Check(request, EntriesSoFar(request));
        }
    }

    /// <summary>Only when both sides are known can the entries that open lists imply be counted.</summary>
    public void CheckWhole(RequestDraft request)
    {
        var entries = request.Instance.CountEntries();
        var forRules = BytesPerEntry * RuleCost.InEntries(request.Instance, entries);
        Check(request, entries, lease.IsForSolvedRun ? forRules / 2 : BytesOfExplanations(request) + forRules);
    }

    private static long EntriesSoFar(RequestDraft request) => request.Instance.SidesAndCaps.Sum(side => (long)side.Entries.Count);

    private static long BytesOfExplanations(RequestDraft request)
    {
        var (participants, teams, setting) = (request.Instance.Participants, request.Instance.Teams.Count, request.Instance.Setting);
        long longest = 0,
            all = 0;
        foreach (var id in request.Explain.OfType<string>().Distinct())
        {
            if (participants.Find(id) is { } party)
            {
                var length = party.IsOpen(setting) ? teams : Math.Min(teams, party.List.Count);
                (longest, all) = (Math.Max(longest, length), all + length);
            }
        }

        return (longest * BytesPerExplainedTeam) + (request.Purpose == Purpose.Run ? all * BytesPerStoredExplainedTeam : 0);
    }

    private void Check(RequestDraft request, long entries, long otherBytes = 0)
    {
        cancellation.ThrowIfCancellationRequested();
        var (teams, participants) = (request.Instance.Teams, request.Instance.Participants);

        // A limit that was lowered since must not shut anyone out of her appeal.
        if (!lease.IsForSolvedRun)
        {
            CheckParties(teams, limits.MaxTeams, nameof(Limits.MaxTeams));
            CheckParties(request.Instance.Caps, limits.MaxTeams, nameof(Limits.MaxTeams));
            CheckParties(participants, limits.MaxParticipants, nameof(Limits.MaxParticipants));
            CheckEntries(entries, isRun: request.Purpose == Purpose.Run);
        }

        var ids =
            (long)Math.Max(teams.Count, teams.Ids.Count)
            + Math.Max(participants.Count, participants.Ids.Count)
            + request.Instance.Caps.Count
            + (request.OtherIds / 2);
        var text = Math.Max(
            0,
            textBytes + teams.Ids.TextBytes + participants.Ids.TextBytes + request.Instance.Caps.Ids.TextBytes - (ids * TextBytesWithinId)
        );
        var needed =
            (entries * (lease.IsForSolvedRun ? BytesPerEntryReadBack : BytesPerEntry))
            + (ids * BytesPerId)
            + (request.RuleItems * BytesPerRuleItem)
            + (text * BytesPerTextByte)
            + (longestText * BytesPerByteOfLongestText)
            + otherBytes;
        if (needed > reserved)
        {
            lease.Grow(needed - reserved);
            reserved = needed;
        }
    }

    private void CheckEntries(long entries, bool isRun)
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
