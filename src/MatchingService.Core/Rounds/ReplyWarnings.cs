using MatchingService.Core.Certificates;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Rounds;

/// <summary>Signs that replies are missing, or will not do what people expect of them.</summary>
internal sealed class ReplyWarnings(RevisionDraft revision, Round parent, Replies replies)
{
    private readonly Allocation allocation = parent.OnePlaceEach;
    private readonly OwnChoices choices = new(new Review(parent.OnePlaceEach, CancellationToken.None));
    private readonly Roster people = parent.Instance.Participants;

    public DataWarning?[] All() =>
        [
            AboutTheUnanswered(),
            DataWarnings.Report(
                "cannot-wait",
                WhoCannotWait(),
                "People whose reply says that they wait, but who have no better choice, have given some up before, or are pinned or linked",
                "Check that the reply is to this round. To have someone wait again, set her \"declined\" or \"pinned\" to null."
            ),
            DataWarnings.Report(
                "accepted-place-lost",
                WhoLoseWhatTheyAccepted(),
                "People who gave up better teams for a place that they no longer hold",
                "To have them considered for those again, set their \"declined\" to null."
            ),
        ];

    /// <summary>Null when the revision has no replies, or everyone with a new place has answered.</summary>
    private DataWarning? AboutTheUnanswered()
    {
        var offers = revision.HasReplies ? parent.Offers().ToList() : [];
        if (offers is [] && revision.Fields.Unanswered is not null)
        {
            return new DataWarning
            {
                Code = "no-new-places",
                Count = 0,
                Ids = [],
                Message =
                    "Nobody's place is new in the parent, so \"unanswered\" applies to nobody. Revise the run that made the offers, with all the replies.",
            };
        }

        return DataWarnings.Report(
            "unanswered",
            offers.Where(id => !revision.Replies.ContainsKey(id) && replies.IsAwaited(id, people.IndexOf(id))),
            "People with a new place who have not answered",
            $"Answered: {Wording.Number(offers.Count(revision.Replies.ContainsKey))} of {Wording.Number(offers.Count)}. No answer counts as {RawJson.Of(revision.Fields.Unanswered ?? default).Id}."
        );
    }

    /// <summary>Those who say that they wait, but not for all that they may think.</summary>
    private IEnumerable<string> WhoCannotWait()
    {
        bool CannotWait(int person, Reply reply)
        {
            var (rules, better) = (parent.Instance.Rules, choices.PreferredBy(person));
            var hasGivenUp = better.Any(choice => rules?.HasDeclined(person, choice.Team) == true);
            var isFixed = rules?.IsPinned[person] == true || (rules?.LinkOf(person) is not null && allocation.HasNewPlace(person));
            return reply switch
            {
                Reply.AcceptAndWait => hasGivenUp || (isFixed && better.Any()),
                Reply.DeclineAndWait => hasGivenUp || allocation.OwnRank[person] == 1,
                _ => false,
            };
        }

        return revision.Replies.Where(reply => CannotWait(people.IndexOf(reply.Key), reply.Value)).Select(reply => reply.Key);
    }

    /// <summary>Those who gave up better teams for a place that this revision takes away.</summary>
    private IEnumerable<string> WhoLoseWhatTheyAccepted() =>
        from person in people.InSubmittedOrder
        where
            people.Fields(person) is Participant { Declined: not null, DeclinedUnlisted: false, IsPinned: var isPinned }
            && (replies.IsRemoved(allocation.TeamId(person)) || (revision.Fields.ReleasePlaces && !isPinned))
        let id = people.Id(person)
        where !revision.Participants.Removed.ContainsKey(id) && replies.ConflictingFieldOf(id) is null
        select id;
}
