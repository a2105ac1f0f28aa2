using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Api.Tests;

/// <summary>The other projects reach the core through its public members, and through the types in its folder Seam.</summary>
public class SeamTests
{
    private static readonly string[] Files = Directory.GetFiles(Repository.PathOf("src/MatchingService.Core/Seam"));

    private static readonly HashSet<string> Seam =
    [
        .. Files
            .SelectMany(file =>
                Regex.Matches(File.ReadAllText(file), @"^internal (?:\w+ )*?(?:class|record|interface|enum) (\w+)", RegexOptions.Multiline)
            )
            .Select(found => found.Groups[1].Value),
    ];

    [Theory]
    [InlineData("MatchingService.Api")]
    [InlineData("MatchingService.Tables")]
    public void They_touch_nothing_else(string project) => Assert.Empty(BeyondTheSeam(Assembly.Load(project).ManifestModule));

    [Fact]
    public void These_tests_do_and_are_seen_to() =>
        Assert.Superset(new HashSet<string> { "SolveWatch", "Mechanism.Allocate" }, BeyondTheSeam(typeof(SeamTests).Module).ToHashSet());

    // Raising this is a decision about the design, and no way to pass.
    [Fact]
    public void The_seam_stays_small() => Assert.InRange(Files.Length, 1, 16);

    private static List<string> BeyondTheSeam(Module module)
    {
        using var file = new PEReader(File.OpenRead(module.FullyQualifiedName));
        var code = file.GetMetadataReader();
        var types = code.TypeReferences.Select(type => module.ResolveType(MetadataTokens.GetToken(type)));
        var members = code
            .MemberReferences.Where(member => code.GetMemberReference(member).Parent.Kind == HandleKind.TypeReference)
            .Select(member => module.ResolveMember(MetadataTokens.GetToken(member)));
        static bool IsGuarded(Type type) => type.Assembly == typeof(Matcher).Assembly && !Seam.Contains(type.Name);
        return
        [
            .. types.Where(type => IsGuarded(type) && !type.IsVisible).Select(type => type.Name),
            .. members
                .Where(member => IsGuarded(member.DeclaringType) && member is not (MethodBase { IsPublic: true } or FieldInfo { IsPublic: true }))
                .Select(member => $"{member.DeclaringType.Name}.{member.Name}"),
        ];
    }
}
