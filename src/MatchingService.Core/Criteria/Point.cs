namespace MatchingService.Core.Criteria;

/// <summary>A location, ready for measuring.</summary>
internal sealed class Point(Location location)
{
    // The Earth's mean radius.
    private const double Radius = 6_371_008.8;
    private const double RadiansPerDegree = Math.PI / 180;

    private readonly double cosine = Math.Cos((double)(location.Latitude ?? 0) * RadiansPerDegree);

    private readonly bool isOnGrid = location.IsOnGrid;

    public Location Location => location;

    public double North { get; } = (double)(location.Y ?? location.Latitude!.Value);

    public double East { get; } = (double)(location.X ?? location.Longitude!.Value);

    /// <summary>In a straight line, to the nearest metre.</summary>
    public int MetresTo(Point other)
    {
        if (isOnGrid)
        {
            return (int)(double.Hypot(East - other.East, North - other.North) + 0.5);
        }

        var north = Math.Sin(((North * RadiansPerDegree) - (other.North * RadiansPerDegree)) / 2);
        var east = Math.Sin((East - other.East) * RadiansPerDegree / 2);
        return (int)((2 * Radius * Math.Asin(Math.Min(1, Math.Sqrt((north * north) + (cosine * other.cosine * (east * east)))))) + 0.5);
    }
}
