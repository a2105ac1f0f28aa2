using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.Closures;
using MatchingService.Core.Mechanisms.Links;
using MatchingService.Core.Mechanisms.MostPlaced;
using MatchingService.Core.Mechanisms.Picks;
using MatchingService.Core.Mechanisms.Rules;
using MatchingService.Core.Mechanisms.TwoSidedFair;
using static MatchingService.Core.Certificates.Property;

namespace MatchingService.Core;

/// <summary>A rule that gives one exact allocation for each instance, and what it promises of that allocation.</summary>
public sealed class Mechanism
{
    internal const string BestFitName = "best-fit";

    private const string GroupStrategyproof =
        "No participant can gain by misreporting, nor can all the members of any group. A team can. Where teams have minimums, or people are linked or have several places, nothing is promised.";

    private static readonly Property[] Stability = [WithinQuotas, IndividuallyRational, NonWasteful, ParticipantJustifiedEnvyFree, Stable];

    private static readonly Property[] RulesKept =
    [
        WithinCaps,
        PlacesKept,
        ReservesRespected,
        EmptySeatsOffered,
        TimetablesValid,
        MixKept,
        KeptApart,
        KeptTogether,
    ];

    private Mechanism() { }

    /// <summary>The paper's main algorithm, and the default.</summary>
    public static Mechanism TwoSidedFair { get; } =
        new()
        {
            Name = "two-sided-fair",
            Title = "Two-sided fair",
            Description = "Uses everyone's ties to be fair to participants and teams at once, and leaves no improvement unmade.",
            Incentives = GroupStrategyproof,
            BalancedGuarantees = [ParticipantJustifiedEnvyFree, TeamJustifiedSdEf1, SwapStable, ParetoOptimal, Balanced],
            QuotaGuarantees = [.. Stability, TeamJustifiedSdEf1, SwapStable, ParetoOptimal],
            Solver = TwoSidedFairSolver.Solve,
            RulesTaken = RuleKinds.Usual & ~(RuleKinds.CapPreferences | RuleKinds.Linked),
            RuleSolver = (instance, watch) => UpheldMinimums.Solve(instance, DeskMatch.TwoSidedFair, watch),
        };

    /// <summary>The paper's Algorithm 2.</summary>
    public static Mechanism InterleavedSlots { get; } =
        new()
        {
            Name = "interleaved-slots",
            Title = "Interleaved slots",
            Description = "Fair to both sides, but breaks the teams' ties first, so a helpful swap can remain.",
            Incentives = "Nothing is promised about misreporting.",
            BalancedGuarantees = [ParticipantJustifiedEnvyFree, TeamJustifiedSdEf1, Balanced],
            QuotaGuarantees = [.. Stability, TeamJustifiedSdEf1],
            Solver = Mechanisms.InterleavedSlots.Solve,
        };

    /// <summary>The paper's Algorithm 1. It has no form with quotas.</summary>
    public static Mechanism TopChoiceRoundRobin { get; } =
        new()
        {
            Name = "top-choice-round-robin",
            Title = "Top-choice round robin",
            Description = "Gives everyone a first choice, however uneven the teams become; it cannot respect quotas.",
            Incentives = "Every participant gets a first choice, so none can gain by misreporting. A team can.",
            BalancedGuarantees = [ParticipantEnvyFree, ParticipantJustifiedEnvyFree, TeamJustifiedSdEf1],
            QuotaGuarantees = null,
            Solver = Mechanisms.RoundRobin.SolveAmongTopChoices,
        };

    /// <summary>Gale-Shapley with participants proposing, ties broken by the two orders.</summary>
    public static Mechanism DeferredAcceptance { get; } =
        new()
        {
            Name = "deferred-acceptance",
            Title = "Deferred acceptance",
            Description = "The classic Gale-Shapley match: fair to participants, but it breaks all ties blindly first.",
            Incentives = GroupStrategyproof,
            BalancedGuarantees = [ParticipantJustifiedEnvyFree, Balanced],
            QuotaGuarantees = Stability,
            Solver = Mechanisms.DeferredAcceptance.Solve,
            RulesTaken = RuleKinds.Usual,
            RuleSolver = (instance, watch) =>
                instance.Rules!.Uses(RuleKinds.Linked)
                    ? new(instance, LinkSearch.Solve(instance, watch))
                    : UpheldMinimums.Solve(instance, DeskMatch.ByDeferredAcceptance, watch),
        };

    /// <summary>The draft: teams pick in turn among mutually acceptable participants.</summary>
    public static Mechanism RoundRobin { get; } =
        new()
        {
            Name = "round-robin",
            Title = "Round robin",
            Description = "A draft in which teams pick in turn: fair to teams, but it ignores how participants rank them.",
            Incentives = "With quotas, a participant can gain by leaving teams off her list. A team can gain by misreporting.",
            BalancedGuarantees = [TeamSdEf1, TeamJustifiedSdEf1, Balanced],
            QuotaGuarantees = [TeamJustifiedSdEf1, WithinQuotas, IndividuallyRational],
            Solver = Mechanisms.RoundRobin.Solve,
            SettlesTiesByOrder = false,
        };

    /// <summary>Fills minimums, then places the most people, then has the least sum of their ranks; then the same for the late.</summary>
    public static Mechanism MostPlaced { get; } =
        new()
        {
            Name = "most-placed",
            Title = "Most placed",
            Description =
                "Places as many as can be, as high as can be, unless teams may close. Teams' lists only say who is acceptable, so people can be passed over.",
            Incentives = "A participant can gain by listing fewer teams, and a team by listing fewer people.",
            BalancedGuarantees = [Balanced],
            QuotaGuarantees = [WithinQuotas, IndividuallyRational],
            Solver = (instance, watch) => new CheapestFlow(instance, terms: null).Solve(watch),
            RulesTaken = RuleKinds.Usual & ~(RuleKinds.Reserves | RuleKinds.Linked | RuleKinds.Places),
            RuleSolver = (instance, watch) =>
                UpheldMinimums.Solve(
                    instance,
                    (_, terms, _) => new RepeatedMatch(() => new CheapestFlow(instance, terms).Solve(watch)),
                    watch,
                    allowsClaims: true
                ),
            SettlesTiesByOrder = false,
        };

    /// <summary>A search for a stable allocation that places many, and never fewer than <see cref="TwoSidedFair"/>.</summary>
    public static Mechanism LargestStable { get; } =
        new()
        {
            Name = "largest-stable",
            Title = "Largest stable",
            Description = "Searches for the way to settle ties that places the most while nobody is passed over. The lottery no longer decides them.",
            Incentives = "A participant can gain by listing fewer teams or by hiding a tie. A team can gain too.",
            BalancedGuarantees = [ParticipantJustifiedEnvyFree, Balanced],
            QuotaGuarantees = Stability,
            Solver = Mechanisms.LargestStable.Solve,
            SettlesTiesByOrder = false,
        };

    /// <summary>Gale-Shapley with teams proposing, ties broken by the two orders.</summary>
    public static Mechanism TeamProposing { get; } =
        new()
        {
            Name = "team-proposing",
            Title = "Team-proposing",
            Description = "Gale-Shapley with teams making the offers: nobody is passed over, but it is the worst such match for participants.",
            Incentives = "A participant can gain by leaving teams off her list. A team with several seats can gain too.",
            BalancedGuarantees = [ParticipantJustifiedEnvyFree, Balanced],
            QuotaGuarantees = Stability,
            Solver = Mechanisms.TeamProposing.Solve,
        };

    /// <summary>The Boston mechanism.</summary>
    public static Mechanism ImmediateAcceptance { get; } =
        new()
        {
            Name = "immediate-acceptance",
            Title = "Immediate acceptance",
            Description = "The Boston mechanism: first choices are served first and for good, so people can be passed over.",
            Incentives = "A participant can gain by putting a safer team first, so honest families lose. A team can gain too.",
            BalancedGuarantees = [Balanced],
            QuotaGuarantees = [WithinQuotas, IndividuallyRational, NonWasteful],
            Solver = Mechanisms.ImmediateAcceptance.Solve,
        };

    /// <summary>Participants trade their priorities, with each team pointing to the best whom it accepts.</summary>
    public static Mechanism TopTradingCycles { get; } =
        new()
        {
            Name = "top-trading-cycles",
            Title = "Top trading cycles",
            Description = "People trade their priorities for teams that they prefer, so someone can be passed over.",
            Incentives = "No participant can gain by misreporting. A team can.",
            BalancedGuarantees = [Balanced],
            QuotaGuarantees = [WithinQuotas, IndividuallyRational, NonWasteful],
            Solver = Mechanisms.TopTradingCycles.Solve,
            SettlesTiesByOrder = false,
        };

    /// <summary>The best total under any mix of rules. It needs the package MatchingService.BestFit.</summary>
    public static Mechanism BestFit { get; } =
        new()
        {
            Name = BestFitName,
            Title = "Best fit",
            Description =
                "Finds the best total under any mix of rules. It does not promise stability, so people can be passed over, and equally good results are not drawn with equal chances.",
            Incentives = "A participant can gain by misreporting, as by listing fewer teams. So can a team.",
            BalancedGuarantees = null,
            QuotaGuarantees = [WithinQuotas, IndividuallyRational, NoTeamRunsShort],
            RulesTaken = (RuleKinds.Usual | RuleKinds.OnlyBestFit) & ~(RuleKinds.Reserves | RuleKinds.Linked),
            SettlesTiesByOrder = false,
        };

    /// <summary>Every mechanism, the default first. <see cref="BestFit"/> is among them where its package is.</summary>
    public static IReadOnlyList<Mechanism> All { get; } =
    [
        TwoSidedFair,
        InterleavedSlots,
        TopChoiceRoundRobin,
        DeferredAcceptance,
        RoundRobin,
        MostPlaced,
        LargestStable,
        TeamProposing,
        ImmediateAcceptance,
        TopTradingCycles,
        .. BestFitPackage.IsPresent ? [BestFit] : Array.Empty<Mechanism>(),
    ];

    /// <summary>Those that a comparison runs unless others are named.</summary>
    private static IReadOnlyList<Mechanism> UsuallyCompared { get; } =
    [TwoSidedFair, InterleavedSlots, TopChoiceRoundRobin, DeferredAcceptance, RoundRobin];

    /// <summary>The fixed name, such as <c>two-sided-fair</c>.</summary>
    public string Name { get; private init; } = "";

    /// <summary>What it does, in a sentence.</summary>
    public string Description { get; private init; } = "";

    internal string Title { get; private init; } = "";

    /// <summary>Who can gain by lying. This belongs to the mechanism: no certificate can check it on an allocation.</summary>
    internal string Incentives { get; private init; } = "";

    /// <summary>Whether, of two whom a team ranks level and who both want it, the earlier in the order always wins. If not, an explanation must not say so.</summary>
    internal bool SettlesTiesByOrder { get; private init; } = true;

    /// <summary>Whether it may give a team's seat to someone ranked below a person who wants it.</summary>
    internal bool PassesPeopleOver => !(BalancedGuarantees ?? []).Contains(ParticipantJustifiedEnvyFree);

    internal RuleKinds RulesTaken { get; private init; }

    /// <summary>All that it promises under any of the rules that it takes.</summary>
    internal IEnumerable<Property> RuleGuarantees =>
        RulesTaken == RuleKinds.None
            ? []
            : Property.All.Intersect([.. QuotaGuarantees!, .. RulesKept.Where(kept => RulesTaken.HasFlag(kept.OnlyWith))]);

    private Property[]? BalancedGuarantees { get; init; }

    private Property[]? QuotaGuarantees { get; init; }

    private Func<Instance, SolveWatch, int[]> Solver { get; init; } = null!;

    private Func<Instance, SolveWatch, Allocation>? RuleSolver { get; init; }

    /// <summary><see cref="TwoSidedFair"/>, unless the instance uses a rule that only <see cref="DeferredAcceptance"/> takes, or only <see cref="BestFit"/>.</summary>
    public static Mechanism DefaultFor(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return DefaultFor(instance.RulesUsed);
    }

    /// <summary>The mechanism with exactly this name, or null.</summary>
    public static Mechanism? Find(string name) => All.Append(BestFit).FirstOrDefault(mechanism => mechanism.Name == name);

    /// <summary>Whether it can run in this setting.</summary>
    public bool AppliesTo(Setting setting) => (setting == Setting.Balanced ? BalancedGuarantees : QuotaGuarantees) is not null;

    /// <summary>The names of the certificate's properties that it promises in this setting.</summary>
    public IReadOnlyList<string> Guarantees(Setting setting) =>
        [.. GuaranteesUnder(setting, RuleKinds.None).Where(property => property.OnlyWith == RuleKinds.None).Select(property => property.Name)];

    /// <summary>Whether it can run on this instance: in its setting, and under its rules.</summary>
    public bool Takes(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return AppliesTo(instance.Setting) && RulesTaken.HasFlag(instance.RulesUsed);
    }

    /// <summary>The names of the certificate's properties that it promises for this instance, whose rules may add some.</summary>
    public IReadOnlyList<string> GuaranteesFor(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return
        [
            .. GuaranteesUnder(instance.Setting, instance.RulesUsed)
                .Where(property => property.IsReportedFor(instance))
                .Select(property => property.Name),
        ];
    }

    /// <inheritdoc />
    public override string ToString() => Name;

    internal static Mechanism DefaultFor(RuleKinds rules) =>
        Array.Find([TwoSidedFair, DeferredAcceptance], usual => usual.RulesTaken.HasFlag(rules)) ?? BestFit;

    /// <summary>The default, and then the chosen or else the usual ones that apply. Those include best-fit only where the request is for it.</summary>
    internal static IEnumerable<Mechanism> ToCompare(Instance instance, IEnumerable<Mechanism>? chosen) =>
        new[] { DefaultFor(instance) }.Union(
            chosen ?? UsuallyCompared.Concat(instance.Options.Mechanism == BestFitName ? [BestFit] : []).Where(mechanism => mechanism.Takes(instance))
        );

    /// <summary>With linked people a stable allocation need not exist.</summary>
    internal IEnumerable<Property> GuaranteesUnder(Setting setting, RuleKinds rules) =>
        rules == RuleKinds.None
            ? Property.All.Intersect((setting == Setting.Balanced ? BalancedGuarantees : QuotaGuarantees) ?? [])
            : RuleGuarantees.Where(property => property != Stable || !rules.HasFlag(RuleKinds.Linked));

    internal void CheckTakes(Setting setting, RuleKinds rules, FaultList faults, string path = "options.mechanism")
    {
        if (!AppliesTo(setting))
        {
            var fault = setting == Setting.Quota ? "cannot respect quotas. Remove the quotas" : "needs quotas. Give every team one";
            faults.Add(path, $"'{Name}' {fault}, or choose another mechanism.");
        }
        else if (!RulesTaken.HasFlag(rules))
        {
            var able = All.Union([BestFit]).Where(other => other.RulesTaken.HasFlag(rules)).Select(other => Wording.Quote(other.Name)).ToList();
            var fix = able is []
                ? "No mechanism takes these together with the other rules, so remove some"
                : $"Choose {Wording.List(able, "or")}, or remove those rules";
            faults.Add(path, $"'{Name}' does not take {Wording.List((rules & ~RulesTaken).Names(), "or")}. {fix}.");
        }
    }

    internal IAllocation Allocate(Instance instance, SolveWatch watch) =>
        Name == BestFitName ? BestFitPackage.Solve(instance, watch)
        : instance.HasSeveralPlaces ? new Draft(instance, Run, watch).Run()
        : Run(instance, watch);

    /// <summary>For one place each.</summary>
    internal Allocation Run(Instance instance, SolveWatch watch) =>
        instance.Rules is null || RuleSolver is null ? new(instance, Solver(instance, watch)) : EmptySeats.Fill(RuleSolver(instance, watch), watch);

    /// <summary>The same promises with another solver, so that tests can show what a solver's bug leads to.</summary>
    internal Mechanism WithSolver(Func<Instance, SolveWatch, int[]> solver) =>
        new()
        {
            Name = Name,
            BalancedGuarantees = BalancedGuarantees,
            QuotaGuarantees = QuotaGuarantees,
            RulesTaken = RulesTaken,
            Solver = solver,
        };
}
