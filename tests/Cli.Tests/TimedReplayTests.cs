namespace MatchingGrpc.Cli.Tests;

public sealed class TimedReplayTests
{
    private static readonly string[] Replay =
        "replay - --position x --reach 9 --objective cost --clock batches --deltas -".Split(' ');

    [Fact]
    public async Task A_file_with_times_gives_the_same_deltas_direct_and_served()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 600)
            .Select(row => $"{row / 3},p{random.Next(200)},{random.Next(300)},{random.Next(1, 40)}\n");
        using var folder = new ScratchFolder();
        string[] arguments = [.. Replay, "--batch", "4", "--solve-every", "5"];
        arguments[1] = folder.Write("tickets.csv", string.Concat(rows.Prepend("time,name,x,ttl\n")));

        string direct = (await RunAsync([.. arguments, "--direct"])).Succeeded().Output;
        string served = (await RunAsync(arguments)).Succeeded().Output;

        Assert.Equal(direct, served);
        Assert.All(
            ["\"time\":199,", "\"settled\":false", "\"settled\":true", "\"expired\":[[\"p"],
            (string text) => Assert.Contains(text, direct));
    }

    [Theory]
    [InlineData("time,rider,driver,distance\n0,ann,d1,3\n2.5,bo,d2,4\n")]
    [InlineData("rider,driver,time,distance\nann,d1,0,3\nbo,d2,2.5,4\n")]
    public async Task The_column_of_the_time_is_neither_an_end_nor_the_value_of_an_edge(string table)
    {
        string[] arguments = "replay - --objective cost --clock batches --deltas - --direct".Split(' ');

        string deltas = (await RunAsync(arguments, table)).Succeeded().Output;

        Assert.All(["[\"bo\",\"d2\"]", "\"total\":7,", "\"time\":2.5,"], (string text) => Assert.Contains(text, deltas));
    }

    [Fact]
    public async Task A_graph_that_is_not_settled_is_not_called_optimal()
    {
        string[] arguments = [.. Replay.SkipLast(2), "--solve-every", "5", "--direct"];

        Assert.Contains("not settled", (await RunAsync(arguments, "id,x,time\na,1,1\nb,2,1\n")).Succeeded().Output);
    }

    [Theory]
    [InlineData("4", "time runs backwards")]
    [InlineData("soon", "no number of seconds")]
    public async Task A_bad_time_names_its_line(string time, string cause)
    {
        string table = $"id,x,time\na,1,5\nb,2,{time}\n";

        string error = string.Concat((await RunAsync([.. Replay, "--direct"], table)).Failed(status: 1));

        Assert.Contains(cause, error);
        Assert.Contains("line 3", error);
    }
}
