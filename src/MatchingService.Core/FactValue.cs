using System.Text.Json.Serialization;
using MatchingService.Core.Criteria;

namespace MatchingService.Core;

/// <summary>True, false or a number, for every team; an array of the teams at which it is true; or an object with a value for each team that it names.</summary>
[JsonConverter(typeof(CriteriaWriter<FactValue>))]
public sealed class FactValue
{
    internal const string Choice = "choice";
    internal const string Distance = "distance";

    private FactValue() { }

    /// <summary>True at every team. It counts as 1.</summary>
    public static FactValue Yes { get; } = new() { Value = 1 };

    /// <summary>False at every team. It counts as 0.</summary>
    public static FactValue No { get; } = new() { Value = 0 };

    /// <summary>Its value at the teams that it does not name; null when it has none there.</summary>
    public decimal? Value { get; private init; }

    /// <summary>Team ids with its value at each.</summary>
    public IReadOnlyList<KeyValuePair<string, decimal>> AtTeams { get; private init; } = [];

    /// <summary>It is an array of teams.</summary>
    internal bool ListsTeams { get; private init; }

    /// <summary><see cref="Yes"/> or <see cref="No"/>.</summary>
    public static implicit operator FactValue(bool value) => value ? Yes : No;

    /// <summary>The same as <see cref="Of"/>.</summary>
    public static implicit operator FactValue(decimal value) => Of(value);

    /// <summary>The same number at every team.</summary>
    public static FactValue Of(decimal value) => new() { Value = value };

    /// <summary>True at these teams, and false at the others.</summary>
    public static FactValue YesAt(params IEnumerable<string> teams) =>
        new()
        {
            Value = 0,
            AtTeams = teams.Select(team => KeyValuePair.Create(team ?? "", 1m)).ToArray(),
            ListsTeams = true,
        };

    /// <summary>A value at each of these teams, and none at the others.</summary>
    public static FactValue ByTeam(IReadOnlyDictionary<string, decimal> values) => new() { AtTeams = values.ToArray() };
}

/// <summary>Latitude and longitude, or x and y on a national grid. One request has one kind.</summary>
[Field(Example = """{"latitude": 51.5072, "longitude": -0.1276}""")]
public sealed record Location
{
    /// <summary>In degrees north, from -90 to 90.</summary>
    [Field("lat")]
    public decimal? Latitude { get; init; }

    /// <summary>In degrees east, from -180 to 180.</summary>
    [Field("lon", "lng", "long")]
    public decimal? Longitude { get; init; }

    /// <summary>In metres east.</summary>
    [Field("easting")]
    public decimal? X { get; init; }

    /// <summary>In metres north.</summary>
    [Field("northing")]
    public decimal? Y { get; init; }

    internal bool IsOnGrid => X is not null;
}
