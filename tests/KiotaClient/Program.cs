// Uses the client that Kiota generates, unedited, against the service at the given address.
using Matching;
using Matching.Models;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Abstractions.Serialization;
using Microsoft.Kiota.Bundle;

using var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider()) { BaseUrl = args[0] };
var api = new MatchingClient(adapter).Api.V1;
var request = new MatchRequest
{
    Teams =
    [
        new()
        {
            Id = "north",
            Quota = 1,
            Preferences = Tiers(["ana", "ben"]),
        },
        new() { Id = "south", Quota = 1 },
    ],
    Participants =
    [
        new() { Id = "ana", Preferences = Tiers(["north", "south"]) },
        new() { Id = "ben", Preferences = Tiers(["north"], ["south", null]) },
    ],
    Options = new() { Explain = ["ben"] },
};

var result = await api.Matchings.PostAsync(request);
Expect("south north", string.Join(' ', result.Assignments.Select(row => row.Team)));
Expect(true, result.Certificate.Properties.ParetoOptimal.Holds);
Expect(2, result.Teams[0].Cutoff.Order);

var run = await api.Runs.PostAsync(request, call => call.Headers.Add("Idempotency-Key", "from-kiota"));
for (var tries = 0; tries < 300 && run.Status != RunStatus.Succeeded; tries++)
{
    await Task.Delay(100);
    run = await api.Runs[run.Id.Value].GetAsync();
}

var stored = await api.Runs[run.Id.Value].Instance.GetAsync();
Expect(run.InstanceSha256, (await api.Matchings.PostAsync(stored)).Certificate.InstanceSha256);

request.Options.Criteria = [new() { Highest = new UntypedString("mark") }];
request.Teams[0].Preferences = null;
request.Participants[0].Facts = new() { AdditionalData = { ["mark"] = 7.5m } };
request.Participants[0].Preferences = Tiers(["north"]);
Expect(7.5, (await api.Matchings.PostAsync(request)).Teams[0].LastAdmitted[0].Value);

request.Options = new() { Places = 2 };
request.Teams[0].Times = ["morning"];
request.Participants[0].PinnedPlaces = ["south", "north"];
Expect(2, (await api.Matchings.PostAsync(request)).Assignments[1].Pick);

request.Options = new()
{
    Places = 2,
    Goal = "most-first-choices",
    Mix = [new() { Tag = "girl", AtMost = 1 }],
};
Expect(true, (await api.Matchings.PostAsync(request)).Optimality.Proved);

try
{
    request.Participants[0].Preferences = Tiers(["nrth"]);
    Expect(null, await api.Matchings.PostAsync(request));
}
catch (Problem refusal)
{
    Expect("participants[0].preferences[0][0]", refusal.Errors.AdditionalData.Keys.Single());
}

Console.WriteLine("The Kiota client solved an instance with ties, stored a run and read a validation error.");

static UntypedArray Tiers(params string[][] tiers) =>
    new(tiers.Select(tier => new UntypedArray(tier.Select(id => id is null ? (UntypedNode)new UntypedNull() : new UntypedString(id)))));

static void Expect(object expected, object actual)
{
    if (!Equals(expected, actual))
    {
        throw new InvalidOperationException($"Expected {expected}, but got {actual}.");
    }
}
