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

        CountWithoutEntries(allocation, tallies);
        return [.. tallies.Select((tally, team) => hasFreeSeat[team] ? Describe(allocation, team, tally) : null)];
    }

    /// <summary>Those who gave a team up have no entry for it. Nor has someone with an open list, which accepts every team, for one that refuses her.</summary>
    public static void CountWithoutEntries(IAllocation allocation, Tally[] tallies)
    {
        var (lists, rules) = (allocation.Instance.ParticipantLists, allocation.Instance.Rules);
        for (var participant = 0; participant < lists.PartyCount && rules is not null; participant++)
        {
            foreach (var team in rules.DeclinedBy(participant))
            {
                tallies[team].Declined++;
                tallies[team].OpenListsSeen += lists.Shapes[participant].IsOpen ? 1 : 0;
            }
        }

        var open = lists.Shapes.Count(shape => shape.IsOpen);
        for (var team = 0; team < tallies.Length && open > 0; team++)
        {
            tallies[team].Applicants += open - tallies[team].OpenListsSeen;
            tallies[team].Refused += open - tallies[team].OpenListsSeen;
            foreach (var member in allocation.Size(team) < allocation.Instance.Seats[team] ? allocation.Members(team) : [])
            {
                tallies[team].Refused -=
                    lists.Shapes[member].IsOpen && lists.EntryFor(member, team) < 0 && rules?.HasDeclined(member, team) != true ? 1 : 0;
            }
        }
    }

    public static Vacancy Describe(IAllocation allocation, int team, Tally tally)
    {
        var seats = allocation.Instance.Seats[team];
        var causes = new List<string>();
        if (tally.Applicants + tally.Declined is var listing && listing < seats)
        {
            causes.Add(listing == 0 ? "nobody listed it" : $"only {Wording.Number(listing)} listed it for its {Wording.Count(seats, "seat")}");
        }

        if (tally.Declined > 0)
        {
            causes.Add($"{Wording.Number(tally.Declined)} gave it up");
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

        causes.AddRange((tally.KeptOut ?? []).Select(keptOut => DescribeKeptOut(keptOut.Key, keptOut.Value)));
        var emptySeats = seats - allocation.Size(team);
        return new Vacancy
        {
            EmptySeats = emptySeats,
            Applicants = tally.Applicants,
            Refused = tally.Refused,
            ContentElsewhere = tally.ContentElsewhere,
            Claimants = tally.Claimants,
            KeptOut = tally.KeptOut?.Values.Sum(),
            Declined = tally.Declined > 0 ? tally.Declined : null,
            Message = $"{Wording.Count(emptySeats, "seat is", "seats are")} empty: {string.Join("; ", causes)}.",
        };
    }

    private static string DescribeKeptOut(PassedOverReason reason, int count)
    {
        var (people, are) = ($"{Wording.Number(count)} whom it accepts would rather be here", count == 1 ? "is" : "are");
        return reason switch
        {
            PassedOverReason.TeamClosed => $"{people}, but it is closed",
            PassedOverReason.CapFull => $"{people}, but its cap is full",
            PassedOverReason.NotChosen => $"{people}, but {(count == 1 ? "was" : "were")} placed otherwise under the rules as a whole",
            PassedOverReason.Clash => $"{people}, but it does not fit their timetables",
            PassedOverReason.Pinned => $"{people}, but {are} pinned elsewhere",
            PassedOverReason.NeededForMinimum => $"{people}, but {are} needed elsewhere",
            _ => $"{people}, but {are} linked with someone whose part of that choice failed",
        };
    }

    public struct Tally
    {
        public int Applicants;
        public int Refused;
        public int ContentElsewhere;
        public int Claimants;
        public int Declined;
        public SortedDictionary<PassedOverReason, int>? KeptOut;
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
            else
            {
                AddWish(explainer.Refusals.ReasonFor(applicant, Choice.At(lists, entry)));
            }
        }

        /// <summary>For someone whom the team accepts, and who would rather be in it.</summary>
        public void AddWish(PassedOverReason reason)
        {
            if (reason != PassedOverReason.JustifiedClaim)
            {
                (KeptOut ??= [])[reason] = KeptOut.GetValueOrDefault(reason) + 1;
            }
            else
            {
                Claimants++;
            }
        }
    }
}
