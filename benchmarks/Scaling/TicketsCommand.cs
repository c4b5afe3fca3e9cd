using System.CommandLine;
using System.Diagnostics;
using MatchingGrpc.Benchmarks.Comparing;
using MatchingGrpc.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>
/// Sends a durable server a matchmaker's tickets at a fixed rate, one to a batch. Each has a rating, about ten others
/// within its reach and twice as many from half its time on, and expires. A latency counts from when its ticket should
/// have been sent.
/// </summary>
internal sealed class TicketsCommand : Command
{
    private readonly Option<int> _rate = new("--rate") { Description = "Per second", DefaultValueFactory = _ => 2000 };
    private readonly Option<int> _waiting = new("--waiting") { DefaultValueFactory = _ => 20_000 };
    private readonly Option<int> _seconds = new("--seconds") { DefaultValueFactory = _ => 30 };

    public TicketsCommand()
        : base("tickets", "Print the latency of single tickets under solve_every, and how late they expire.")
    {
        this.AddAll(_rate, _waiting, _seconds);
        SetAction(RunAsync);
    }

    private static double Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0;

    private static string Row(string name, IEnumerable<double> seconds)
    {
        double[] sorted = [.. seconds.Order()];
        double At(double share) => 1000 * sorted[(int)(share * (sorted.Length - 1))];
        return $"| {name} | {At(0.5):0.0} | {At(0.99):0.0} | {At(1):0.0} |";
    }

    /// <summary>When a watcher hears that each ticket has expired.</summary>
    private static async Task<double[]> WatchAsync(
        MatchingClient client, Graph graph, int count, CancellationToken cancel)
    {
        double[] heard = new double[count];
        var start = new Position { Incarnation = graph.Incarnation };
        await foreach (MatchingDelta delta in client.WatchAsync(graph.Name, start, cancel))
        {
            if (delta.IsSnapshot)
            {
                throw new BenchmarkException("the watcher fell behind");
            }

            foreach (Vertex ticket in delta.Expired)
            {
                heard[int.Parse(ticket.Id)] = Now;
            }

            if ((count -= delta.Expired.Count) == 0)
            {
                break;
            }
        }

        return heard;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        (int rate, int waiting) = (parsed.GetValue(_rate), parsed.GetValue(_waiting));
        (int count, double ttl) = (waiting + (rate * parsed.GetValue(_seconds)), Math.Round((double)waiting / rate, 3));
        var options = new GraphOptions { Objective = Objective.Cost, Clock = Clock.Server, SolveEvery = 0.5 };
        options.Space = new() { Dimensions = 1, Reach = 5 };
        using var server = new DurableServer();
        using var client = new MatchingClient(server.Url);
        Graph graph = await client.CreateGraphAsync("tickets", options, cancel);
        Task<double[]> watching = WatchAsync(client, graph, count, cancel);
        await using GraphWriter writer = await client.OpenWriterAsync(graph.Name, cancel);
        var random = new Random(1);
        var answers = new Task<(double Latency, double Deadline)>[count];
        TimeSpan filling = default;
        var clock = Stopwatch.StartNew();
        for (int ticket = 0; ticket < count; ticket++)
        {
            filling = ticket == waiting ? server.Process.ProcessorTime : filling;
            double due = (double)ticket / rate;
            while (clock.Elapsed.TotalSeconds < due)
            {
                Thread.Sleep(1);
            }

            var place = new Place { Vertex = new() { Id = $"{ticket}" }, Position = { waiting * random.NextDouble() } };
            place.MergeFrom(new Place { Ttl = ttl, Later = { new Later { After = ttl / 2, Reach = 10 } } });
            answers[ticket] = AnswerAsync(await writer.SendAsync(new BatchBuilder().Place(place), cancel), due);
        }

        (double Latency, double Deadline)[] all = await Task.WhenAll(answers);
        TimeSpan cost = (server.Process.ProcessorTime - filling) / (count - waiting);
        Console.WriteLine(
            $"{count / clock.Elapsed.TotalSeconds:N0} tickets a second, with {waiting:N0} waiting. A ticket costs the "
            + $"server {cost.TotalMilliseconds:0.00} ms of processor time.\n");
        Console.WriteLine("| | median, ms | p99, ms | most, ms |\n| --- | ---: | ---: | ---: |");
        Console.WriteLine(Row("a ticket's answer", all.Skip(waiting).Select(each => each.Latency)));
        IEnumerable<double> late = all.Zip(await watching, (each, heard) => heard - each.Deadline);
        Console.WriteLine(Row("from a deadline until a watcher hears of it", late.SkipLast(waiting)));

        async Task<(double, double)> AnswerAsync(Task<MatchingDelta> answer, double due)
        {
            MatchingDelta delta = await answer;
            return (clock.Elapsed.TotalSeconds - due, delta.Time.GetValueOrDefault() + ttl);
        }
    }
}
