namespace MatchingService.Core.Instances.Rules;

/// <summary>What makes a draft's links valid.</summary>
internal sealed class LinkChecks(InstanceDraft draft, FaultList faults)
{
    private readonly SideDraft people = draft.Participants;
    private readonly Dictionary<int, string> linkOfRow = [];

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        if (
            draft.Links.Count > 0
            && (draft.RulesUsed & (RuleKinds.Caps | RuleKinds.Minimum | RuleKinds.Optional)) is var others and not RuleKinds.None
        )
        {
            faults.Add(
                "linked",
                $"Linked people cannot be placed under {Wording.List(others.Names(), "or")}. Remove those rules, or pin these people instead."
            );
        }

        var checks = new LinkChecks(draft, faults);
        checks.Check(Field.Linked, draft.Links);
        checks.Check(Field.KeptLinks, draft.KeptLinks);
    }

    private void Check(string field, List<LinkDraft> links)
    {
        foreach (var (row, link) in links.Index().Where(link => !link.Item.IsUnreadable && draft.Teams.Count > 0 && people.Count > 0))
        {
            CheckMembers($"{field}[{row}]", link, decidesPlaces: field == Field.Linked);
            CheckChoices($"{field}[{row}].choices", link);
        }
    }

    private void CheckMembers(string own, LinkDraft link, bool decidesPlaces)
    {
        if (link.Members.Length is < 2 or > LinkDraft.MostMembers)
        {
            faults.Add(
                $"{own}.participants",
                $"This link has {Wording.Count(link.Members.Length, "participant")}. Give 2 to {LinkDraft.MostMembers}."
            );
        }

        foreach (var (place, symbol) in link.Members.Index())
        {
            var (path, person) = ($"{own}.participants[{place}]", people.RowOfSymbol[symbol]);
            if (person == SideDraft.Undeclared)
            {
                faults.Add(path, $"This link names {faults.DescribeUnknown(people.Ids[symbol], people, draft.Teams)}");
            }
            else if (!linkOfRow.TryAdd(person, own))
            {
                faults.Add(
                    path,
                    $"{Wording.Capitalize(people.Describe(person))} is already in {linkOfRow[person]}. A person is in at most one link, once: join the two."
                );
            }
            else if (decidesPlaces && OwnChoiceOf(people.Parties[person]) is { } field)
            {
                faults.Report(
                    people,
                    person,
                    field,
                    $"is in {own}, whose choices decide her place. Remove \"{field}\", or take her out of the link."
                );
            }
        }
    }

    private static string? OwnChoiceOf(PartyDraft person) =>
        person switch
        {
            { IsLinked: false } => person.HasPreferences ? "preferences" : "acceptsUnlisted",
            { Fields: Participant { IsPinned: true } } => "pinned",
            { Fields: Participant { Current: not null } } => "current",
            { Fields: Participant { Declined: not null } } => Field.Declined,
            { Fields: Participant { DeclinedUnlisted: true } } => Field.DeclinedUnlisted,
            { Fields: Participant { TakesEmptySeat: true } } => Field.TakesEmptySeat,
            _ => null,
        };

    private void CheckChoices(string path, LinkDraft link)
    {
        if (link.Choices.Count > LinkDraft.MostChoices)
        {
            faults.Add(path, $"This link has {Wording.Number(link.Choices.Count)} choices. Keep the best {Wording.Number(LinkDraft.MostChoices)}.");
        }

        foreach (var (index, choice) in link.Choices.Index())
        {
            if (choice.Length != link.Members.Length && choice.Length > 0)
            {
                faults.Add(
                    $"{path}[{index}]",
                    $"This choice has {Wording.Count(choice.Length, "entry", "entries")} for {Wording.Count(link.Members.Length, "participant")}. Give a team, or null, for each in turn."
                );
            }

            for (var place = 0; place < choice.Length; place++)
            {
                if (choice[place] >= 0 && draft.Teams.RowOfSymbol[choice[place]] == SideDraft.Undeclared && !faults.TryCountOnly())
                {
                    faults.Add(
                        $"{path}[{index}][{place}]",
                        $"This choice names {faults.DescribeUnknown(draft.Teams.Ids[choice[place]], draft.Teams, people)}"
                    );
                }
            }
        }
    }
}
