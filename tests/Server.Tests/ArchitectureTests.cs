using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace MatchingGrpc.Server.Tests;

public sealed class ArchitectureTests
{
    private const string Root = "MatchingGrpc.Actors";

    /// <summary>The folders of src/Actors. Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        Root,
        .. "Wire Storage Routing Coordination Entity Clustering Hosting".Split(' ').Select(name => $"{Root}.{name}"),
    ];

    private static readonly Architecture Actors = new ArchLoader().LoadAssembly(typeof(Limits).Assembly).Build();

    [Fact]
    public void Every_folder_of_the_actors_has_its_place() => Assert.Equal(
        Layers.Order(),
        Actors.Types.Select(type => type.Namespace.FullName)
            .Where(name => name.StartsWith(Root, StringComparison.Ordinal)).Distinct().Order());

    [Fact]
    public void A_folder_of_the_actors_uses_only_those_below_it()
    {
        foreach ((int index, string layer) in Layers.Index())
        {
            foreach (string higher in Layers.Skip(index + 1))
            {
                Types().That().ResideInNamespace(layer)
                    .Should().NotDependOnAny(Types().That().ResideInNamespace(higher))
                    .Check(Actors);
            }
        }
    }
}
