using System.IO.Compression;
using System.Text.Json;

namespace MatchingGrpc.Cli.Tests;

public sealed class TableFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_matrix_of_words_with_capacities_goes_to_a_workbook_that_reads_back()
    {
        string bids = _folder.Write("bids.csv", ",Ann,Bo\n007,yes,maybe\n=1+1,yes,conflict\np3,yes,maybe\n");
        string loads = _folder.Write("loads.json", """{"Ann": 2, "Bo": 1}""");
        string[] valued = ["--bipartite", "--objective", "value"];

        JsonElement json = (await RunAsync(
        [
            "replay", bids, .. valued, "--words", "yes=2,maybe=0.5,conflict=none", "--capacities", loads,
            "--out", _folder["pairs.xlsx"], "--json",
        ])).Json;
        ToolResult back = await RunAsync(["replay", _folder["pairs.xlsx"], .. valued, "--capacity", "1,2", "--direct"]);

        Assert.Equal((3, 4.5m), (json.Number("matching"), json.GetProperty("total").GetDecimal()));
        Assert.Equal("""["007","Ann",2]""", json.GetProperty("first_edge").GetRawText());
        Assert.Matches("^3 pairs.* 4.5", back.Succeeded().Output);
        Assert.Contains("First:   an edge between \"007\" and ", back.Output);
    }

    [Fact]
    public async Task The_pairs_do_not_overwrite_the_capacities()
    {
        string loads = _folder.Write("loads.csv", "2,3\n");

        ToolResult result = await RunAsync(
            "replay", _folder.Write("g.txt", "1 2\n"), "--bipartite", "--capacities", loads, "--out", loads);

        Assert.Contains("would overwrite", result.Failed(status: 2)[0]);
    }

    [Fact]
    public async Task A_signal_stops_the_reading_of_gigabytes_of_blank_lines()
    {
        using MemoryStream member = new();
        using (GZipStream gzip = new(member, CompressionLevel.SmallestSize, leaveOpen: true))
        {
            gzip.Write([.. Enumerable.Repeat((byte)'\n', 16 << 20)]);
        }

        using (FileStream file = File.Create(_folder["blank.gz"]))
        {
            for (int i = 0; i < 1000; i++)
            {
                member.WriteTo(file);
            }
        }

        await using var tool = new ToolProcess(["replay", _folder["blank.gz"], "--direct", "--deltas", _folder["d"]]);
        using CancellationTokenSource patience = new(ToolProcess.Patience);
        while (!File.Exists(_folder["d"]))
        {
            await Task.Delay(20, patience.Token);
        }

        tool.Send(Signal.Terminate);
        Assert.Equal("error: interrupted", (await tool.ExitAsync()).Failed()[0]);
    }
}
