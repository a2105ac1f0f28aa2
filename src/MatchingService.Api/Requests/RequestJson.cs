namespace MatchingService.Api.Requests;

/// <summary>A request's UTF-8, to be read once. Whoever handed it over no longer keeps it alive, so the solver can have its memory.</summary>
internal sealed class RequestJson(ArraySegment<byte> utf8)
{
    private ArraySegment<byte> unread = utf8;

    public int Length { get; } = utf8.Count;

    public ArraySegment<byte> Take()
    {
        (var taken, unread) = (unread, default);
        return taken;
    }
}
