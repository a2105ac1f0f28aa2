using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances.Places;

/// <summary>How many places each participant may have, and each team's subject and times, by the indexes of an instance.</summary>
internal sealed class PlaceBook
{
    public const int MostTimes = 500;

    private readonly Roster teams;

    public PlaceBook(MatchOptions options, Roster teams, Roster participants)
    {
        this.teams = teams;
        Wanted =
        [
            .. Enumerable.Range(0, participants.Count).Select(person => (participants.Fields(person) as Participant)?.Places ?? options.Places ?? 1),
        ];
        TimeNames = [.. teams.InSubmittedOrder.SelectMany(TimeNamesOf).Distinct()];
        var timeOfName = TimeNames.Index().ToDictionary(time => time.Item, time => time.Index);
        var firstSections = new Dictionary<string, int>();
        (Times, Subject) = (new int[teams.Count][], new int[teams.Count]);
        for (var team = 0; team < teams.Count; team++)
        {
            Times[team] = [.. TimeNamesOf(team).Select(name => timeOfName[name])];
            Subject[team] = SubjectNameOf(team) is { } name && !firstSections.TryAdd(name, team) ? firstSections[name] : team;
        }
    }

    /// <summary>For each participant, the most teams that she gets.</summary>
    public int[] Wanted { get; }

    /// <summary>In the order in which the request first names them.</summary>
    public string[] TimeNames { get; }

    /// <summary>For each team, positions in <see cref="TimeNames"/>.</summary>
    public int[][] Times { get; }

    /// <summary>For each team, the first that has its subject. One that has none stands for itself.</summary>
    public int[] Subject { get; }

    public static bool IsUsedBy(InstanceDraft draft) =>
        draft.RulesUsed.HasFlag(RuleKinds.Places)
        || draft.Teams.Parties.Exists(team => team.Fields is Team { Subject: not null } or Team { Times: not null });

    /// <summary>For code that would otherwise ask at every step whether there is one.</summary>
    public static PlaceBook OrPlain(Instance instance) => instance.Places ?? new(instance.Options, instance.Teams, instance.Participants);

    public string? SubjectNameOf(int team) => (teams.Fields(team) as Team)?.Subject;

    public string[] TimeNamesOf(int team) => [.. ((teams.Fields(team) as Team)?.Times ?? []).Distinct()];

    /// <summary>Whether nobody may be in both.</summary>
    public bool Clash(int one, int other) => Subject[one] == Subject[other] || Times[one].AsSpan().ContainsAny(Times[other]);
}
