using System.Runtime.CompilerServices;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>
/// How rules become something that the plain solvers can run. A team chooses in passes: first among those who hold a
/// place, then among newcomers, and each time through its stages (open seats if reserves are additional, each reserve,
/// the rest). Each pass is a desk, which a solver takes for a team of its own. A stage's two desks share its seats, a
/// team's desks share its quota, and a cap's teams share the cap: those are the nested limits of <see cref="Turns"/>.
/// <para>
/// With ties, a cap shared by ranking must take turns as one team that only wants its seats filled. Fillers do that.
/// Each seat of a supervised team has one, who sits either there or at the cap's own desk, and the team's desk is kept
/// full. So the cap gains a filler exactly when one of its teams gains a person.
/// </para>
/// </summary>
internal sealed class Desks
{
    private const int OpenFirst = 0;
    private const int Rest = Team.MostReserves + 1;
    private const int Newcomers = Rest + 1;
    private const int FillersPass = Newcomers + Rest;
    private const int LastPass = FillersPass + 1;

    private readonly Instance instance;
    private readonly RuleBook rules;
    private readonly Terms terms;
    private readonly List<Desk> desks = [];
    private readonly List<SharedLimit> limits = [];
    private readonly int[] first;
    private readonly int[] deskOfCap;

    /// <param name="instance">One that has rules.</param>
    /// <param name="terms">Its quotas and held places, as they stand.</param>
    /// <param name="areForTies">If so, caps shared by ranking get fillers. Otherwise they are limits like the others.</param>
    public Desks(Instance instance, Terms terms, bool areForTies)
    {
        (this.instance, rules, this.terms, AreForTies) = (instance, instance.Rules!, terms, areForTies);
        limits.AddRange(rules.Caps.Select(cap => new SharedLimit(cap.Quota, Turns.NoLimit, cap.Sharing == CapSharing.ByRanking)));
        first = new int[instance.Teams.Count + 1];
        deskOfCap = new int[rules.Caps.Length];
        var withHolders = terms.HeldAt.Where(team => team != RuleBook.None).ToHashSet();
        for (var team = 0; team < instance.Teams.Count; team++)
        {
            if (areForTies && rules.IsSupervised(team))
            {
                AddWithFillers(team, withHolders.Contains(team));
            }
            else
            {
                AddPasses(team, withHolders.Contains(team));
            }

            first[team + 1] = desks.Count;
        }

        All = [.. desks];
        Seats = Array.ConvertAll(All, desk => desk.Seats);

        // One more, for the solver's team of the unplaced.
        Turns = new Turns([.. All.Select(desk => desk.Pass), LastPass], [.. All.Select(desk => desk.Limit), Turns.NoLimit], [.. limits]);
    }

    /// <summary>By team, and within a team by pass.</summary>
    public Desk[] All { get; }

    public bool AreForTies { get; }

    public int[] Seats { get; }

    public Turns Turns { get; }

    public int FirstOf(int team) => first[team];

    public IEnumerable<int> Of(int team) => Enumerable.Range(first[team], first[team + 1] - first[team]);

    public int OfCap(int cap) => deskOfCap[cap];

    public Visitor VisitorOf(int participant) => new(terms.HeldAt[participant], terms.RankToBeat[participant], instance.Tags.Of(participant));

    /// <summary>Every pass but the last takes the best by rank and then order.</summary>
    public static bool KeepsTies(in Desk desk) => desk.Pass >= FillersPass;

    private void AddPasses(int team, bool hasHolders)
    {
        var (quota, stages) = (terms.Quotas[team], StagesOf(team));
        var outer = rules.CapOf(team) == RuleBook.None ? Turns.NoLimit : rules.CapOf(team);
        var teamLimit = stages.Count > 1 || hasHolders ? AddLimit(quota, outer, rules.IsSupervised(team)) : outer;
        var stageLimits = stages.ConvertAll(stage => hasHolders && stage.Number != Rest ? AddLimit(stage.Seats, teamLimit) : teamLimit);
        foreach (var serves in hasHolders ? [Serves.Holders, Serves.Newcomers] : (Serves[])[Serves.Newcomers])
        {
            foreach (var (stage, limit) in stages.Zip(stageLimits))
            {
                var pass =
                    serves == Serves.Holders ? stage.Number
                    : stage.Number == Rest ? LastPass
                    : Newcomers + stage.Number;
                desks.Add(new Desk(team, serves, stage.Tag, Math.Min(stage.Seats, quota), pass, limit));
            }
        }
    }

    private List<(int Number, int Tag, int Seats)> StagesOf(int team)
    {
        var (quota, reserves) = (terms.Quotas[team], rules.Reserves[team]);
        var stages = reserves.Select((reserve, k) => (Number: k + 1, reserve.Tag, reserve.Seats)).ToList();
        if (rules.ReservesAreAdditional && reserves.Length > 0)
        {
            stages.Insert(0, (OpenFirst, RuleBook.None, quota - reserves.Sum(reserve => reserve.Seats)));
        }

        return [.. stages.Where(stage => stage.Seats > 0), (Rest, RuleBook.None, quota)];
    }

    private void AddWithFillers(int team, bool hasHolders)
    {
        // A cap picks in the name of its earliest team.
        var cap = rules.CapOf(team);
        if (rules.Caps[cap].Teams[0] == team)
        {
            deskOfCap[cap] = desks.Count;
            desks.Add(new Desk(team, Serves.FillersOnly, RuleBook.None, rules.Caps[cap].Quota, LastPass, Turns.NoLimit));
        }

        var listed = instance.TeamLists.Start[team + 1] - instance.TeamLists.Start[team];
        var seats = Math.Min(Math.Min(terms.Quotas[team], rules.Caps[cap].Quota), listed);
        var limit = hasHolders ? AddLimit(seats, Turns.NoLimit) : Turns.NoLimit;
        if (hasHolders)
        {
            desks.Add(new Desk(team, Serves.Holders, RuleBook.None, seats, Rest, limit));
        }

        desks.Add(new Desk(team, Serves.NewcomersAndFillers, RuleBook.None, seats, FillersPass, limit));
    }

    private int AddLimit(int seats, int parent, bool goesByRanking = false)
    {
        limits.Add(new SharedLimit(seats, parent, goesByRanking));
        return limits.Count - 1;
    }
}

/// <summary>One pass of one team's choice.</summary>
/// <param name="Team">Whose.</param>
/// <param name="Serves">Among whom it chooses.</param>
/// <param name="Tag">What they must hold, or <see cref="RuleBook.None"/>.</param>
/// <param name="Seats">The most that it takes.</param>
/// <param name="Pass">As in <see cref="Turns"/>.</param>
/// <param name="Limit">Likewise.</param>
internal readonly record struct Desk(int Team, Serves Serves, int Tag, int Seats, int Pass, int Limit);

/// <summary>What a desk asks of a participant.</summary>
internal readonly ref struct Visitor(int heldAt, int rankToBeat, ReadOnlySpan<int> tags)
{
    private readonly ReadOnlySpan<int> tags = tags;

    /// <summary>Whether the desk may seat her, if she and its team accept each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsServedAt(in Desk desk, int herRank) =>
        (desk.Serves == Serves.Holders ? heldAt == desk.Team : desk.Serves != Serves.FillersOnly && herRank < rankToBeat)
        && (desk.Tag == RuleBook.None || (!tags.IsEmpty && tags.Contains(desk.Tag)));
}

internal enum Serves
{
    Holders,
    Newcomers,
    NewcomersAndFillers,
    FillersOnly,
}
