using FluentValidation;
using FluentValidation.Results;
using MatchingService.Core;

namespace MatchingService.Api.Requests;

/// <summary>Every rule that a request must pass. They are the core's own, so that the service and the library can never disagree about what is valid.</summary>
internal sealed class RequestValidator : AbstractValidator<RequestDraft>
{
    public RequestValidator()
    {
        RuleFor(request => request.Faults).Custom((shapeFaults, context) => Report(shapeFaults.Listed, context));
        foreach (var rule in RequestDraft.Rules)
        {
            RuleFor(request => request)
                .Custom(
                    (request, context) =>
                    {
                        var alreadyListed = request.Faults.Listed.Count;
                        rule(request);
                        Report(request.Faults.Listed.Skip(alreadyListed), context);
                    }
                );
        }
    }

    private static void Report(IEnumerable<InputFault> faults, ValidationContext<RequestDraft> context)
    {
        foreach (var fault in faults)
        {
            // Given whole, a failure keeps its text; the other overloads would fill in {braces} that a user's id holds.
            context.AddFailure(new ValidationFailure(fault.Path, fault.Message));
        }
    }
}
