using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>What shows before the draft that some timetables cannot be filled, or kept.</summary>
internal static class PlaceWarnings
{
    public static DataWarning?[] About(Instance instance)
    {
        var (places, teams) = (instance.Places!, Enumerable.Range(0, instance.Teams.Count).Where(team => instance.Seats[team] > 0).ToList());

        // Each place takes up a time of its own, or else a subject that has none.
        var timeless = teams.Where(team => places.Times[team] is []).DistinctBy(team => places.Subject[team]).Count();
        var most = Math.Min(places.TimeNames.Length + timeless, teams.DistinctBy(team => places.Subject[team]).Count());
        return
        [
            OverlappingTimes.Among(places.TimeNames),
            FewerSeatsThanPlaces(instance),
            TimesShortOfSeats(instance, places, needing: places.Wanted.Count(wanted => wanted >= places.TimeNames.Length + timeless)),
            DataWarnings.Report(
                "more-places-than-fit",
                instance.Participants.InSubmittedOrder.Where(person => places.Wanted[person] > most).Select(instance.Participants.Id),
                $"Participants who are to have more places than the {Wording.Number(most)} that the times and subjects allow at most",
                "Check the places, and the teams' times."
            ),
        ];
    }

    private static DataWarning? FewerSeatsThanPlaces(Instance instance)
    {
        var (seats, wanted) = (instance.Seats.Sum(quota => (long)quota), instance.Places!.Wanted.Sum());
        return seats >= wanted
            ? null
            : new DataWarning
            {
                Code = "fewer-seats-than-places",
                Count = wanted - seats,
                Ids = [],
                Message =
                    $"The teams have {Wording.Count(seats, "seat")} for {Wording.Count(wanted, "place")}, so at least {Wording.Number(wanted - seats)} cannot be filled. Check the quotas.",
            };
    }

    /// <summary>Someone needs a seat at every time when she could not fill her places without it.</summary>
    private static DataWarning? TimesShortOfSeats(Instance instance, PlaceBook places, int needing)
    {
        var seatsAt = new long[places.TimeNames.Length];
        foreach (var (team, times) in places.Times.Index())
        {
            Array.ForEach(times, time => seatsAt[time] += instance.Seats[team]);
        }

        var fewest = seatsAt.Index().OrderBy(time => time.Item).FirstOrDefault();
        return DataWarnings.Report(
            "time-short-of-seats",
            places.TimeNames.Where((_, time) => seatsAt[time] < needing),
            $"Times that have fewer seats than the {Wording.Count(needing, "person who needs", "people who need")} one to fill their places",
            seatsAt is []
                ? ""
                : $"{Wording.Quote(places.TimeNames[fewest.Index])} has only {Wording.Number(fewest.Item)}. Add seats or sections there."
        );
    }
}
