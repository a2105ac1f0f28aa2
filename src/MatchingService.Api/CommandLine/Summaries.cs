using MatchingService.Api.Errors;
using MatchingService.Core;
using MatchingService.Tables.Import;
using static MatchingService.Core.Wording;

namespace MatchingService.Api.CommandLine;

/// <summary>Answers as a few lines for people.</summary>
internal static class Summaries
{
    private const int MostRanks = 5;
    private const int MostExamples = 3;

    /// <param name="result">The result.</param>
    /// <param name="required">The properties whose failure is not to be passed over.</param>
    public static IEnumerable<string> Of(MatchingResult result, IReadOnlySet<string> required)
    {
        var summary = result.Summary;
        yield return $"{Number(summary.Placed)} placed, {Number(summary.Unplaced)} unplaced, {Count(summary.EmptySeats, "empty seat")}.";
        if (summary.Places is { } places)
        {
            yield return $"{Number(places.Filled)} of {Count(places.Wanted, "place")} filled, {Number(places.OffList)} of them off the lists. Short of places: {Count(places.PeopleShort, "person", "people")}.";
        }

        foreach (var her in result.Shortfalls?.Take(MostExamples) ?? [])
        {
            yield return $"  {Quote(her.Participant)}: {her.Message}";
        }

        yield return $"By rank: {RanksOf(summary)}.";
        yield return $"Mechanism: {result.Mechanism ?? "none, as the allocation was made elsewhere"}. {TiesBy(result.LotterySeed, result.Optimality)}";
        if (result.Optimality is { } optimality)
        {
            yield return optimality.Message;
        }

        if (summary.Places is not null && AreClaimsJudged(result.Certificate))
        {
            yield return "Fairness is judged pick by pick.";
        }

        foreach (var (name, verdict) in result.Certificate.Properties)
        {
            var hasFailed = required.Contains(name) && verdict.Holds != true;
            var finding = verdict.Holds switch
            {
                true => "holds",
                false => hasFailed ? "FAILS" : "not promised, and does not hold",
                null => verdict.Reason?.Replace("Not judged:", "not judged:", StringComparison.Ordinal),
            };
            yield return $"  {Catalogue.Properties.First(known => known.Property == name).Title} ({name}): {finding}";
            foreach (var witness in verdict.Witnesses.Take(hasFailed ? MostExamples : 0))
            {
                yield return $"    {witness.Message}";
            }
        }

        yield return $"Instance SHA-256:   {result.Certificate.InstanceSha256}";
        yield return $"Allocation SHA-256: {result.Certificate.AllocationSha256}";
        foreach (
            var line in result.Explanations.SelectMany(own =>
                own.PassedOver.Select(team => team.Message)
                    .Concat(own.WaitingLists.Select(place => place.Message))
                    .Select(line => $"  {line}")
                    .Prepend($"To {Quote(own.Participant)}: {own.Message}")
            )
        )
        {
            yield return line;
        }
    }

    public static IEnumerable<string> Of(Comparison comparison)
    {
        static string Row(string mechanism, params IEnumerable<string> cells) =>
            mechanism.PadRight(26) + string.Concat(cells.Select(cell => cell.PadLeft(13)));
        static string[] Figures(MechanismOutcome outcome) =>
            [
                Number(outcome.Summary.Placed),
                Number(outcome.Summary.RankCounts.ElementAtOrDefault(0)),
                Number(outcome.BetterOff.Count),
                Number(outcome.WorseOff.Count),
                AreClaimsJudged(outcome.Certificate) ? Number(outcome.Summary.WrongedParticipants) : "not judged",
                AreClaimsJudged(outcome.Certificate) ? Number(outcome.Summary.EnviousTeamPairs) : "not judged",
            ];
        return
        [
            Row("Mechanism", "Placed", "First choice", "Better off", "Worse off", "Wronged", "Team envy"),
            .. comparison.Results.Select(outcome => Row(outcome.Mechanism, Figures(outcome))),
            $"Better and worse are against {comparison.Results[0].Mechanism}. {TiesBy(comparison.LotterySeed, comparison.Results[0].Optimality)}",
        ];
    }

    public static IEnumerable<string> Of(ImportResult imported) =>
        [
            .. imported.Files.Select(Of),
            $"{Count(imported.Instance.Participants.Count, "participant")} and {Count(imported.Instance.Teams.Count, "team")}. The first lists were read as:",
            .. imported
                .Instance.Participants.Take(MostExamples)
                .Select(person =>
                    $"  {person.Id}: {(person.Preferences is null ? "any team" : Shorten(string.Join(" > ", person.Preferences.Select(tier => string.Join(" = ", tier))), 100))}"
                ),
        ];

    public static IEnumerable<string> Of(RoundChanges found) =>
        [
            $"Once it is solved: {Number(found.Counts.Better)} better off, {Number(found.Counts.Worse)} worse off, {Number(found.Counts.Equal)} moved to what they like equally, "
                + $"{Number(found.Counts.Added)} added, {Number(found.Counts.Removed)} removed, {Number(found.Counts.Unchanged)} unchanged.",
            .. found.Data.Select(change => $"  {change.Part}, {change.Field}: {Number(change.Count)}"),
        ];

    public static string Of(IReadOnlyDictionary<string, Reply> replies, List<string> offers) =>
        $"Read {Count(replies.Count, "reply", "replies")}. Of {Count(offers.Count, "person", "people")} with a new place, {Number(offers.Count(replies.ContainsKey))} answered.";

    public static string Of(FileReport file) =>
        $"{Capitalize(file.Role)} from {Quote(file.File)}{(file.Sheet is null ? "" : $", sheet {Quote(file.Sheet)}")}: {file.Description}";

    public static IEnumerable<string> Of(IEnumerable<DataWarning> warnings) =>
        warnings.Select(warning => $"Warning: {Switches.Reword(warning.Message)}");

    public static IEnumerable<string> Of(IReadOnlyList<Doubt> doubts) =>
        doubts.Count == 0
            ? []
            :
            [
                .. doubts.Select(doubt => $"Doubt: {doubt.Message}"),
                "The files may have been misread. Add --strict to see the other readings and, at a terminal, to choose one.",
            ];

    public static IEnumerable<string> Of(Problem problem) =>
        OfFaults(problem).Concat((problem.Questions ?? []).SelectMany(question => Of(question, problem)));

    /// <summary>Those that no question stands for.</summary>
    public static IEnumerable<string> OfFaults(Problem problem)
    {
        var faults = problem.Errors?.Where(place => problem.Questions?.Any(question => question.Field == place.Key) != true);
        var unlisted = problem.TotalErrors - problem.Errors?.Sum(place => place.Value.Length);
        return
        [
            .. faults?.SelectMany(place => place.Value, (place, message) => PlaceOf(place.Key) + Switches.Reword(message)) ?? [problem.Detail],
            .. unlisted > 0 ? [$"… and {Number(unlisted.Value)} more."] : Array.Empty<string>(),
        ];
    }

    public static string AsOption(string field, string value) => $"{Switches.NameFor(field)} {ForShell(value)}";

    // A doubt's answers are whole mappings, which nobody would type.
    private static IEnumerable<string> Of(Question question, Problem problem) =>
        question.Field == Form.Mapping
            ?
            [
                $"Doubt: {problem.Errors![Form.Mapping][0]}",
                "Choose one of these readings at a terminal, or edit the file that --save-mapping writes and give it as --mapping:",
                .. question.Answers.Select(answer => $"  {answer.Label}"),
            ]
            :
            [
                $"{question.Text} Answer with one of:",
                .. question.Answers.Select(answer => $"  {AsOption(question.Field, answer.Value)}    {answer.Label}"),
            ];

    // A message about a cell already says where that is.
    private static string PlaceOf(string path) => path == BadInput.Root || path.Contains('!', StringComparison.Ordinal) ? "" : $"{path}: ";

    private static string ForShell(string value) =>
        value.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '+' or ':' or ',')
            ? value
            : $"'{value.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static bool AreClaimsJudged(Certificate certificate) => certificate.Properties["participantJustifiedEnvyFree"].Holds is not null;

    private static string RanksOf(Summary summary) =>
        summary.RankCounts.Count == 0
            ? "none"
            : string.Join(", ", summary.RankCounts.Take(MostRanks).Select((count, rank) => $"{Number(count)} got choice {rank + 1}"))
                + (summary.RankCounts.Count > MostRanks ? $", {Number(summary.RankCounts.Skip(MostRanks).Sum())} a later one" : "");

    private static string TiesBy(string? seed, Optimality? ofBestFit) =>
        seed is not null ? $"The lottery's seed is {Quote(seed)}."
        : ofBestFit is null ? "There is no seed, so ties go by the order of the rows."
        : "There is no seed, so another order of the rows can give another result.";
}
