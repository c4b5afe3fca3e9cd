using System.CommandLine;
using System.Text.Json;

namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>What an update costs a warm durable server whose graphs change steadily, for several builds in turn.</summary>
internal sealed class ChurnCommand : Command
{
    private const int Runs = 3;

    private readonly Argument<FileInfo[]> _others = new("tools") { Description = "Other builds of the tool" };

    public ChurnCommand()
        : base("churn", "Print a server's processor time per update under `matching load --graphs 10`.")
    {
        Add(_others.AcceptExistingOnly());
        SetAction(parsed =>
        {
            string[] tools = [ChildProcess.Matching, .. (parsed.GetValue(_others) ?? []).Select(tool => tool.FullName)];
            var runs = Enumerable.Repeat(tools, Runs).SelectMany(turn => turn).ToLookup(tool => tool, Measure);
            Console.WriteLine("| tool | updates a second | the server's processor µs per update |");
            Console.WriteLine($"| --- |{Markdown.Right(2)}");
            foreach (string tool in tools)
            {
                (double microseconds, double rate) = runs[tool].Order().ElementAt(Runs / 2);
                Console.WriteLine($"| {tool} | {rate:N0} | {microseconds:0.00} |");
            }
        });
    }

    private static (double Microseconds, double Rate) Measure(string tool)
    {
        ChildProcess.Matching = tool;
        using var server = new DurableServer();
        Load(server, seconds: 3);
        TimeSpan before = server.Process.ProcessorTime;
        JsonElement result = Load(server, seconds: 5);
        double microseconds = (server.Process.ProcessorTime - before).TotalMicroseconds;
        return (
            microseconds / result.GetProperty("updates").GetInt64(),
            result.GetProperty("updates_per_second").GetDouble());
    }

    private static JsonElement Load(DurableServer server, int seconds)
    {
        using var load = new ChildProcess(
            ChildProcess.Matching,
            ["load", "--server", server.Url, "--graphs", "10", "--warm-up", "0", "--seconds", $"{seconds}", "--json"]);
        return JsonElement.Parse(load.Wait(TimeSpan.FromMinutes(5)) ?? throw new BenchmarkException("load hangs"));
    }
}
