using System.Text.Json;

namespace MatchingService.Core.Requests;

/// <summary>
/// Where a tokenizer stands in the body. A tokenizer cannot jump, so to pass over what was read without it, a new one
/// takes over its state. That one counts bytes and lines from where it starts.
/// </summary>
internal sealed class JsonCursor(ArraySegment<byte> body)
{
    private int start;

    public ReadOnlySpan<byte> Body => body;

    public int StartOfToken(ref Utf8JsonReader json) => start + (int)json.TokenStartIndex;

    public void JumpTo(ref Utf8JsonReader json, int offset)
    {
        start = offset;
        json = new Utf8JsonReader(body.AsSpan(offset), isFinalBlock: true, json.CurrentState);
    }
}
