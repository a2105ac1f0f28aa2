using System.Text.Json;

namespace MatchingService.Benchmarks;

/// <summary>Requests with several places, in which popular subjects run at more times.</summary>
/// <param name="People">How many.</param>
/// <param name="Subjects">How many.</param>
/// <param name="Times">How many.</param>
/// <param name="Places">For each person.</param>
/// <param name="Listed">Subjects on each list.</param>
/// <param name="Seats">For each place that is wanted.</param>
/// <param name="Offered">The share of the times at which an average subject runs.</param>
/// <param name="AreListsOpen">Whether people accept what they did not list.</param>
internal sealed record TimetableFamily(int People, int Subjects, int Times, int Places, int Listed, double Seats, double Offered, bool AreListsOpen)
{
    public static TimetableFamily CareerDay { get; } = new(140, 27, 5, 5, 6, 1.25, 0.45, AreListsOpen: true);

    public static TimetableFamily Camp { get; } = new(400, 12, 4, 4, 5, 1.02, 0.7, AreListsOpen: true);

    public static TimetableFamily Courses(int scale) => new(2_000 * scale, 120 * scale, 15, 4, 10, 1.15, 0.1, AreListsOpen: false);

    public byte[] ToJson(string? mechanism = null)
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, Subjects).Select(subject => 1.0 / (subject + 3))];
        var mean = weights.Average();
        int RunsOf(int subject) => Math.Clamp((int)Math.Round(Offered * Times * Math.Sqrt(weights[subject] / mean)), 1, Times);
        var runs = Enumerable
            .Range(0, Subjects)
            .SelectMany(subject => Enumerable.Range(0, Times).OrderBy(_ => random.Next()).Take(RunsOf(subject)), (subject, time) => (subject, time))
            .ToList();
        var runsAt = runs.CountBy(run => run.time).ToDictionary();
        return JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                teams = runs.Select(run => new
                {
                    id = $"s{run.subject} at {run.time}",
                    subject = $"s{run.subject}",
                    times = new[] { $"time {run.time}" },
                    quota = (int)(Seats * People * Places / Times / runsAt[run.time]) + 1,
                }),
                participants = Enumerable
                    .Range(0, People)
                    .Select(person => new
                    {
                        id = $"p{person}",
                        preferences = Draw(random, weights, Listed).Select(subject => $"s{subject}"),
                        acceptsUnlisted = AreListsOpen ? true : (bool?)null,
                    }),
                options = new { places = Places, mechanism },
            },
            WithoutNulls
        );
    }

    private static JsonSerializerOptions WithoutNulls { get; } =
        new() { DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull };

    /// <summary>Without replacement, by weight.</summary>
    public static IEnumerable<int> Draw(Random random, double[] weights, int count) =>
        Enumerable.Range(0, weights.Length).OrderBy(index => -Math.Log(1 - random.NextDouble()) / weights[index]).Take(count);
}
