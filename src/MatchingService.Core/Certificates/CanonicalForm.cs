using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates;

/// <summary>The two hashes. Outsiders recompute them from docs/rechecking.md, so the text that is hashed must never change.</summary>
internal sealed partial class CanonicalForm : IDisposable
{
    // The most that one number and its separator take.
    private const int LongestItem = ExactNumber.LongestText + 1;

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
            form.List(instance.WrittenTeamLists, team);
        }

        for (var participant = 0; participant < instance.Participants.Count; participant++)
        {
            form.Field("participant", '\t');
            form.Field(instance.Participants.Id(participant), '\t');
            if (instance.Rules?.LinkOf(participant) is null)
            {
                form.List(instance.WrittenParticipantLists, participant);
            }
            else
            {
                form.Line("*");
            }
        }

        if (instance.Rules is { } rules)
        {
            form.TeamRules(instance, rules);
            form.Caps(rules);
            form.ParticipantRules(instance, rules);
            form.Links(rules);
        }

        if (instance.Policy is { } policy)
        {
            form.TeamCriteria(instance, policy);
            form.ParticipantFacts(instance, policy.Facts);
        }

        if (instance.Places is { } places)
        {
            form.Places(instance, places);
        }

        if (instance.NeedsBestFit)
        {
            form.BestFitRules(instance, instance.Rules!);
        }

        return form.Finish();
    }

    public static string HashOf(IAllocation allocation)
    {
        using var form = new CanonicalForm();
        var (teams, participants) = (allocation.Instance.Teams, allocation.Instance.Participants);
        for (var participant = 0; participant < participants.Count; participant++)
        {
            var own = allocation.TeamsOf(participant);
            form.Field(participants.Id(participant), '\t');
            for (var k = 0; k < own.Length - 1; k++)
            {
                form.Field(teams.Id(own[k]), '\t');
            }

            form.Field(own.IsEmpty ? "" : teams.Id(own[^1]), '\n');
        }

        return form.Finish();
    }

    public void Dispose() => hash.Dispose();

    private void TeamRules(Instance instance, RuleBook rules)
    {
        if (rules.ReservesAreAdditional)
        {
            Line("reserves", "additional");
        }

        for (var team = 0; team < instance.Teams.Count; team++)
        {
            if (rules.Minimums[team] > 0 || rules.IsOptional[team])
            {
                Line(rules.IsOptional[team] ? "optional" : "minimum", instance.Teams.Id(team), Digits(rules.Minimums[team]));
            }

            foreach (var reserve in rules.Reserves[team])
            {
                Line("reserve", instance.Teams.Id(team), instance.Tags.Name(reserve.Tag), Digits(reserve.Seats));
            }
        }
    }

    private void Caps(RuleBook rules)
    {
        foreach (var (index, cap) in CapsInOrder(rules))
        {
            var sharing = cap.Sharing == CapSharing.ByTurns ? "by-turns" : "by-ranking";
            foreach (
                var field in (string[])
                    ["cap", rules.CapNames.Id(index), Digits(cap.Quota), sharing, string.Join(',', cap.Teams.Select(team => Digits(team + 1)))]
            )
            {
                Field(field, '\t');
            }

            List(rules.CapLists, index);
        }
    }

    private void ParticipantRules(Instance instance, RuleBook rules)
    {
        var tags = new List<string>();
        for (var participant = 0; participant < instance.Participants.Count; participant++)
        {
            var id = instance.Participants.Id(participant);
            foreach (var team in rules.HeldBy(participant))
            {
                Line(rules.IsPinned[participant] ? "pinned" : "current", id, instance.Teams.Id(team));
            }

            if (rules.IsLate(participant))
            {
                Line("late", id);
            }

            foreach (var team in rules.DeclinedBy(participant))
            {
                Line("declined", id, instance.Teams.Id(team));
            }

            if (rules.HasDeclinedUnlisted(participant))
            {
                Line("declinedUnlisted", id);
            }

            if (rules.TakesEmptySeat(participant))
            {
                Line("takesEmptySeat", id);
            }

            tags.Clear();
            foreach (var tag in instance.Tags.Of(participant))
            {
                tags.Add(instance.Tags.Name(tag));
            }

            tags.Sort(ByteOrder.OfText);
            foreach (var tag in tags)
            {
                Line("tag", id, tag);
            }
        }
    }

    private void Links(RuleBook rules)
    {
        foreach (var link in rules.LinksInOrder)
        {
            Field("link", '\t');
            Orders(link.Members, '\t');
            Array.ForEach(link.Choices, choice => Orders(choice, ';'));
            Mark('\n');
        }
    }

    private static IEnumerable<(int Index, SharedCap Cap)> CapsInOrder(RuleBook rules) =>
        rules.Caps.Index().OrderBy(cap => cap.Item.Teams[0]).ThenBy(cap => rules.CapNames.Id(cap.Index), ByteOrder.OfText);

    private void Orders(int[] parties, char end)
    {
        for (var place = 0; place < parties.Length; place++)
        {
            if (place > 0)
            {
                Mark(',');
            }

            Number(parties[place] + 1);
        }

        Mark(end);
    }

    private static string Digits(int value) => value.ToString(CultureInfo.InvariantCulture);

    private void Line(params ReadOnlySpan<string> fields)
    {
        for (var k = 0; k < fields.Length; k++)
        {
            Field(fields[k], k + 1 < fields.Length ? '\t' : '\n');
        }
    }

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
