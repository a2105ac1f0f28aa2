namespace MatchingService.Core.Explanations;

/// <summary>Who waits for each team. That differs with one place each, which she can exchange, and with several, which a later round pins.</summary>
internal interface IWaitingLists
{
    TeamWaitingList Describe(int team);

    /// <summary>As yet without its message; null when she is not on that list.</summary>
    WaitingPlace? PlaceOf(int participant, Choice choice);
}
