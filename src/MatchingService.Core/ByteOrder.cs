using System.Text;

namespace MatchingService.Core;

internal static class ByteOrder
{
    /// <summary>By their bytes, as any language's sort gives: UTF-16 would put an emoji before some letters.</summary>
    public static Comparer<string> OfText { get; } =
        Comparer<string>.Create((one, other) => Encoding.UTF8.GetBytes(one).SequenceCompareTo(Encoding.UTF8.GetBytes(other)));
}
