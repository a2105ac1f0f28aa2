using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>What both the certificate and the explanations ask of an allocation under rules. Each is worked out once, by whichever asks first.</summary>
internal sealed class RuleReview
{
    private readonly Lazy<ClaimsCheck> claims;
    private readonly Lazy<LinksCheck> links;

    private RuleReview(Allocation allocation, CancellationToken cancellation)
    {
        Intake = new Intake(allocation);
        (claims, links) = (new(() => new ClaimsCheck(Intake)), new(() => new LinksCheck(Intake, cancellation)));
    }

    public Intake Intake { get; }

    public ClaimsCheck Claims => claims.Value;

    public LinksCheck Links => links.Value;

    /// <summary>Null when no rule is used.</summary>
    public static RuleReview? Of(Allocation allocation, CancellationToken cancellation) =>
        allocation.Instance.Rules is null ? null : new(allocation, cancellation);
}
