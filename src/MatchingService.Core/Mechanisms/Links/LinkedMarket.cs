using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.Links;

/// <summary>
/// An allocation in which links can be moved, and in which no single person has a claim between moves. Whoever is
/// turned away goes down her list, and so does a link. Someone who leaves keeps her seat warm until all that has ended;
/// then the seat goes to the best single who wants it, which hurts nobody. So every move ends.
/// </summary>
internal sealed class LinkedMarket
{
    private const int Nobody = -1;

    private readonly Instance instance;
    private readonly RuleBook rules;
    private readonly Terms terms;
    private readonly PreferenceLists lists;
    private readonly SolveWatch watch;
    private readonly int[] entryOf;
    private readonly LinkedPeople?[] linkOf;
    private readonly Queue<int> turnedAway = [];
    private readonly Queue<(int Team, int Participant)> warmSeats = [];
    private readonly Queue<(LinkedPeople Link, int FirstChoice)> displaced = [];

    // Not found from their places: a choice may be listed twice, and they must go on from the later.
    private readonly Dictionary<LinkedPeople, int> lastTaken = [];

    /// <summary>With nobody placed.</summary>
    public LinkedMarket(Instance instance, Terms terms, LinkedPeople[] links, TeamSeats seats, SolveWatch watch)
    {
        linkOf = new LinkedPeople?[instance.Participants.Count];
        Array.ForEach(links, link => Array.ForEach(link.Members, member => linkOf[member] = link));
        (this.instance, rules, lists, Seats, this.watch) = (instance, instance.Rules!, instance.ParticipantLists, seats, watch);
        (TeamOf, entryOf, this.terms) = (Allocation.NobodyPlaced(instance), lists.Start[..^1], terms);
    }

    public TeamSeats Seats { get; }

    public int[] TeamOf { get; }

    public void PlaceSingles()
    {
        for (var participant = 0; participant < TeamOf.Length; participant++)
        {
            if (linkOf[participant] is null)
            {
                Propose(participant);
                SettleProposals();
            }
        }

        Settle();
    }

    /// <summary>The link gives up what it has, and takes the best that it can get from this choice on.</summary>
    public void Move(LinkedPeople link, int firstChoice)
    {
        Leave(link);
        Settle();
        displaced.Enqueue((link, firstChoice));
        Settle();
    }

    /// <summary>The best choice that they prefer and would be kept in, or -1.</summary>
    public int BetterChoice(LinkedPeople link, bool losingTies) => FirstWithin(link, 0, link.ChoiceIn(TeamOf), losingTies);

    /// <summary>Whether a single prefers a team that would keep her. That takes another tie-break than the participant order.</summary>
    public bool WrongsASingle() =>
        (Seats.PassesSomeBy && WishesOfSingles().Any(wish => WouldKeep(new LinkedPeople([wish.Single], []), [wish.Team], 0, losingTies: true)))
        || (Seats.HasOtherOrder && rules.Uses(RuleKinds.Reserves) && WrongsASingleUnderReserves());

    // Which reserve someone with several tags fills depends on the order, and so does who else could have one.
    private bool WrongsASingleUnderReserves()
    {
        var inOrder = new TeamSeats(instance, tieBreak: 0);
        foreach (var (participant, team) in TeamOf.Index().Where(place => place.Item != Allocation.Unplaced))
        {
            inOrder.Insert(team, inOrder.ApplicantAt(team, participant, RankAt(participant, team)));
        }

        return WishesOfSingles().Any(wish => wish.RankThere != PreferenceLists.Unacceptable && WouldStay(wish.Single, wish.Team, wish.RankThere));

        bool WouldStay(int single, int team, int rank)
        {
            inOrder.BeginTrial();
            inOrder.Insert(team, inOrder.ApplicantAt(team, single, rank, losesTies: true));
            var stays = inOrder.RemoveLast(team) != single;
            inOrder.EndTrial();
            return stays;
        }
    }

    private IEnumerable<(int Single, int Team, int RankThere)> WishesOfSingles()
    {
        foreach (var single in Enumerable.Range(0, TeamOf.Length).Where(person => linkOf[person] is null && !rules.IsPinned[person]))
        {
            var ownRank = TeamOf[single] == Allocation.Unplaced ? lists.NullRank(single) : lists.Rank[entryOf[single]];
            for (var entry = lists.Start[single]; entry < entryOf[single] && lists.Rank[entry] < ownRank; entry++)
            {
                yield return (single, lists.Other[entry], lists.RankByOther[entry]);
            }
        }
    }

    private int FirstWithin(LinkedPeople link, int first, int end, bool losingTies)
    {
        for (var index = first; index < end; index++)
        {
            var place = 0;
            while (place < link.Choices[index].Length && WouldKeep(link, link.Choices[index], place, losingTies))
            {
                place++;
            }

            if (place == link.Members.Length)
            {
                return index;
            }
        }

        return -1;
    }

    private bool WouldKeep(LinkedPeople link, int[] choice, int place, bool losingTies)
    {
        var (team, isInside) = (choice[place], false);
        watch.ThrowIfCancelled();
        Seats.Steps++;
        if (team == Allocation.Unplaced)
        {
            return true;
        }

        foreach (var member in link.Members)
        {
            isInside |= TeamOf[member] == team;
        }

        if (Asking(link.Members[place], team, losingTies) is not { } own || (!isInside && Seats.IsHopeless(team, own)))
        {
            return false;
        }

        // One who comes alone and beats the last member needs no trial, though it counts as one.
        var isSure = !isInside && rules.Reserves[team].Length == 0 && choice.Count(team) == 1;
        Seats.Steps += isSure ? Seats.SizeOf(team) + 1 : 0;
        return isSure || Survives(own, team, link, choice, losingTies);
    }

    private Applicant? Asking(int member, int team, bool losingTies) =>
        RankAt(member, team) is var rank and not PreferenceLists.Unacceptable
            ? Seats.ApplicantAt(team, member, rank, losingTies && TeamOf[member] != team)
            : null;

    private bool Survives(Applicant own, int team, LinkedPeople link, int[] choice, bool losingTies)
    {
        Seats.BeginTrial();
        foreach (var member in link.Members)
        {
            if (TeamOf[member] == team)
            {
                Seats.Remove(team, AsMember(member, team));
            }
        }

        Seats.Steps += Seats.SizeOf(team);
        for (var place = 0; place < choice.Length; place++)
        {
            if (choice[place] == team && Asking(link.Members[place], team, losingTies) is { } applicant)
            {
                Seats.Insert(team, applicant);
            }
        }

        var isKept = true;
        while (isKept && Seats.SizeOf(team) > instance.Seats[team])
        {
            isKept = Seats.RemoveLast(team) != own.Participant;
        }

        Seats.EndTrial();
        return isKept;
    }

    private Applicant AsMember(int participant, int team) => Seats.ApplicantAt(team, participant, RankAt(participant, team));

    private int RankAt(int participant, int team) => lists.RankByOther[lists.EntryFor(participant, team)];

    private void Settle()
    {
        SettleProposals();
        RefillWarmSeats();
        while (displaced.TryDequeue(out var next))
        {
            if (FirstWithin(next.Link, next.FirstChoice, next.Link.Choices.Length, losingTies: false) is var index and >= 0)
            {
                lastTaken[next.Link] = index;
                Enter(next.Link, next.Link.Choices[index]);
                SettleProposals();
                RefillWarmSeats();
            }
        }
    }

    private void SettleProposals()
    {
        while (turnedAway.TryDequeue(out var single))
        {
            entryOf[single]++;
            Propose(single);
        }
    }

    private void Propose(int single)
    {
        watch.ThrowIfCancelled();
        for (; entryOf[single] < lists.Start[single + 1]; entryOf[single]++)
        {
            var (team, rank) = (lists.Other[entryOf[single]], lists.RankByOther[entryOf[single]]);
            var mayTake = rank != PreferenceLists.Unacceptable && terms.MayTake(single, team, lists.Rank[entryOf[single]]);
            if (mayTake && !Seats.IsPassedBy(team, single) && !Seats.IsHopeless(team, Seats.ApplicantAt(team, single, rank)))
            {
                Admit(single, team, rank);
                return;
            }
        }
    }

    private void Enter(LinkedPeople link, int[] choice)
    {
        foreach (var (member, team) in link.Members.Zip(choice).Where(place => place.Second != Allocation.Unplaced))
        {
            Admit(member, team, RankAt(member, team));
        }
    }

    private void Admit(int participant, int team, int rank)
    {
        TeamOf[participant] = team;
        Seats.Insert(team, Seats.ApplicantAt(team, participant, rank));
        var loser = Seats.SizeOf(team) > instance.Seats[team] ? Seats.RemoveLast(team) : Nobody;
        if (loser == Nobody || TeamOf[loser] != team)
        {
            return;
        }

        if (linkOf[loser] is { } link)
        {
            displaced.Enqueue((link, lastTaken[link] + 1));
            Leave(link);
        }
        else
        {
            TeamOf[loser] = Allocation.Unplaced;
            turnedAway.Enqueue(loser);
        }
    }

    private void Leave(LinkedPeople link)
    {
        foreach (var member in link.Members.Where(member => TeamOf[member] != Allocation.Unplaced))
        {
            warmSeats.Enqueue((TeamOf[member], member));
            TeamOf[member] = Allocation.Unplaced;
        }
    }

    private void RefillWarmSeats()
    {
        while (warmSeats.TryDequeue(out var seat))
        {
            watch.ThrowIfCancelled();
            if (Seats.Remove(seat.Team, AsMember(seat.Participant, seat.Team)) && NextFor(seat.Team) is { } next)
            {
                if (TeamOf[next.Participant] != Allocation.Unplaced)
                {
                    warmSeats.Enqueue((TeamOf[next.Participant], next.Participant));
                }

                (TeamOf[next.Participant], entryOf[next.Participant]) = (seat.Team, lists.EntryFor(next.Participant, seat.Team));
                Seats.Insert(seat.Team, next);
            }
        }
    }

    /// <summary>Whom a team with one free seat would take, of the singles whom it has turned away.</summary>
    private Applicant? NextFor(int team)
    {
        var candidates = BestWaitingFor(team);
        Seats.BeginTrial();
        candidates.ForEach(candidate => Seats.Insert(team, candidate));
        while (candidates.Count > 1)
        {
            var loser = Seats.RemoveLast(team);
            candidates.RemoveAll(candidate => candidate.Participant == loser);
        }

        Seats.EndTrial();
        return candidates is [var only] ? only : null;
    }

    /// <summary>The best of all, and the best holder of each reserved tag. Nobody else could get one free seat.</summary>
    private List<Applicant> BestWaitingFor(int team)
    {
        var (teams, reserves) = (instance.TeamLists, rules.Reserves[team]);
        var best = new Applicant?[reserves.Length + 1];
        var (missing, lastRank) = (best.Length, 0);
        Seats.Steps += teams.Start[team + 1] - teams.Start[team];
        for (var entry = teams.Start[team]; entry < teams.Start[team + 1] && (missing > 0 || teams.Rank[entry] == lastRank); entry++)
        {
            if (!Prefers(teams.Other[entry], team, teams.RankByOther[entry]))
            {
                continue;
            }

            var applicant = Seats.ApplicantAt(team, teams.Other[entry], lastRank = teams.Rank[entry]);
            for (var k = 0; k < best.Length; k++)
            {
                if ((k == reserves.Length || instance.Tags.IsHeldBy(reserves[k].Tag, applicant.Participant)) && !(best[k]?.CompareTo(applicant) < 0))
                {
                    (missing, best[k]) = (missing - (best[k] is null ? 1 : 0), applicant);
                }
            }
        }

        return [.. best.OfType<Applicant>().Distinct()];
    }

    /// <summary>Whether a single has gone past the team on her list.</summary>
    private bool Prefers(int participant, int team, int herRank)
    {
        var entry = entryOf[participant];
        return herRank < terms.RankToBeat[participant]
            && linkOf[participant] is null
            && !Seats.IsPassedBy(team, participant)
            && (
                entry == lists.Start[participant + 1]
                || (entry > lists.Start[participant] && (herRank, team).CompareTo((lists.Rank[entry], lists.Other[entry])) < 0)
            );
    }
}
