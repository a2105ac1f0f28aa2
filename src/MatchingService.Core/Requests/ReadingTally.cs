using System.Text;
using System.Text.Json;
using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Requests;

/// <summary>Counts what is read into a draft, and shows that to the host's guard often enough for it to stop a request before the memory is taken.</summary>
internal sealed class ReadingTally(InstanceDraft draft, FaultList faults, ISizeGuard? guard)
{
    private const int BetweenChecks = 4096;

    private readonly IdTable nameSymbols = new();
    private readonly List<string> names = [];
    private long counted;
    private long items;
    private long textBytes;
    private long longestText;

    public int MaxIdLength { get; } = guard?.MaxIdLength ?? ISizeGuard.LongestIdEver;

    public JsonValues Values => field ??= new(MaxIdLength);

    public FaultList Faults => faults;

    /// <summary>For each party, tier and list entry.</summary>
    public void Count()
    {
        if (++counted % BetweenChecks == 0)
        {
            guard?.Check(SizeSoFar());
        }
    }

    /// <summary>For each record, and each id or object in one.</summary>
    public void CountItem(int many = 1)
    {
        items += many;
        Count();
    }

    /// <summary>Before any text outside the tables of ids becomes a string.</summary>
    public void CountText(int bytes)
    {
        textBytes += bytes;
        if (bytes > BetweenChecks)
        {
            longestText = Math.Max(longestText, bytes);
            guard?.Check(SizeSoFar());
        }
    }

    public string Keep(ReadOnlySpan<byte> id)
    {
        CountText(id.Length);
        return Encoding.UTF8.GetString(id);
    }

    /// <summary>A fact's name or a team's id, which many people have. Each is kept once, and each mention is an item.</summary>
    public string? ReadName(ref Utf8JsonReader json, out string name)
    {
        var fault = Values.ReadId(ref json, out var id);
        var symbol = nameSymbols.Intern(fault is null ? id : []);
        if (symbol == names.Count)
        {
            names.Add(Keep(nameSymbols.Utf8Of(symbol)));
        }

        name = names[symbol];
        CountItem();
        return fault;
    }

    /// <summary>Only when both sides are known can the entries that open lists imply be counted.</summary>
    public void CheckWhole()
    {
        var (entries, setting, teams) = (draft.CountEntries(), draft.Setting, draft.Teams.Count);
        var explained = (draft.Options.Explain ?? []).OfType<string>().Distinct().Select(draft.Participants.Find).OfType<PartyDraft>();
        long[] lengths =
        [
            0,
            .. explained.Select(party =>
                party.IsOpen(setting) ? teams : Math.Min(teams, party.List.Count + draft.Subjects.CountSectionsNamed(party))
            ),
        ];
        guard?.Check(
            SizeSoFar() with
            {
                Entries = entries,
                EntriesForRules = RuleCost.InEntries(draft, entries) + Policy.CostInEntries(draft),
                MostExplained = lengths.Max(),
                AllExplained = lengths.Sum(),
            }
        );
    }

    private RequestSize SizeSoFar() =>
        new(
            (draft.Teams.Count, draft.Caps.Count, draft.Participants.Count),
            Ids: draft.SidesAndCaps.Sum(side => (long)Math.Max(side.Count, side.Ids.Count)),
            Entries: draft.SidesAndCaps.Sum(side => (long)side.Entries.Count),
            items,
            textBytes + draft.SidesAndCaps.Sum(side => (long)side.Ids.TextBytes),
            longestText
        );
}
