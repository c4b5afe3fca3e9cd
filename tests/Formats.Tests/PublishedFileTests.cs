using System.Globalization;
using MatchingGrpc.Core;
using MatchingGrpc.Tests.Support;

namespace MatchingGrpc.Formats.Tests;

/// <summary>Files that are not ours to ship, beside the checkout, against the answers listed there.</summary>
public sealed class PublishedFileTests
{
    [Theory]
    [InlineData("data")]
    [InlineData("cases")]
    public void Each_file_gives_its_edges_and_maximum_or_its_error(string set)
    {
        string folder = Prerequisite.Shared(set);
        string[][] rows =
            [.. File.ReadLines(Path.Join(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string path = Path.Join(folder, row[0]);
            if (row is [_, _, _, _, { Length: > 0 } error])
            {
                Assert.Contains(error, Assert.Throws<GraphFileException>(() => Replay(path, row[1])).Message);
                return;
            }

            GraphFigures figures = Replay(path, row[1]);
            Assert.Equal(
                (long.Parse(row[2], CultureInfo.InvariantCulture), long.Parse(row[3], CultureInfo.InvariantCulture)),
                (figures.Edges, figures.Matching));
        });
    }

    private static GraphFigures Replay(string path, string flags)
    {
        using UpdateReader reader = UpdateReader.Open(path, Reading.Options(flags));
        DynamicMatching matching = new(new MatchingOptions { Bipartite = reader.Bipartite, Gap = 0 });
        UpdateBatch batch = new();
        while (reader.Read(batch, 100_000))
        {
            matching.Apply(batch);
        }

        Assert.All(reader.Warnings, warning => Assert.Contains("--objective", warning));
        return matching.Figures;
    }
}
