using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>The two hashes. Outsiders recompute them from docs/rechecking.md, so the text that is hashed must never change.</summary>
internal sealed class CanonicalForm : IDisposable
{
    // The most that one number and its separator take.
    private const int LongestItem = 16;

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly byte[] buffer = new byte[8192];
    private int used;

    public static string HashOf(Instance instance)
    {
        using var form = new CanonicalForm();
        if (instance.LotterySeed is { } seed)
        {
            form.Field("seed", '\t');
            form.Field(seed, '\n');
        }

        for (var team = 0; team < instance.Teams.Count; team++)
        {
            form.Field("team", '\t');
            form.Field(instance.Teams.Id(team), '\t');
            if (instance.Setting == Setting.Quota)
            {
                form.Number(instance.Seats[team]);
            }

            form.Mark('\t');
            form.List(instance.TeamLists, team);
        }

        for (var participant = 0; participant < instance.Participants.Count; participant++)
        {
            form.Field("participant", '\t');
            form.Field(instance.Participants.Id(participant), '\t');
            form.List(instance.ParticipantLists, participant);
        }

        return form.Finish();
    }

    public static string HashOf(Allocation allocation)
    {
        using var form = new CanonicalForm();
        for (var participant = 0; participant < allocation.TeamOf.Length; participant++)
        {
            form.Field(allocation.Instance.Participants.Id(participant), '\t');
            form.Field(allocation.TeamId(participant) ?? "", '\n');
        }

        return form.Finish();
    }

    public void Dispose() => hash.Dispose();

    private void List(PreferenceLists lists, int party)
    {
        var shape = lists.Shapes[party];
        var (entry, end) = (lists.Start[party], lists.Start[party + 1]);
        for (var rank = 1; rank <= shape.TierCount; rank++)
        {
            var isEmpty = true;
            if (shape.EndsWithNull && rank == shape.TierCount)
            {
                Mark('0');
                isEmpty = false;
            }

            for (; entry < end && lists.Rank[entry] == rank; entry++, isEmpty = false)
            {
                if (!isEmpty)
                {
                    Mark(',');
                }

                Number(lists.Other[entry] + 1);
            }

            Mark(';');
        }

        if (shape.IsOpen)
        {
            Mark('*');
        }

        Mark('\n');
    }

    private void Field(string text, char end)
    {
        if (text.AsSpan().ContainsAny('\\', '\t', '\n'))
        {
            text = text.Replace("\\", @"\\", StringComparison.Ordinal)
                .Replace("\t", @"\t", StringComparison.Ordinal)
                .Replace("\n", @"\n", StringComparison.Ordinal);
        }

        if (Encoding.UTF8.TryGetBytes(text, buffer.AsSpan(used), out var written))
        {
            used += written;
        }
        else
        {
            Flush();
            hash.AppendData(Encoding.UTF8.GetBytes(text));
        }

        Mark(end);
    }

    private void Number(int value)
    {
        MakeRoom();
        Utf8Formatter.TryFormat(value, buffer.AsSpan(used), out var written);
        used += written;
    }

    private void Mark(char mark)
    {
        MakeRoom();
        buffer[used++] = (byte)mark;
    }

    private void MakeRoom()
    {
        if (used > buffer.Length - LongestItem)
        {
            Flush();
        }
    }

    private void Flush()
    {
        hash.AppendData(buffer, 0, used);
        used = 0;
    }

    private string Finish()
    {
        Flush();
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
