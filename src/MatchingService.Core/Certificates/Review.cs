using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>An allocation, with what both the certificate and the explanations ask of it under rules. Each is worked out once, by whichever asks first.</summary>
internal sealed class Review
{
    private readonly Lazy<Intake> intake;
    private readonly Lazy<ClaimsCheck> claims;
    private readonly Lazy<LinksCheck> links;

    public Review(Allocation allocation, CancellationToken cancellation)
    {
        (Allocation, intake) = (allocation, new(() => new Intake(allocation.BeforeOffers)));
        (claims, links) = (new(() => new ClaimsCheck(Intake)), new(() => new LinksCheck(Intake, cancellation)));
    }

    public Allocation Allocation { get; }

    public Intake Intake => intake.Value;

    public ClaimsCheck Claims => claims.Value;

    public LinksCheck Links => links.Value;
}
