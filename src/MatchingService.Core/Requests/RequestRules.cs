using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>What makes a request valid beyond its instance, for what is to be done with it.</summary>
internal static class RequestRules
{
    public static void CheckMechanisms(RequestDraft request, InstanceDraft draft, FaultList faults)
    {
        Find(draft.Options.Mechanism, "options.mechanism", faults);
        foreach (var (index, name) in (draft.Options.Compare ?? []).Index())
        {
            var path = $"options.compare[{index}]";
            if (Find(name, path, faults) is { } mechanism && request.Purpose == Purpose.Comparison)
            {
                mechanism.CheckTakes(draft.Setting, draft.RulesUsed, faults, path);
            }
        }

        if (request.Purpose is Purpose.Matching or Purpose.Run || request.MustSuitMechanism)
        {
            request.Mechanism?.CheckTakes(draft.Setting, draft.RulesUsed, faults);
            if (!draft.IsForBestFit && draft.Options is { Goal: not Goal.RankSum } or { Effort: not null })
            {
                var field = draft.Options.Effort is null ? "goal" : "effort";
                faults.Add($"options.{field}", $"Only '{Mechanism.BestFitName}' goes by \"{field}\". Choose that mechanism, or remove it.");
            }
        }
    }

    public static void CheckReferences(RequestDraft request, InstanceDraft draft, FaultList faults)
    {
        if (request.Purpose != Purpose.Verification && request.Allocation is not null)
        {
            faults.Add(
                Field.Allocation,
                "This route makes its own allocation. Remove \"allocation\", or send the request to /api/v1/verifications to have it judged."
            );
        }
        else if (request is { Purpose: Purpose.Verification, Allocation: null } && !faults.Listed.Any(fault => fault.Path == Field.Allocation))
        {
            faults.Add(Field.Allocation, """There is no allocation to judge. Add one, such as "allocation": {"ana": "north", "cy": null}.""");
        }

        // With a side missing, every reference to it would be one more fault that says nothing new.
        if (draft.Teams.Count > 0 && draft.Participants.Count > 0)
        {
            IdRules.CheckExplain(draft.Options.Explain ?? [], draft.Participants, draft.Teams, faults);
            if (request is { Purpose: Purpose.Verification, Allocation: { } allocation })
            {
                IdRules.CheckAllocation(allocation, draft.Setting, draft.RulesUsed, draft.Participants, draft.Teams, faults);
            }
        }
    }

    private static Mechanism? Find(string? typed, string path, FaultList faults)
    {
        var found = typed is null ? null : Mechanism.Find(typed);
        if (typed is not null && found is null && !faults.TryCountOnly())
        {
            var names = Mechanism.All.Select(mechanism => mechanism.Name).ToArray();
            var fix = NearestName.Among(names, typed) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"Choose {Wording.List(names.Select(Wording.Quote), "or")}.";
            faults.Add(path, $"{Wording.Quote(typed)} is not a mechanism. {fix}");
        }

        return found;
    }
}
