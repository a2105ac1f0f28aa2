using MatchingService.Api.Tests.Processes;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Tests;

public class AccessTests
{
    private const string AnnsKey = "X-Api-Key: key of ann";

    private static readonly string Quotas = Repository.Sample("quotas");
    private static readonly string Ann = RunRouteTests.KeySetting("ann");

    [Fact]
    public async Task With_keys_every_route_needs_one_but_health_the_docs_and_the_page()
    {
        await using var service = TestService.With(Ann);
        var client = service.Client;
        var paths = (await client.Get("/swagger/v1/swagger.json")).Ok()["paths"].AsObject();
        var calls = paths.SelectMany(path => path.Value.AsObject(), (path, operation) => (operation.Key, path.Key.Replace("{id}", $"{Guid.Empty}")));

        foreach (var (method, path) in calls.Append(("get", "/metrics")))
        {
            foreach (
                var header in new[] { "Accept: */*", "X-Api-Key: key of bob", $"X-Api-Key: {Ann.Split('=')[1]}", "Authorization: Bearer key of ann" }
            )
            {
                (await client.Call(HttpMethod.Parse(method), path, null, header)).Expect(HttpStatusCode.Unauthorized);
            }

            Assert.NotEqual(
                HttpStatusCode.Unauthorized,
                (await client.Call(HttpMethod.Parse(method), path, null, AnnsKey, "Host: matching.example")).Status
            );
        }

        foreach (var path in new[] { "/health/live", "/health/ready", "/swagger/index.html", "/" })
        {
            (await client.Get(path)).Expect(HttpStatusCode.OK);
        }
    }

    [Fact]
    public async Task Metrics_can_be_opened_and_an_owner_can_have_two_keys()
    {
        await using var service = TestService.With($"{Ann}, {RunRouteTests.KeySetting("ann2").Split('=')[1]}", "Auth:AnonymousMetrics=true");

        (await service.Client.Get("/metrics")).Expect(HttpStatusCode.OK);
        (await service.Client.Get(await service.Client.Submit(Quotas, AnnsKey), "X-Api-Key: key of ann2")).Ok();
    }

    [Fact]
    public async Task Each_owner_has_a_rate_limit_of_her_own_and_health_has_none()
    {
        await using var service = TestService.With(Ann, RunRouteTests.KeySetting("bob"), "Auth:RequestsPerMinute=3");

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => service.Client.Get("mechanisms", AnnsKey)));

        Assert.Equal(3, answers.Count(answer => answer.Status == HttpStatusCode.OK));
        Assert.All(answers.Where(answer => answer.Status != HttpStatusCode.OK), answer => answer.Expect(HttpStatusCode.TooManyRequests));
        (await service.Client.Get("mechanisms", "X-Api-Key: key of bob")).Ok();
        (await service.Client.Get("/health/ready", AnnsKey)).Expect(HttpStatusCode.OK);
    }

    [Theory]
    [InlineData(HttpStatusCode.OK, "Host: 127.0.0.1:5080")]
    [InlineData(HttpStatusCode.OK, "Host: [::1]:5080")]
    [InlineData(HttpStatusCode.OK, "Origin: http://localhost", "Sec-Fetch-Site: same-origin")]
    [InlineData(HttpStatusCode.BadRequest, "Host: localhost.rebound.example")]
    [InlineData(HttpStatusCode.Forbidden, "Origin: https://other.example")]
    [InlineData(HttpStatusCode.Forbidden, "Origin: http://localhost:3000")]
    [InlineData(HttpStatusCode.Forbidden, "Origin: null")]
    [InlineData(HttpStatusCode.Forbidden, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")]
    public async Task An_open_service_answers_only_its_own_machine_and_page(HttpStatusCode expected, params string[] headers)
    {
        await using var service = new TestService();

        (await service.Client.Post("matchings", Quotas, headers)).Expect(expected);
        (await service.Client.Get("/swagger/index.html", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")).Expect(HttpStatusCode.OK);
    }

    [Fact]
    public async Task Opened_on_purpose_it_takes_any_host_name_but_still_no_other_site()
    {
        await using var service = TestService.With("Auth:AllowOpenNetwork=true");

        (await service.Client.Get("runs", "Host: matching.example")).Ok();
        (await service.Client.Get("runs", "Origin: https://other.example")).Expect(HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task Tokens_of_the_configured_provider_admit_their_subject_and_no_others_do()
    {
        await using var provider = await IdentityProvider.StartAsync();
        using var service = await ServiceProcess.StartAsync([.. provider.Settings, Ann, "WarmUp=false"]);
        using var client = service.CreateClient();

        var (byToken, byKey) = (await client.Submit(Quotas, provider.Bearer("ann")), await client.Submit(Quotas, AnnsKey));

        (await client.Get(byToken, provider.Bearer("ann"))).Ok();
        (await client.Get(byToken, provider.Bearer("bob"))).Expect(HttpStatusCode.NotFound);
        (await client.Get(byKey, provider.Bearer("ann"))).Expect(HttpStatusCode.NotFound);
        string[] refused =
        [
            "Accept: */*",
            "X-Api-Key: wrong",
            provider.Bearer(""),
            provider.Bearer("ann", token => token.Expires = DateTime.UtcNow.AddMinutes(-2)),
            provider.Bearer("ann", token => token.Audience = "another application"),
            provider.Bearer("ann", token => token.Issuer = "another provider"),
            provider.Bearer("ann", token => token.SigningCredentials = null),
            provider.Bearer("ann", token =>
                token.SigningCredentials = new SigningCredentials(IdentityProvider.NewKey(), SecurityAlgorithms.RsaSha256)
            ),
        ];
        foreach (var header in refused)
        {
            (await client.Get(byToken, header)).Expect(HttpStatusCode.Unauthorized);
        }
    }

    [Fact]
    public async Task An_owner_is_never_guessed_from_several_values()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var unsettled = TestService.With([.. provider.Settings, "Auth:Jwt:OwnerClaim=groups"]);
        await using var settled = TestService.With([.. unsettled.Settings, "Auth:Jwt:OwnerValues=admissions, catering"]);
        string InGroups(params string[] groups) => provider.Bearer("ann", token => token.Claims["groups"] = groups);

        Assert.Contains(
            "several values",
            (await unsettled.Client.Get("runs", InGroups("all-staff", "catering"))).Expect(HttpStatusCode.Unauthorized).Detail
        );
        (await unsettled.Client.Get("runs", InGroups("catering"))).Ok();

        var run = await settled.Client.Submit(Quotas, InGroups("all-staff", "admissions"));
        (await settled.Client.Get(run, InGroups("admissions"))).Ok();
        (await settled.Client.Get(run, InGroups("all-staff", "catering"))).Expect(HttpStatusCode.NotFound);
        (await settled.Client.Get(run, InGroups("admissions", "catering"))).Expect(HttpStatusCode.Unauthorized);
        (await settled.Client.Get(run, InGroups("all-staff"))).Expect(HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task While_the_provider_is_down_tokens_get_503_and_the_log_says_why()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var service = TestService.With([.. provider.Settings, Ann]);
        provider.IsDown = true;

        Assert.Contains(
            "identity provider",
            (await service.Client.Get("runs", provider.Bearer("ann"))).Expect(HttpStatusCode.ServiceUnavailable).Detail
        );
        Assert.Contains("identity provider", service.Log);
        (await service.Client.Get("runs")).Expect(HttpStatusCode.Unauthorized);
        (await service.Client.Get("runs", AnnsKey)).Ok();

        provider.IsDown = false;
        await Calls.Until(async () => (await service.Client.Get("runs", provider.Bearer("ann"))).Status == HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_made_up_key_does_not_keep_a_rotated_one_out()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var service = TestService.With(provider.Settings);
        var (old, madeUp) = (
            provider.Bearer("ann"),
            provider.Bearer("ann", token => token.SigningCredentials = new(IdentityProvider.NewKey("made up"), SecurityAlgorithms.RsaSha256))
        );
        (await service.Client.Get("runs", old)).Ok();
        var flood = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => service.Client.Get("runs", madeUp)));
        Assert.All(flood, answer => answer.Expect(HttpStatusCode.Unauthorized));
        Assert.InRange(provider.Fetches, 2, 10);

        provider.Rotate("2");
        (await service.Client.Get("runs", provider.Bearer("ann"))).Ok();
        (await service.Client.Get("runs", old)).Expect(HttpStatusCode.Unauthorized);

        var known = provider.Bearer("ann");
        provider.Rotate("3");
        provider.IsDown = true;
        (await service.Client.Get("runs", provider.Bearer("ann"))).Expect(HttpStatusCode.ServiceUnavailable);
        (await service.Client.Get("runs", known)).Ok();
    }

    [Fact]
    public async Task All_who_wait_for_a_provider_that_hangs_share_one_try()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var service = TestService.With(provider.Settings);
        var (client, token) = (service.Client, provider.Bearer("ann"));
        provider.Hangs = true;

        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => client.Get("runs", token)));

        Assert.All(answers, answer => answer.Expect(HttpStatusCode.ServiceUnavailable));
        Assert.Equal(1, provider.Fetches);
    }
}
