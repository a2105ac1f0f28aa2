using System.Collections;
using System.Reflection;
using System.Text.Json;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>What a field's property cannot say by its name, type and summary.</summary>
/// <param name="synonyms">What other matching tools call a field of this name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Class)]
internal sealed class FieldAttribute(params string[] synonyms) : Attribute
{
    public string[] Synonyms => synonyms;

    /// <summary>Needed only where the type does not tell.</summary>
    public FieldKind Kind { get; set; }

    /// <summary>The side whose ids it holds. Whoever leaves the request leaves this field too.</summary>
    public string? Names { get; set; }

    /// <summary>The rule that a request uses when this is in force.</summary>
    public RuleKinds Rule { get; set; }

    /// <summary>The most entries or characters; 0 for any number.</summary>
    public int Most { get; set; }

    /// <summary>Its schema was released without integers among its ids, and clients' types follow that.</summary>
    public bool IsShownAsText { get; set; }

    /// <summary>An empty list, or 0, says something else than leaving it out.</summary>
    public bool IsSetWhenEmpty { get; set; }

    /// <summary>An instance has it in its table of facts, and needs no record for it.</summary>
    public bool IsAFact { get; set; }

    /// <summary>The field for one value, whose type is promised. This one holds several, and is written under that name.</summary>
    public string? PluralOf { get; set; }

    // The rest are parts of faults' messages.
    public string? IfTooMany { get; set; }

    public string? IfMissing { get; set; }

    public string? Entry { get; set; }

    public string? Entries { get; set; }

    public string? Unit { get; set; }

    public string? Example { get; set; }
}

/// <summary>How a field's value is written.</summary>
internal enum FieldKind
{
    Text,
    Id,
    Flag,
    Count,
    Choice,
    Ids,
    Tiers,
    Map,
    Record,
    Records,
    Number,
    Facts,
    Condition,
    Conditions,
    Measure,
    Groups,
}

/// <summary>One field of a request or a revision, as its property declares it.</summary>
internal sealed class Field
{
    // Those that some code treats by name.
    public const string Teams = "teams";
    public const string Participants = "participants";
    public const string Linked = "linked";
    public const string KeptLinks = "keptLinks";
    public const string Options = "options";
    public const string Allocation = "allocation";
    public const string Mechanism = "mechanism";
    public const string LotterySeed = "lotterySeed";
    public const string Id = "id";
    public const string Name = "name";
    public const string Quota = "quota";
    public const string Preferences = "preferences";
    public const string AcceptsUnlisted = "acceptsUnlisted";
    public const string Pinned = "pinned";
    public const string Current = "current";
    public const string Declined = "declined";
    public const string DeclinedUnlisted = "declinedUnlisted";
    public const string TakesEmptySeat = "takesEmptySeat";
    public const string Apart = "apart";
    public const string Together = "together";
    public const string Late = "late";
    public const string Places = "places";
    public const string Subject = "subject";
    public const string Replies = "replies";
    public const string Sharing = "sharing";
    public const string Facts = "facts";
    public const string Choices = "choices";
    public const string AlsoAccepts = "alsoAccepts";

    public const int MostPlaces = 50;

    private Action<object, object?>? setter;

    public Field(System.Reflection.PropertyInfo property)
    {
        (Property, Key) = (property, string.Intern(JsonNamingPolicy.CamelCase.ConvertName(property.Name)));
        Declared = property.GetCustomAttribute<FieldAttribute>() ?? new();
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        ValueType = type.GenericTypeArguments.LastOrDefault() ?? type;
        Kind = Declared.Kind != default ? Declared.Kind : KindOf(type);
        Words = ValueType.IsEnum ? [.. ValueType.GetEnumNames().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)] : [];
    }

    public System.Reflection.PropertyInfo Property { get; }

    /// <summary>Its name in JSON. It is interned, so that comparing it with the names above is quick.</summary>
    public string Key { get; }

    public string WrittenKey => Declared.PluralOf ?? Key;

    /// <summary>How the paths of its own fields start.</summary>
    public string Prefix => field ??= $"{Key}.";

    /// <summary>For a record, or a list of them.</summary>
    public Shape ValueShape => field ??= Shape.Of(ValueType);

    public FieldAttribute Declared { get; }

    public FieldKind Kind { get; }

    /// <summary>Of its value or, for a list, of each entry.</summary>
    public Type ValueType { get; }

    /// <summary>For a choice, or a map to one: the default first.</summary>
    public string[] Words { get; }

    public bool IsRequired =>
        Kind is not (FieldKind.Flag or FieldKind.Choice) && new NullabilityInfoContext().Create(Property).ReadState == NullabilityState.NotNull;

    /// <summary>Whether a value says more than leaving the field out does.</summary>
    public static bool IsSet(object? value) => value is not (null or false) && !(value is Enum && Convert.ToInt32(value, null) == 0);

    /// <summary>Whether it can bring a rule, which no seats and an empty list do not.</summary>
    public static bool IsInForce(object? value) => IsSet(value) && value is not (<= 0 or ICollection { Count: 0 });

    /// <summary>Likewise, for this field's.</summary>
    public bool IsInForceAt(object? value) => IsInForce(value) || (value is 0 && Declared.IsSetWhenEmpty);

    public object? In(object? record) => record is null ? null : Property.GetValue(record);

    /// <summary>Reflection's own way takes longer than reading the value does, and a request may have millions.</summary>
    public void Set(object record, object? value)
    {
        setter ??=
            (Action<object, object?>)
                typeof(Field)
                    .GetMethod(nameof(SetterOf), BindingFlags.NonPublic | BindingFlags.Static)!
                    .MakeGenericMethod(Property.DeclaringType!, Property.PropertyType)
                    .Invoke(null, [Property.SetMethod])!;
        setter(record, value);
    }

    private static Action<object, object?> SetterOf<TRecord, TValue>(MethodInfo method)
    {
        var set = method.CreateDelegate<Action<TRecord, TValue?>>();
        return (record, value) => set((TRecord)record, value is null ? default : (TValue)value);
    }

    private FieldKind KindOf(Type type) =>
        type switch
        {
            _ when type == typeof(string) => Key == Id || Declared.Names is not null ? FieldKind.Id : FieldKind.Text,
            _ when type == typeof(bool) => FieldKind.Flag,
            _ when type == typeof(int) => FieldKind.Count,
            _ when type == typeof(decimal) => FieldKind.Number,
            _ when ValueType == typeof(FactValue) => FieldKind.Facts,
            _ when ValueType == typeof(Measure) => FieldKind.Measure,
            _ when ValueType == typeof(Condition) => type == ValueType ? FieldKind.Condition : FieldKind.Conditions,
            { IsEnum: true } => FieldKind.Choice,
            { GenericTypeArguments: [] } => FieldKind.Record,
            { GenericTypeArguments: [_, _] } => FieldKind.Map,
            { GenericTypeArguments: [{ IsGenericType: true }] } => FieldKind.Tiers,
            _ => ValueType == typeof(string) ? FieldKind.Ids : FieldKind.Records,
        };
}
