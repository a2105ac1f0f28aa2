using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>Criteria and lotteries as docs/criteria.md words them, one pair at a time.</summary>
internal sealed class LiteralCriteria(MatchRequest request)
{
    private readonly MatchOptions options = request.Options ?? new();

    /// <summary>The same match with written lists, in the drawn order and with no seed.</summary>
    public MatchRequest Plain() =>
        request with
        {
            Teams =
            [
                .. request
                    .Teams.OrderBy(team => options.LotterySeed is { } seed ? Hash(seed, "team", team.Id) : "", StringComparer.Ordinal)
                    .Select(Ranked),
            ],
            Participants =
            [
                .. request
                    .Participants.OrderBy(person => options.LotterySeed is { } seed ? Number(seed, person) : "", StringComparer.Ordinal)
                    .Select(person => person with { Facts = null, Location = null, LotteryKey = null, Tickets = null }),
            ],
            Options = options with { LotterySeed = null, Criteria = null, Lottery = Lottery.Single },
        };

    public IReadOnlyList<Criterion> StepsOf(Team team) => team.Criteria ?? options.Criteria ?? [];

    /// <summary>A category from 1, or a value. For a requirement, 1 when she meets it.</summary>
    public decimal? At(Criterion step, Participant person, Team team) =>
        step switch
        {
            { Require: { } condition } => Meets(condition, person, team) ? 1 : 0,
            { First: { } categories } => 1 + categories.TakeWhile(category => !Meets(category, person, team)).Count(),
            { Measure.Points: { } points } => points.Sum(term => term.Value * (FactOf(term.Key, person, team) ?? 0)),
            _ => FactOf(step.Measure.Fact, person, team),
        };

    /// <summary>Null when its own list does not accept her.</summary>
    public int? TierOf(Participant person, Team team) => RankIn(team.Preferences, person.Id, team.AcceptsUnlisted, mayBeOpen: true);

    public static double Metres(Location one, Location other)
    {
        if (one.X is not null)
        {
            return Math.Sqrt(Math.Pow((double)(one.X - other.X), 2) + Math.Pow((double)(one.Y - other.Y), 2));
        }

        // By the chord, which shares no formula with the product's haversine.
        static double[] Vector(Location at)
        {
            var (north, east) = (double.DegreesToRadians((double)at.Latitude), double.DegreesToRadians((double)at.Longitude));
            return [Math.Cos(north) * Math.Cos(east), Math.Cos(north) * Math.Sin(east), Math.Sin(north)];
        }

        return 2 * 6_371_008.8 * Math.Asin(Math.Sqrt(Vector(one).Zip(Vector(other), (a, b) => (a - b) * (a - b)).Sum()) / 2);
    }

    private static string Hash(params string[] lines) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));

    private string Number(string seed, Participant person)
    {
        var key = person.LotteryKey ?? person.Id;
        var tickets = request.Participants.Where(other => (other.LotteryKey ?? other.Id) == key).Max(other => other.Tickets ?? 1);
        var best = Enumerable
            .Range(1, tickets)
            .Select(ticket => Hash(seed, ticket == 1 ? "participant" : $"ticket {ticket}", key))
            .Min(StringComparer.Ordinal);
        return best + Hash(seed, "participant", person.Id);
    }

    private Team Ranked(Team team)
    {
        var (steps, plain) = (StepsOf(team), team with { Criteria = null, Location = null });
        if (steps.Count == 0 && options.Lottery == Lottery.Single)
        {
            return plain;
        }

        string Draw(Participant person) => options.Lottery == Lottery.PerTeam ? Number($"{options.LotterySeed}\n{team.Id}", person) : "";
        decimal Lower(Criterion step, Participant person) => (step.Highest is null ? At(step, person, team) : -At(step, person, team)) ?? 1e20m;
        int Compare(Participant one, Participant other) =>
            steps
                .Select(step => Lower(step, one).CompareTo(Lower(step, other)))
                .Prepend(TierOf(one, team).Value.CompareTo(TierOf(other, team).Value))
                .Append(string.CompareOrdinal(Draw(one), Draw(other)))
                .FirstOrDefault(order => order != 0);
        var accepted = request
            .Participants.Where(person => ChoiceOf(person, team) is not null && TierOf(person, team) is not null)
            .Where(person => steps.All(step => step.Require is null || At(step, person, team) == 1))
            .ToList();
        var tiers = accepted.GroupBy(person => accepted.Count(other => Compare(other, person) < 0), person => person.Id).OrderBy(tier => tier.Key);
        return plain with { AcceptsUnlisted = false, Preferences = [.. tiers.Select(tier => tier.ToArray())] };
    }

    private Link LinkOf(Participant person) => request.Linked?.FirstOrDefault(link => link.Participants.Contains(person.Id));

    private int? ChoiceOf(Participant person, Team team)
    {
        if (LinkOf(person) is { } link)
        {
            var place = link.Participants.ToList().IndexOf(person.Id);
            return link.Choices.ToList().FindIndex(choice => choice.ElementAtOrDefault(place) == team.Id) is var index and >= 0 ? index + 1 : null;
        }

        return RankIn(person.Preferences, team.Id, person.AcceptsUnlisted, !person.DeclinedUnlisted)
            ?? (person.HeldAt == team.Id ? 1 + (person.Preferences?.Count ?? 0) : null);
    }

    private int? RankIn(IReadOnlyList<IReadOnlyList<string>> tiers, string id, bool acceptsUnlisted, bool mayBeOpen) =>
        (tiers?.ToList().FindIndex(tier => tier.Contains(id)) ?? -1) is var index and >= 0 ? index + 1
        : mayBeOpen && (tiers is null || acceptsUnlisted || request.Teams[0].Quota is null) ? 1 + (tiers?.Count ?? 0)
        : null;

    private bool Meets(Condition condition, Participant person, Team team) =>
        condition switch
        {
            { Fact: null } => condition.Parts.All(part => Meets(part, person, team)),
            { Bounds: null } => FactOf(condition.Fact, person, team) is not (null or 0),
            _ => FactOf(condition.Fact, person, team) is { } value && !(value < condition.Bounds.AtLeast) && !(value > condition.Bounds.AtMost),
        };

    private decimal? FactOf(string name, Participant person, Team team)
    {
        var given = person.Facts?.GetValueOrDefault(name);
        var value = given?.AtTeams.Where(own => own.Key == team.Id).Select(own => (decimal?)own.Value).FirstOrDefault() ?? given?.Value;
        return name == "choice" ? ChoiceOf(person, team) ?? 1 + (LinkOf(person)?.Choices.Count ?? person.Preferences?.Count ?? 0)
            : value is not null ? value
            : person.Tags?.Contains(name) == true ? 1
            : name == "distance" && person.Location is not null && team.Location is not null
                ? (decimal)Math.Floor(Metres(person.Location, team.Location) + 0.5)
            : null;
    }
}
