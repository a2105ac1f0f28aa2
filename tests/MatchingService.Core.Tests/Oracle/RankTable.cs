using System.Security.Cryptography;
using System.Text;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>
/// An instance as two full tables of ranks, read without any of the product's code. Parties are numbered in the order
/// that settles ties. One extra column holds the rank of null, so team N is "unplaced" and participant M an empty seat.
/// </summary>
internal sealed class RankTable
{
    private readonly Case source;

    public RankTable(Case source)
    {
        this.source = source;
        var teams = InOrder(source.Teams, "team", team => team.Id);
        var participants = InOrder(source.Participants, "participant", participant => participant.Id);
        TeamIds = [.. teams.Select(team => team.Id)];
        ParticipantIds = [.. participants.Select(participant => participant.Id)];
        Seats = [.. teams.Select((team, k) => team.Quota ?? (M / N) + (k < M % N ? 1 : 0))];
        ByTeam = [.. teams.Select(team => Ranks(team.Preferences, team.AcceptsUnlisted, ParticipantIds))];
        ByParticipant = [.. participants.Select(participant => Ranks(participant.Preferences, participant.AcceptsUnlisted, TeamIds))];
    }

    public string[] TeamIds { get; }

    public string[] ParticipantIds { get; }

    public int N => TeamIds.Length;

    public int M => ParticipantIds.Length;

    public bool HasQuotas => source.HasQuotas;

    public int[] Seats { get; }

    public int[][] ByTeam { get; }

    public int[][] ByParticipant { get; }

    public IEnumerable<int> Teams => Enumerable.Range(0, N);

    public IEnumerable<int> Participants => Enumerable.Range(0, M);

    public bool TeamAccepts(int team, int participant) => ByTeam[team][participant] <= ByTeam[team][M];

    public bool AcceptEachOther(int participant, int team) =>
        TeamAccepts(team, participant) && ByParticipant[participant][team] <= ByParticipant[participant][N];

    public int Team(string? id) => id is null ? N : Array.IndexOf(TeamIds, id);

    public int Participant(string? id) => Array.IndexOf(ParticipantIds, id);

    public string?[] ToPlaces(int[] teamOf) =>
        [.. source.Participants.Select(participant => TeamIds.ElementAtOrDefault(teamOf[Participant(participant.Id)]))];

    public int[] FromPlaces(string?[] places) =>
        [.. ParticipantIds.Select(id => Team(places[Array.FindIndex(source.Participants, participant => participant.Id == id)]))];

    private T[] InOrder<T>(T[] parties, string kind, Func<T, string> id) =>
        source.Seed is null
            ? parties
            :
            [
                .. parties.OrderBy(
                    party => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{source.Seed}\n{kind}\n{id(party)}"))),
                    StringComparer.Ordinal
                ),
            ];

    private int[] Ranks(IReadOnlyList<IReadOnlyList<string?>>? preferences, bool acceptsUnlisted, string[] others)
    {
        var tiers = preferences?.ToList() ?? [];
        int RankOf(string? id, int unlisted) => tiers.FindIndex(tier => tier.Contains(id)) is var found and >= 0 ? found + 1 : unlisted;
        var isOpen = !HasQuotas || preferences is null || acceptsUnlisted;
        return [.. others.Select(id => RankOf(id, tiers.Count + (isOpen ? 1 : 3))), RankOf(null, tiers.Count + 2)];
    }
}
