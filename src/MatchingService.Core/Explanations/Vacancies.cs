using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>Says why teams have empty seats, by accounting for everyone who accepts them.</summary>
internal static class Vacancies
{
    /// <summary>For each team; null for one that is full.</summary>
    public static Vacancy?[] Of(Explainer explainer)
    {
        var allocation = explainer.Allocation;
        var lists = allocation.Instance.ParticipantLists;
        var hasFreeSeat = Enumerable.Range(0, allocation.Instance.Teams.Count).Select(allocation.HasFreeSeat).ToArray();
        var tallies = new Tally[hasFreeSeat.Length];
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            for (var entry = lists.Start[participant]; entry < lists.Start[participant + 1]; entry++)
            {
                var team = lists.Other[entry];
                if (hasFreeSeat[team])
                {
                    tallies[team].Add(explainer, participant, entry);
                }
            }
        }

        CountOpenListsWithoutEntries(allocation, tallies);
        return [.. tallies.Select((tally, team) => hasFreeSeat[team] ? Describe(allocation, team, tally) : null)];
    }

    /// <summary>Whoever has an open list accepts every team, but has no entry for one that refuses her.</summary>
    private static void CountOpenListsWithoutEntries(Allocation allocation, Tally[] tallies)
    {
        var shapes = allocation.Instance.ParticipantLists.Shapes;
        var open = shapes.Count(shape => shape.IsOpen);
        for (var team = 0; team < tallies.Length; team++)
        {
            tallies[team].Applicants += open - tallies[team].OpenListsSeen;
            tallies[team].Refused += open - tallies[team].OpenListsSeen;
            foreach (var member in allocation.Members(team))
            {
                tallies[team].Refused -= allocation.RankAtTeam[member] == PreferenceLists.Unacceptable && IsUnnamed(member) ? 1 : 0;
            }
        }

        bool IsUnnamed(int member) => shapes[member].IsOpen && allocation.OwnRank[member] > shapes[member].TierCount;
    }

    private static Vacancy Describe(Allocation allocation, int team, Tally tally)
    {
        var seats = allocation.Instance.Seats[team];
        var causes = new List<string>();
        if (tally.Applicants < seats)
        {
            causes.Add(
                tally.Applicants == 0
                    ? "nobody listed it"
                    : $"only {Wording.Number(tally.Applicants)} listed it for its {Wording.Count(seats, "seat")}"
            );
        }

        if (tally.Refused > 0)
        {
            causes.Add($"it did not accept {Wording.Number(tally.Refused)} of those who listed it");
        }

        if (tally.ContentElsewhere > 0)
        {
            causes.Add($"{Wording.Number(tally.ContentElsewhere)} whom it accepts got something that they like at least as well");
        }

        if (tally.Claimants > 0)
        {
            causes.Add($"{Wording.Number(tally.Claimants)} whom it accepts would rather be here, but did not get the seat");
        }

        if (tally.KeptOut > 0)
        {
            var verb = tally.KeptOut == 1 ? "is" : "are";
            var rule =
                tally.IsClosed ? "it is closed"
                : tally.IsCapFull ? "its cap is full"
                : tally.IsLinked ? $"{verb} linked with someone who could not be placed, or pinned"
                : $"{verb} pinned or needed elsewhere";
            causes.Add($"{Wording.Number(tally.KeptOut)} whom it accepts would rather be here, but {rule}");
        }

        var emptySeats = seats - allocation.Size(team);
        return new Vacancy
        {
            EmptySeats = emptySeats,
            Applicants = tally.Applicants,
            Refused = tally.Refused,
            ContentElsewhere = tally.ContentElsewhere,
            Claimants = tally.Claimants,
            KeptOut = tally.KeptOut > 0 ? tally.KeptOut : null,
            Message = $"{Wording.Count(emptySeats, "seat is", "seats are")} empty: {string.Join("; ", causes)}.",
        };
    }

    private struct Tally
    {
        public int Applicants;
        public int Refused;
        public int ContentElsewhere;
        public int Claimants;
        public int KeptOut;
        public bool IsCapFull;
        public bool IsClosed;
        public bool IsLinked;
        public int OpenListsSeen;

        public void Add(Explainer explainer, int applicant, int entry)
        {
            var allocation = explainer.Allocation;
            var lists = allocation.Instance.ParticipantLists;
            Applicants++;
            OpenListsSeen += lists.Shapes[applicant].IsOpen ? 1 : 0;
            if (allocation.TeamOf[applicant] == lists.Other[entry])
            {
                return;
            }

            if (lists.RankByOther[entry] == PreferenceLists.Unacceptable)
            {
                Refused++;
            }
            else if (lists.Rank[entry] >= allocation.OwnRank[applicant])
            {
                ContentElsewhere++;
            }
            else if (
                explainer.ReasonFor(applicant, lists.Other[entry], lists.RankByOther[entry]) is var reason and not PassedOverReason.JustifiedClaim
            )
            {
                KeptOut++;
                IsCapFull |= reason == PassedOverReason.CapFull;
                IsLinked |= reason == PassedOverReason.PartnerNotPlaced;
                IsClosed |= reason == PassedOverReason.TeamClosed;
            }
            else
            {
                Claimants++;
            }
        }
    }
}
