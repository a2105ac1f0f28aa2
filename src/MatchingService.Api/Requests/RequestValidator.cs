using FluentValidation;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Requests;

/// <summary>
/// Every rule that a request must pass. Those about the instance are the core's own, so that the service and the
/// library can never disagree about what is valid.
/// </summary>
internal sealed class RequestValidator : AbstractValidator<RequestDraft>
{
    public RequestValidator()
    {
        RuleFor(request => request.Faults).Custom((shapeFaults, context) => Report(shapeFaults.Listed, context));
        foreach (var rule in InstanceRules.All)
        {
            Require((request, faults) => rule(request.Instance, faults));
        }

        Require(MechanismsAreKnown);
        When(
            request => request.Purpose is Purpose.Matching or Purpose.Run,
            () => Require((request, faults) => request.Mechanism?.CheckTakes(request.Instance.Setting, request.Instance.RulesUsed, faults))
        );
        Require(AllocationIsGivenOnlyToVerify);

        // With a side missing, every reference to it would be one more fault that says nothing new.
        When(
            request => request.Instance.Teams.Count > 0 && request.Instance.Participants.Count > 0,
            () =>
            {
                Require((request, faults) => IdRules.CheckExplain(request.Explain, request.Instance.Participants, request.Instance.Teams, faults));
                When(
                    request => request is { Purpose: Purpose.Verification, Allocation: not null },
                    () =>
                        Require(
                            (request, faults) =>
                                IdRules.CheckAllocation(
                                    request.Allocation!,
                                    request.Instance.Setting,
                                    request.Instance.Participants,
                                    request.Instance.Teams,
                                    faults
                                )
                        )
                );
            }
        );
    }

    private static void MechanismsAreKnown(RequestDraft request, FaultList faults)
    {
        Find(request.MechanismName, $"{Field.Options}.{Field.Mechanism}", faults);
        foreach (var (index, name) in (request.Compare ?? []).Index())
        {
            var path = $"{Field.Options}.{Field.Compare}[{index}]";
            if (Find(name, path, faults) is { } mechanism && request.Purpose == Purpose.Comparison)
            {
                mechanism.CheckTakes(request.Instance.Setting, request.Instance.RulesUsed, faults, path);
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

    private static void AllocationIsGivenOnlyToVerify(RequestDraft request, FaultList faults)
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
    }

    private static void Report(IEnumerable<InputFault> faults, ValidationContext<RequestDraft> context)
    {
        foreach (var fault in faults)
        {
            // Given whole, a failure keeps its text; the other overloads would fill in {braces} that a user's id holds.
            context.AddFailure(new FluentValidation.Results.ValidationFailure(fault.Path, fault.Message));
        }
    }

    private void Require(Action<RequestDraft, FaultList> rule) =>
        RuleFor(request => request)
            .Custom(
                (request, context) =>
                {
                    var alreadyListed = request.Faults.Listed.Count;
                    rule(request, request.Faults);
                    Report(request.Faults.Listed.Skip(alreadyListed), context);
                }
            );
}
