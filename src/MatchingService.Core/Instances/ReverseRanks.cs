namespace MatchingService.Core.Instances;

/// <summary>
/// Fills in <see cref="PreferenceLists.RankByOther"/> on both sides, in time linear in the entries. The participants'
/// entries are grouped by the team that they name, and each group is then laid beside that team's own list.
/// </summary>
internal sealed class ReverseRanks
{
    private readonly PreferenceLists participants;
    private readonly PreferenceLists teams;
    private readonly int[] firstMention;
    private readonly int[] mentions;

    private ReverseRanks(PreferenceLists participants, PreferenceLists teams)
    {
        (this.participants, this.teams) = (participants, teams);
        firstMention = new int[teams.PartyCount + 1];
        foreach (var team in participants.Other.AsSpan(0, participants.EntryCount))
        {
            firstMention[team + 1]++;
        }

        for (var team = 0; team < teams.PartyCount; team++)
        {
            firstMention[team + 1] += firstMention[team];
        }

        mentions = GC.AllocateUninitializedArray<int>(participants.EntryCount);
    }

    public static void Fill(PreferenceLists participants, PreferenceLists teams)
    {
        var ranks = new ReverseRanks(participants, teams);
        SideBySide.Run(participants.EntryCount, ranks.GroupMentions, ranks.NoteOwners);
        var middle = Array.FindIndex(ranks.firstMention, first => first >= participants.EntryCount / 2);
        SideBySide.Run(participants.EntryCount, () => ranks.Exchange(0, middle), () => ranks.Exchange(middle, teams.PartyCount));
    }

    private void GroupMentions()
    {
        var next = firstMention[..^1];
        var named = participants.Other.AsSpan(0, participants.EntryCount);
        for (var entry = 0; entry < named.Length; entry++)
        {
            mentions[next[named[entry]]++] = entry;
        }
    }

    // Until an entry gets its rank, the room for that says whose entry it is.
    private void NoteOwners()
    {
        for (var participant = 0; participant < participants.PartyCount; participant++)
        {
            participants.RankByOther.AsSpan(participants.Start[participant]..participants.Start[participant + 1]).Fill(participant);
        }
    }

    private void Exchange(int firstTeam, int endOfTeams)
    {
        var entryOf = new int[participants.PartyCount];
        Array.Fill(entryOf, -1);
        for (var team = firstTeam; team < endOfTeams; team++)
        {
            var (first, end) = (teams.Start[team], teams.Start[team + 1]);
            teams.RankByOther.AsSpan(first..end).Fill(PreferenceLists.Unacceptable);
            for (var entry = first; entry < end; entry++)
            {
                entryOf[teams.Other[entry]] = entry;
            }

            foreach (var mention in mentions.AsSpan(firstMention[team]..firstMention[team + 1]))
            {
                // What earlier teams left in entryOf lies before this team's first entry.
                var entry = entryOf[participants.RankByOther[mention]];
                participants.RankByOther[mention] = entry >= first ? teams.Rank[entry] : PreferenceLists.Unacceptable;
                if (entry >= first)
                {
                    teams.RankByOther[entry] = participants.Rank[mention];
                }
            }
        }
    }
}
