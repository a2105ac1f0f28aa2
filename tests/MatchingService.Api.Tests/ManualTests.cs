using System.Text.RegularExpressions;
using MatchingService.Api.Capacity;
using MatchingService.Api.Runs;
using MatchingService.Api.Security;
using MatchingService.Api.Storage;

namespace MatchingService.Api.Tests;

public class ManualTests
{
    [Theory]
    [InlineData(typeof(Limits), "Limits")]
    [InlineData(typeof(StorageSettings), "Storage")]
    [InlineData(typeof(RunSettings), "Runs")]
    [InlineData(typeof(AuthSettings), "Auth")]
    [InlineData(typeof(JwtSettings), "Auth:Jwt")]
    public void Every_setting_is_described(Type settings, string section) =>
        Assert.All(settings.GetProperties().Where(setting => setting.CanWrite), setting =>
            Assert.Contains($"| `{section}:{setting.Name}", File.ReadAllText(Repository.PathOf("docs/operations.md")))
        );

    [Fact]
    public async Task The_READMEs_answer_is_the_real_one()
    {
        await using var service = new TestService();
        var shown = Regex.Match(File.ReadAllText(Repository.PathOf("README.md")), "```json\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

        var real = (await service.Client.Post("matchings", Repository.Sample("quotas"))).Text;

        var pieces = Regex.Replace(shown, @"\n *", "").Split('…');
        Assert.True(pieces.Length > 1);
        Assert.Matches($"^{string.Join(".*", pieces.Select(Regex.Escape))}$", real);
    }

    [Theory]
    [InlineData("kubernetes/ingress.yaml", @"\A(?![\s\S]*nginx\.ingress)[\s\S]*ingressClassName: \w+")]
    [InlineData("kubernetes/deployment.yaml", @"readinessProbe:\s+httpGet: \{ path: /health/live")]
    [InlineData("kubernetes/deployment.yaml", @"strategy: \{ type: Recreate")]
    [InlineData("cluster/docker-compose.yml", @"replicas: 3\s+resources:\s+limits:[^:]+memory:")]
    public void The_deployment_files_do_what_the_manual_says(string file, string pattern) =>
        Assert.Matches(pattern, File.ReadAllText(Repository.PathOf($"deploy/{file}")));
}
