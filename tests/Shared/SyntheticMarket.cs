using System.Text.Json;

namespace MatchingService.Testing;

/// <summary>A seeded market in which some teams are more popular, and teams half agree on who is strong.</summary>
/// <param name="Participants">How many.</param>
/// <param name="Teams">How many.</param>
/// <param name="Listed">Teams on each participant's list.</param>
/// <param name="WidestTie">Her tiers hold from one team to this many.</param>
/// <param name="Classes">Teams sort their applicants into this many tiers; null for strict lists.</param>
/// <param name="SeatsAHead">Seats for each participant; null for the balanced setting.</param>
internal sealed record SyntheticMarket(int Participants, int Teams, int Listed, int WidestTie, int? Classes, double? SeatsAHead)
{
    /// <summary>Participants give no list at all.</summary>
    public bool ParticipantsAreIndifferent { get; init; }

    /// <summary>Teams give no list at all.</summary>
    public bool TeamsAreIndifferent { get; init; }

    /// <summary>Replaces the drawn quotas.</summary>
    public int? Quota { get; init; }

    /// <summary>Writes teams t0, t1, … and participants p0, p1, …; a null list is left out.</summary>
    public static byte[] Write(
        int teams,
        Func<int, (int? Quota, IEnumerable<int[]>? Tiers)> team,
        int participants,
        Func<int, IEnumerable<int[]>?> participant
    )
    {
        using var bytes = new MemoryStream();
        using var json = new Utf8JsonWriter(bytes);
        json.WriteStartObject();
        WriteSide(json, "teams", teams, 't', 'p', team);
        WriteSide(json, "participants", participants, 'p', 't', index => (null, participant(index)));
        json.WriteEndObject();
        json.Flush();
        return bytes.ToArray();
    }

    public byte[] ToJson(int seed = 1)
    {
        var random = new Random(seed);
        var popularity = Enumerable.Range(0, Teams).Select(_ => Math.Exp(0.8 * Normal(random))).ToArray();
        var total = 0.0;
        var cumulative = Array.ConvertAll(popularity, weight => total += weight);
        var applicants = Array.ConvertAll(popularity, _ => new List<(double Score, int Participant)>());
        var lists = new int[Participants][];
        for (var participant = 0; participant < Participants; participant++)
        {
            lists[participant] =
                Listed >= Teams
                    ? [.. Enumerable.Range(0, Teams).OrderBy(team => -Math.Log(1 - random.NextDouble()) / popularity[team])]
                    : [.. Enumerable.InfiniteSequence(0, 0).Select(_ => Draw(random, cumulative)).Distinct().Take(Listed)];
            var merit = random.NextDouble();
            foreach (var team in lists[participant])
            {
                applicants[team].Add(((merit + random.NextDouble()) / 2, participant));
            }
        }

        return Write(
            Teams,
            team => (Quota ?? DrawQuota(random), TeamsAreIndifferent ? null : TeamTiers(applicants[team])),
            Participants,
            participant => ParticipantsAreIndifferent ? null : CutIntoTiers(random, lists[participant])
        );
    }

    private static void WriteSide(
        Utf8JsonWriter json,
        string field,
        int count,
        char own,
        char other,
        Func<int, (int? Quota, IEnumerable<int[]>? Tiers)> party
    )
    {
        json.WriteStartArray(field);
        for (var index = 0; index < count; index++)
        {
            var (quota, tiers) = party(index);
            json.WriteStartObject();
            json.WriteString("id", $"{own}{index}");
            if (tiers is not null)
            {
                json.WritePropertyName("preferences");
                JsonSerializer.Serialize(
                    json,
                    tiers.Select(tier => tier.Length == 1 ? $"{other}{tier[0]}" : (object)Array.ConvertAll(tier, id => $"{other}{id}"))
                );
            }

            if (quota is { } seats)
            {
                json.WriteNumber("quota", seats);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    private static int Draw(Random random, double[] cumulative)
    {
        var found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
        return found < 0 ? ~found : found;
    }

    private int? DrawQuota(Random random) =>
        SeatsAHead is { } seats ? Math.Max(1, (int)Math.Round(seats * Participants / Teams * (0.5 + random.NextDouble()))) : null;

    private IEnumerable<int[]> TeamTiers(List<(double Score, int Participant)> applicants) =>
        Classes is { } classes
            ? applicants.Order().GroupBy(row => (int)(row.Score * classes), row => row.Participant).Select(tier => tier.ToArray())
            : applicants.Order().Select(row => new[] { row.Participant });

    private IEnumerable<int[]> CutIntoTiers(Random random, int[] list)
    {
        for (int first = 0, end; first < list.Length; first = end)
        {
            end = Math.Min(list.Length, first + random.Next(1, WidestTie + 1));
            yield return list[first..end];
        }
    }
}
