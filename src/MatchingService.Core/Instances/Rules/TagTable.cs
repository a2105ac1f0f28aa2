using System.Runtime.InteropServices;

namespace MatchingService.Core.Instances.Rules;

/// <summary>Every tag that is held or reserved, as a number, and who holds which.</summary>
internal sealed class TagTable
{
    private readonly OrderedDictionary<string, int> holders = [];
    private readonly List<int> held = [];
    private readonly int[]? start;

    public TagTable(InstanceDraft draft, Roster participants)
    {
        if (draft.Participants.Parties.Exists(person => person.Fields is Participant { Tags: not null }))
        {
            start = new int[participants.Count + 1];
            for (var participant = 0; participant < participants.Count; participant++)
            {
                var tags = (participants.Fields(participant) as Participant)?.Tags ?? [];
                for (var k = 0; k < tags.Count; k++)
                {
                    Hold(tags[k], start[participant]);
                }

                start[participant + 1] = held.Count;
            }
        }

        foreach (var reserve in draft.Teams.With<Team>().SelectMany(team => team.Fields.Reserves ?? []))
        {
            holders.TryAdd(reserve.Tag, 0);
        }
    }

    public int Count => holders.Count;

    public int IndexOf(string tag) => holders.IndexOf(tag);

    public string Name(int tag) => holders.GetAt(tag).Key;

    public int HolderCount(int tag) => holders.GetAt(tag).Value;

    public ReadOnlySpan<int> Of(int participant) => start is null ? [] : CollectionsMarshal.AsSpan(held)[start[participant]..start[participant + 1]];

    public bool IsHeldBy(int tag, int participant) => Of(participant).Contains(tag);

    public bool IsHeldBy(string tag, int participant) => IsHeldBy(IndexOf(tag), participant);

    private void Hold(string name, int herFirst)
    {
        holders.TryAdd(name, 0, out var tag);
        if (held.IndexOf(tag, herFirst) < 0)
        {
            held.Add(tag);
            holders.SetAt(tag, HolderCount(tag) + 1);
        }
    }
}
