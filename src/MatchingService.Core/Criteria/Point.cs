namespace MatchingService.Core.Criteria;

/// <summary>A location, ready for measuring. The default is none.</summary>
internal readonly struct Point(Location location)
{
    // The Earth's mean radius.
    private const double Radius = 6_371_008.8;
    private const double RadiansPerDegree = Math.PI / 180;

    private readonly double cosine = Math.Cos((double)(location.Latitude ?? 0) * RadiansPerDegree);

    public bool Exists { get; } = true;

    public bool IsOnGrid { get; } = location.IsOnGrid;

    public double North { get; } = (double)(location.Y ?? location.Latitude!.Value);

    public double East { get; } = (double)(location.X ?? location.Longitude!.Value);

    /// <summary>As they were given: x and y, or latitude and longitude.</summary>
    public (decimal First, decimal Second) Coordinates { get; } = (location.X ?? location.Latitude!.Value, location.Y ?? location.Longitude!.Value);

    public static Point Of(Location? location) => location is null ? default : new(location);

    /// <summary>In a straight line, to the nearest metre.</summary>
    public int MetresTo(in Point other)
    {
        if (IsOnGrid)
        {
            return (int)(double.Hypot(East - other.East, North - other.North) + 0.5);
        }

        var north = Math.Sin(((North * RadiansPerDegree) - (other.North * RadiansPerDegree)) / 2);
        var east = Math.Sin((East - other.East) * RadiansPerDegree / 2);
        return (int)((2 * Radius * Math.Asin(Math.Min(1, Math.Sqrt((north * north) + (cosine * other.cosine * (east * east)))))) + 0.5);
    }
}
