namespace MatchingService.Core.Mechanisms;

/// <summary>A solver that has come to rest, and can go on from there when teams close: whoever was turned away stays so.</summary>
internal interface IOngoingMatch
{
    int SizeOf(int team);

    /// <summary>Sends these teams' members on. No team that stays may share a limit with them.</summary>
    void Close(IEnumerable<int> teams);

    /// <summary>Each participant's team. The match cannot be used afterwards.</summary>
    int[] Finish();
}
