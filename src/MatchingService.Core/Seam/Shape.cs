using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using MatchingService.Core.Rounds;

namespace MatchingService.Core;

/// <summary>The fields of one kind of JSON object: the public properties of its record, in the order of their declaration.</summary>
internal sealed class Shape
{
    private static readonly ConcurrentDictionary<Type, Shape> Known = [];

    private readonly Dictionary<string, Field> plurals;

    private Shape(Type type, IEnumerable<Field> fields)
    {
        (Type, WithPlurals) = (type, [.. fields]);
        Fields = Array.FindAll(WithPlurals, own => own.Declared.PluralOf is null);
        plurals = WithPlurals.Except(Fields).ToDictionary(own => own.WrittenKey);
    }

    public static Shape Request { get; } = Of(typeof(MatchRequest));

    public static Shape Options { get; } = Of(typeof(MatchOptions));

    public static Shape Revision { get; } = Of(typeof(RevisionFields));

    /// <summary>That of a request, and those inside it.</summary>
    public static IReadOnlyList<Shape> OfRequests { get; } = [.. Request.WithThoseInside().Distinct(), Of(typeof(Bounds))];

    public Type Type { get; }

    public Field[] Fields { get; }

    /// <summary>Also the properties that are only another form of a field.</summary>
    public Field[] WithPlurals { get; }

    public string Example => Type.GetCustomAttribute<FieldAttribute>()?.Example ?? """{"id": "a"}""";

    /// <summary>A team's or cap's, as a revision changes it.</summary>
    public Shape Revised => field ??= Type == typeof(Participant) ? this : new(Type, [.. Fields, .. Of(typeof(ListAdditions)).Fields]);

    public static Shape Of(Type type) =>
        Known.GetOrAdd(type, record => new(record, record.GetProperties().OrderBy(own => own.MetadataToken).Select(own => new Field(own))));

    /// <summary>Of those that must be given. Each field that was has its bit.</summary>
    public Field? FirstMissing(long seen)
    {
        for (var index = 0; index < Fields.Length; index++)
        {
            if (Fields[index].Declared.IfMissing is not null && (seen & (1L << index)) == 0)
            {
                return Fields[index];
            }
        }

        return null;
    }

    public Field? PluralOf(Field single) => plurals.GetValueOrDefault(single.Key);

    /// <summary>With no field set.</summary>
    public object NewRecord() => RuntimeHelpers.GetUninitializedObject(Type);

    private IEnumerable<Shape> WithThoseInside() =>
        Fields.Where(own => own.Kind is FieldKind.Record or FieldKind.Records).SelectMany(own => Of(own.ValueType).WithThoseInside()).Prepend(this);
}
