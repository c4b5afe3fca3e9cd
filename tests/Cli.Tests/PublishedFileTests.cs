using System.Globalization;

namespace MatchingGrpc.Cli.Tests;

/// <summary>Files that are not ours to ship, beside the checkout, against the answers listed with them.</summary>
public sealed class PublishedFileTests(RunningServer server) : IClassFixture<RunningServer>
{
    [Theory]
    [InlineData("data")]
    [InlineData("cases")]
    public async Task Each_file_gives_its_edges_and_a_matching_within_the_gap_or_its_error(string set)
    {
        string folder = Prerequisite.Shared(set);
        string[] rows = File.ReadAllLines(Path.Join(folder, "expected.tsv"))[1..];
        Assert.NotEmpty(rows);

        await Assert.AllAsync(rows, async (line, index) =>
        {
            string[] row = line.Split('\t');
            string[] flags = row[1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            ToolResult result = await server.RunAsync(
                ["replay", Path.Join(folder, row[0]), .. flags, "--graph", $"{set}-{index}", "--json"]);
            if (row is [_, _, _, _, { Length: > 0 } error])
            {
                Assert.Contains(error, result.Failed()[0]);
                return;
            }

            long maximum = long.Parse(row[3], CultureInfo.InvariantCulture);
            Assert.Equal(row[2], $"{result.Json.Number("edges")}");
            Assert.InRange(result.Json.Number("matching"), 0.99 * maximum, maximum);
            Assert.InRange(result.Json.Number("upper_bound"), maximum, long.MaxValue);
        });
    }
}
