using System.Diagnostics;
using System.Net.Sockets;

namespace MatchingService.Api.Tests.Processes;

/// <summary>The cluster's own nginx.conf, with only its addresses and the place of its log changed.</summary>
[Collection(nameof(Alone))]
public sealed class ProxyTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-proxy-");
    private Process nginx;

    public void Dispose()
    {
        nginx?.Kill();
        nginx?.Dispose();
        folder.Delete(recursive: true);
    }

    [NginxFact]
    public async Task Through_nginx_refusals_arrive_whole_and_no_log_holds_an_id()
    {
        const string Key = "X-Api-Key: key of ann";
        using var service = await ServiceProcess.StartAsync(RunRouteTests.KeySetting("ann"), "WarmUp=false", "Limits:MaxBodyBytes=90000000");
        using var client = await StartProxyAsync(service.Address);
        var errors = nginx.StandardError.ReadToEndAsync();
        var run = await client.Submit(Repository.Sample("quotas"), Key);

        var large = new byte[100_000_000];
        for (var round = 0; round < 5; round++)
        {
            (await client.Post("runs", large, "X-Api-Key: wrong")).Expect(HttpStatusCode.Unauthorized);
            (await client.Post("runs", large, Key)).Expect(HttpStatusCode.RequestEntityTooLarge);
        }

        (await client.Post("runs", [], Key, "Content-Length: 600000000", "Expect: 100-continue")).Expect(HttpStatusCode.RequestEntityTooLarge);
        service.Kill();
        (await client.Get($"{run}/explanation?participant=private-person", Key)).Expect(HttpStatusCode.ServiceUnavailable);

        await Calls.Until(async () => (await File.ReadAllTextAsync($"{folder}/access.log")).Contains("/explanation 503"));
        nginx.Kill();
        Assert.DoesNotContain("private-person", await errors + await File.ReadAllTextAsync($"{folder}/access.log"));
    }

    private async Task<HttpClient> StartProxyAsync(Uri node)
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var address = probe.LocalEndpoint.ToString();
        probe.Stop();
        var site = (await File.ReadAllTextAsync(Repository.PathOf("deploy/cluster/nginx.conf")))
            .Replace("listen 8080;", $"listen {address};")
            .Replace("matching:8080", node.Authority)
            .Replace("/dev/stdout", $"{folder}/access.log");
        var temporary = string.Concat("client_body proxy fastcgi uwsgi scgi".Split(' ').Select(kind => $"{kind}_temp_path {folder}/{kind};"));
        await File.WriteAllTextAsync(
            $"{folder}/nginx.conf",
            $"daemon off; master_process off; pid {folder}/pid; error_log stderr notice; events {{}} http {{ {temporary}\n{site} }}"
        );
        nginx = Process.Start(
            new ProcessStartInfo(NginxFactAttribute.Program, ["-e", "stderr", "-c", $"{folder}/nginx.conf"]) { RedirectStandardError = true }
        );
        await Calls.Until(() => Task.FromResult(File.Exists($"{folder}/pid") || nginx.HasExited));
        return new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://{address}") };
    }
}
