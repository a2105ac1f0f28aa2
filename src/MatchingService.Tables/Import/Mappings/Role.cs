using System.Globalization;
using System.Text.Json;

namespace MatchingService.Tables.Import.Mappings;

internal enum RoleKind
{
    Id,
    Name,
    Time,
    Choice,
    ChoiceAt,
    Option,
    Ranking,
    Listed,
    Value,
    Quota,
    Minimum,
    Optional,
    Cap,
    Reserve,
    Tag,
    Pinned,
    Current,
    Late,
    Link,
    Apart,
    ApartFrom,
    Together,
    TogetherWith,
    AtLeast,
    AtMost,
    MostTeams,
    Places,
    Times,
    Subject,
    SeatsAt,
    Fact,
    YesAt,
    Latitude,
    Longitude,
    X,
    Y,
    LotteryKey,
    Tickets,
    Skip,
    Unfinished,
    Ignore,
}

/// <summary>What a column holds, as in <c>choice</c>, <c>choice:2</c> or <c>reserve:low income</c>.</summary>
internal readonly record struct Role(RoleKind Kind, string? Argument = null)
{
    /// <summary>For the kinds that count their columns.</summary>
    public int? Number => IsCounted && int.TryParse(Argument, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public bool IsCounted => Kind is RoleKind.Id or RoleKind.Name or RoleKind.Choice;

    /// <summary>A quota or rule: something said of the row's owner, and not part of her list.</summary>
    public bool IsFact => Kind is >= RoleKind.Quota and <= RoleKind.Tickets;

    /// <summary>Of those, what criteria and lotteries ask about.</summary>
    public bool IsForCriteria => Kind is >= RoleKind.Fact and <= RoleKind.Tickets;

    public bool HasUsableArgument =>
        Kind switch
        {
            _ when IsCounted => Argument is null || Number is not null,
            RoleKind.Option or RoleKind.Tag => Argument is not "",
            RoleKind.ChoiceAt
            or RoleKind.SeatsAt
            or RoleKind.Reserve
            or RoleKind.AtLeast
            or RoleKind.AtMost
            or RoleKind.Fact
            or RoleKind.YesAt
            or RoleKind.Skip
            or RoleKind.Unfinished => !string.IsNullOrEmpty(Argument),
            _ => Argument is null,
        };

    public static implicit operator Role(RoleKind kind) => new(kind);

    public static string NameOf(RoleKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    public static Role Numbered(RoleKind kind, int number) => new(kind, number.ToString(CultureInfo.InvariantCulture));

    public static Role? Parse(string? text) =>
        text?.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, .. var argument]
        && name.All(char.IsAsciiLetter)
        && Enum.TryParse<RoleKind>(name, ignoreCase: true, out var kind)
            ? new Role(kind, argument.FirstOrDefault())
            : null;

    public override string ToString() => Argument is null ? NameOf(Kind) : $"{NameOf(Kind)}:{Argument}";
}
