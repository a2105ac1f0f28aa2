using System.Net.Sockets;
using System.Text;

namespace MatchingService.Api.Tests.Support;

/// <summary>A request whose body is announced, and sent only as far as the test says.</summary>
internal sealed class OpenUpload(TcpClient connection) : IDisposable
{
    public static async Task<OpenUpload> StartAsync(Uri service, string route, long announced, int sent, params string[] headers)
    {
        var upload = new OpenUpload(new TcpClient(service.Host, service.Port));
        var head = string.Join("\r\n", [$"POST /api/v1/{route} HTTP/1.1", "Host: localhost", $"Content-Length: {announced}", .. headers]);
        await upload.SendAsync($"{head}\r\n\r\n{new string(' ', sent)}");
        return upload;
    }

    public async Task SendAsync(string text) => await connection.GetStream().WriteAsync(Encoding.UTF8.GetBytes(text));

    public async Task<string> StatusLineAsync() => await new StreamReader(connection.GetStream()).ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));

    /// <summary>Ends the connection with a reset, as a crashed client's machine does.</summary>
    public void Reset() => connection.Client.Close(timeout: 0);

    public void Dispose() => connection.Dispose();
}
