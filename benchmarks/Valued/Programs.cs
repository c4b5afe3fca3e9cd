using System.Globalization;
using System.Text.Json;
using MatchingGrpc.Benchmarks.Comparing;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Runs a tool or a peer once on a file, in a new process.</summary>
internal static class Programs
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static Outcome Ours(FileInfo file, string objective, params string[] flags) =>
        Replay(ChildProcess.Matching, file, ["--objective", objective, .. flags]);

    public static Outcome Replay(string tool, FileInfo file, string[] flags, TimeSpan? patience = null) =>
        Run(tool, ["replay", file.FullName, "--direct", "--json", .. flags], patience ?? Patience, output =>
        {
            JsonElement result = JsonElement.Parse(output);
            return new(
                result.GetProperty("seconds").GetDouble(),
                result.TryGetProperty("total", out JsonElement total) ? total.GetDecimal() : null);
        });

    /// <summary>
    /// A peer takes a sequence file, and the two capacities if it is to treat the graph as bipartite. It prints
    /// "pairs total seconds", and maximises the total unless its option says otherwise.
    /// </summary>
    public static Outcome Peer(FileInfo program, FileInfo file, params string[] capacities) =>
        Run(program.FullName, [file.FullName, .. capacities], Patience, output =>
            output.Trim().Split(' ') is [_, string total, string seconds]
            && double.TryParse(seconds, CultureInfo.InvariantCulture, out double time)
            && decimal.TryParse(total, CultureInfo.InvariantCulture, out decimal sum)
                ? new(time, sum)
                : throw new BenchmarkException($"{program.Name} did not print \"pairs total seconds\": {output}"));

    private static Outcome Run(string program, string[] arguments, TimeSpan patience, Func<string, Outcome> read)
    {
        using var process = new ChildProcess(program, arguments);
        return process.Wait(patience) is string output
            ? read(output)
            : new(patience.TotalSeconds, null) { WasStopped = true };
    }
}
