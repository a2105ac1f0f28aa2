namespace MatchingService.Core.Mechanisms;

/// <summary>A solver that has come to rest, and can go on from there when teams close.</summary>
internal interface IOngoingMatch
{
    int SizeOf(int team);

    /// <summary>Sends these teams' members on. For a plain solver, no team that stays may share a limit with them.</summary>
    void Close(IEnumerable<int> teams);

    /// <summary>Each participant's team. The match cannot be used afterwards.</summary>
    int[] Finish();
}
