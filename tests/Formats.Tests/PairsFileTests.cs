using MatchingGrpc.Core;

namespace MatchingGrpc.Formats.Tests;

public sealed class PairsFileTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("matching-pairs-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void The_order_does_not_depend_on_the_order_given()
    {
        const string Expected = "source,target\n2,30\n10,ann\nbo,cy\n";
        Assert.Equal(Expected, Written(false, new("cy", "bo"), new("ann", "10"), new("30", "2")));
        Assert.Equal(Expected, Written(false, new("2", "30"), new("bo", "cy"), new("10", "ann")));
        Assert.Single(_folder.GetFiles());
    }

    [Fact]
    public void A_bipartite_pair_keeps_its_sides() =>
        Assert.Equal("left,right\n1,2\n2,1\n", Written(true, new("2", "1"), new("1", "2")));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+47 555", "'+47 555")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("@ann", "'@ann")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("=A(\"x\",1)", "\"'=A(\"\"x\"\",1)\"")]
    [InlineData("'=1", "''=1")]
    [InlineData("-5", "-5")]
    public void A_formula_stays_text(string id, string cell) =>
        Assert.Equal($"left,right\n{cell},{cell}\n", Written(true, new Pair(id, id)));

    [Theory]
    [InlineData("pairs.csv")]
    [InlineData("pairs.tsv")]
    [InlineData("pairs.csv.gz")]
    public void The_file_reads_back(string name)
    {
        Pair[] pairs = [new("#1", "a;b"), new("Lee, Ann", "5\" disk"), new("two\nlines", "陽\t子")];
        string path = Path.Join(_folder.FullName, name);
        PairsFile.Write(path, pairs, bipartite: true);
        Assert.Equal(pairs.Select(pair => $"+{pair.U}~{pair.V}"), Reading.Of(UpdateReader.Open(path, new())).Updates);
    }

    [Theory]
    [InlineData("absent/pairs.csv", "there is no such folder")]
    [InlineData("folder", "this is a folder")]
    public void A_path_that_cannot_be_written_is_named_and_leaves_nothing(string name, string words)
    {
        _folder.CreateSubdirectory("folder");
        string path = Path.Join(_folder.FullName, name);
        Assert.StartsWith(
            $"{path}: {words}",
            Assert.Throws<GraphFileException>(() => PairsFile.Write(path, Array.Empty<Pair>(), false)).Message);
        Assert.Empty(_folder.GetFiles());
    }

    private string Written(bool bipartite, params Pair[] pairs)
    {
        string path = Path.Join(_folder.FullName, "pairs.csv");
        PairsFile.Write(path, pairs, bipartite);
        return File.ReadAllText(path);
    }
}
