using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms;

namespace MatchingService.BestFit;

/// <summary>A place that someone could have.</summary>
/// <param name="Person">Who.</param>
/// <param name="Team">Where.</param>
/// <param name="Rank">Hers of the team.</param>
/// <param name="IsOffList">Whether she gave a list that does not name it.</param>
internal readonly record struct Pair(int Person, int Team, int Rank, bool IsOffList);

/// <summary>An instance as best-fit sees it: the pairs that accept each other, and the rules. An allocation is each person's pairs.</summary>
internal sealed class Problem
{
    public Problem(Instance instance, SolveWatch watch)
    {
        (Instance, Watch, Rules, Book) = (instance, watch, RuleBook.OrEmpty(instance), PlaceBook.OrPlain(instance));
        People = [.. Enumerable.Range(0, instance.Participants.Count)];
        PairsOf = Array.ConvertAll(People, Acceptable);
        MayClose = [.. Rules.TeamsThatMayClose()];
        Caps = [.. Rules.Caps.Index().OrderBy(cap => instance.Caps.Id(cap.Index), StringComparer.Ordinal).Select(cap => cap.Item)];
    }

    public Instance Instance { get; }

    public SolveWatch Watch { get; }

    public RuleBook Rules { get; }

    public PlaceBook Book { get; }

    public int[] People { get; }

    /// <summary>For each person, best first.</summary>
    public Pair[][] PairsOf { get; }

    public HashSet<int> MayClose { get; }

    /// <summary>By their ids, since the order of rows must not matter.</summary>
    public SharedCap[] Caps { get; }

    public static int CountPairs(Instance instance) =>
        instance.ParticipantLists.EntryCount
        - instance.ParticipantLists.RankByOther.AsSpan(0, instance.ParticipantLists.EntryCount).Count(PreferenceLists.Unacceptable);

    /// <summary>Hers in an allocation or, with none, those that she holds.</summary>
    public Pair[] PairsIn(int person, IAllocation? allocation) =>
        Array.FindAll(PairsOf[person], pair => (allocation is null ? Rules.HeldBy(person) : allocation.TeamsOf(person)).Contains(pair.Team));

    public int[] SizesIn(Pair[][] places)
    {
        var sizes = new int[Instance.Teams.Count];
        Array.ForEach(places, own => Array.ForEach(own, pair => sizes[pair.Team]++));
        return sizes;
    }

    /// <summary>For places that a mechanism gave, or that are held. Those keep every other rule.</summary>
    public IEnumerable<(RuleKinds Rule, string Message)> Breaches(Pair[][] places)
    {
        var allocation = ToAllocation(places, optimality: null);
        var company = new CompanyChecks(allocation);
        (RuleKinds Rule, Finding Finding)[] findings = Instance.NeedsBestFit
            ?
            [
                (RuleKinds.CapMostTeams, SizeChecks.CheckWithinCaps(allocation)),
                (RuleKinds.Mix, company.CheckMixKept()),
                (RuleKinds.Apart, company.CheckKeptApart()),
                (RuleKinds.Together, company.CheckKeptTogether()),
            ]
            : [];
        return findings.SelectMany(found => found.Finding.Witnesses, (found, witness) => (found.Rule, witness.Message));
    }

    /// <summary>Her picks are her places from best to worst.</summary>
    public IAllocation ToAllocation(Pair[][] places, Optimality? optimality) =>
        Instance.HasSeveralPlaces
            ? new Timetables(Instance, Array.ConvertAll(places, own => Array.ConvertAll(own, pair => pair.Team)), sizeWhenClosed: null)
            {
                Optimality = optimality,
            }
            : new Allocation(Instance, Array.ConvertAll(places, own => own is [var only] ? only.Team : Allocation.Unplaced))
            {
                Optimality = optimality,
            };

    private Pair[] Acceptable(int person)
    {
        var (lists, shape) = (Instance.ParticipantLists, Instance.ParticipantLists.Shapes[person]);
        return
        [
            .. from entry in Enumerable.Range(lists.Start[person], lists.Of(person).Count)
            where lists.RankByOther[entry] != PreferenceLists.Unacceptable && Instance.Seats[lists.Other[entry]] > 0
            select new Pair(person, lists.Other[entry], lists.Rank[entry], !shape.IsOmitted && lists.Rank[entry] > shape.TierCount),
        ];
    }
}
